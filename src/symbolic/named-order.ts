import { InputError } from "../support/errors";
import { domainBits } from "../model/domain";
import { didYouMean } from "../support/suggest";
import type { Model } from "../model/types";
import { defaultOrder, type Order } from "./default-order";
import { type SlotBit, slotsOf } from "./slots";

/** NuSMV lists its scheduler's variable in order files; our models have none. */
const SCHEDULER = /^_process_selector_(\.\d+)?$/;

/**
 * The order that a list of names gives: `x` is all of x and `x.0` its most significant bit. It has only the
 * bits that are left in `narrowed`.
 */
export function orderFromNames(model: Model, names: readonly string[], narrowed = model): Order {
  const slots = slotsOf(model);
  const slotOf = new Map(slots.map(({ name }, slot) => [name, slot]));
  const bitsOf = (name: string): SlotBit[] | undefined => {
    const [, word = name, index] = (slotOf.has(name) ? null : /^(.*)\.(\d+)$/s.exec(name)) ?? [];
    const slot = slotOf.get(word);
    if (slot === undefined) return undefined;
    const width = domainBits(slots[slot].domain);
    const bits = Array.from({ length: width }, (_, i) => ({ slot, bit: width - 1 - i }));
    if (index === undefined) return bits;
    if (Number(index) >= Math.max(width, 1)) {
      throw new InputError(`the order names "${name}", but "${word}" has ${width} bit${width === 1 ? "" : "s"}`);
    }
    return bits.slice(Number(index), Number(index) + 1);
  };

  const keyOf = ({ slot, bit }: SlotBit): number => slot * 64 + bit;
  const listed = new Map<number, SlotBit>();
  for (const name of names) {
    const bits = bitsOf(name);
    if (!bits && !SCHEDULER.test(name)) {
      throw new InputError(
        `the order names "${name}", which is no variable of ${model.name}.${didYouMean(name, slotOf.keys())}`,
      );
    }
    for (const bit of bits ?? []) {
      if (listed.has(keyOf(bit))) throw new InputError(`the order names "${name}" twice`);
      listed.set(keyOf(bit), bit);
    }
  }
  const widths = slotsOf(narrowed).map(({ domain }) => domainBits(domain));
  const others = defaultOrder(narrowed).bits.filter((bit) => !listed.has(keyOf(bit)));
  return { bits: [...listed.values(), ...others].filter(({ slot, bit }) => bit < widths[slot]), settled: false };
}

/** The inverse of {@link orderFromNames}: a variable whose bits stand together, in order, is named once. */
export function namesOfOrder(model: Model, encoded: readonly SlotBit[]): string[] {
  const order = declaredBits(model, encoded);
  const slots = slotsOf(model);
  const names: string[] = [];
  for (let at = 0; at < order.length;) {
    const { slot, bit } = order[at];
    const { name, domain } = slots[slot];
    const width = domainBits(domain);
    const run = order.slice(at, at + width);
    const whole = run.length === width && run.every((next, i) => next.slot === slot && next.bit === width - 1 - i);
    names.push(whole ? name : `${name}.${width - 1 - bit}`);
    at += whole ? width : 1;
  }
  return names;
}

/** The bits that the encoding did without go just above their slot's first one, or last if it has none. */
function declaredBits(model: Model, encoded: readonly SlotBit[]): SlotBit[] {
  const binary = encoded.filter(({ oneHot }) => !oneHot);
  const missing = slotsOf(model).map(({ domain }, slot) =>
    Array.from({ length: domainBits(domain) }, (_, bit): SlotBit => ({ slot, bit })),
  );
  for (const { slot } of binary) missing[slot].shift();
  const placed = encoded.flatMap((bit) => [...missing[bit.slot].splice(0).reverse(), ...(bit.oneHot ? [] : [bit])]);
  return [...placed, ...missing.flatMap((bits) => bits.reverse())];
}
