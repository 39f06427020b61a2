import { didYouMean } from "../support/suggest";
import { domainBits } from "./domain";
import type { Model } from "./types";

interface OrderFile {
  readonly path: string;
  /** Lines that may be one name with spaces in it, by the names that they were split into. */
  readonly lines: readonly { readonly text: string; readonly names: readonly string[] }[];
}

const MOST_SHOWN = 5;
const files = new WeakMap<readonly string[], OrderFile>();

/** The names in an order file, remembered as such: a file may be for another version or size of a model. */
export function orderFromFile(file: OrderFile): string[] {
  const order = [...new Set(file.lines.flatMap(({ names }) => names))];
  files.set(order, file);
  return order;
}

/**
 * Reads an order that came from a file as NuSMV does: an unknown name is passed over, with a warning, and a variable
 * stands for those of its bits that are not named by themselves. An order written in code is taken as it is.
 */
export function fitOrder(model: Model, order: readonly string[]): { order: readonly string[]; warnings: string[] } {
  const file = files.get(order);
  if (!file) return { order, warnings: [] };
  const widths = new Map([...model.variables, ...model.inputs].map(({ name, domain }) => [name, domainBits(domain)]));
  const isBit = (name: string): boolean => {
    const [, word, bit] = /^(.*)\.(\d+)$/s.exec(name) ?? [];
    return Number(bit) < (widths.get(word) ?? 0);
  };
  const isKnown = (name: string): boolean => widths.has(name) || isBit(name);
  const isAsRead = String(order) === String([...new Set(file.lines.flatMap(({ names }) => names))]);
  const named = new Set(isAsRead ? file.lines.flatMap(({ text, names }) => (isKnown(text) ? text : names)) : order);

  const fitted = [...named].filter(isKnown).flatMap((name) => {
    const bits = Array.from({ length: widths.get(name) ?? 0 }, (_, bit) => `${name}.${bit}`);
    const left = bits.filter((bit) => !named.has(bit) || widths.has(bit));
    return left.length < bits.length ? left : name;
  });
  const unknown = [...named].filter((name) => !isKnown(name));
  if (unknown.length === 0) return { order: fitted, warnings: [] };
  const shown = unknown.slice(0, MOST_SHOWN).map((name) => `"${name}"`);
  if (unknown.length > MOST_SHOWN) shown.push(`${unknown.length - MOST_SHOWN} more`);
  const warning = `${file.path} names ${shown.join(", ")}, which ${model.name} does not have.`;
  return { order: fitted, warnings: [warning + didYouMean(unknown[0], widths.keys())] };
}
