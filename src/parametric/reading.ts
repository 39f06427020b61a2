// From a family to the protocol that it stands for.
import { readForEverySize, type EverySize } from "../languages/program/every-size";
import { definitionOf, hasOneSize } from "../languages/program/program";
import { Outside, PROTOCOL, type Protocol } from "../model/protocol";
import { subterms } from "../model/terms";
import type { Model, Value } from "../model/types";
import { instanceOf } from "../passes/instance";
import { termsOf } from "./fragment";

const SIZES = { least: 8, most: 64 };
/** A proof holds from its width up whatever size it is asked from, so it can be confirmed from this one. */
export const FIRST_SIZES = 4;

export type ProofParams = Readonly<Record<string, Value>>;

/** A program, or a protocol that was read from Cubicle's language. */
export type Provable = (n: number, params?: never) => Model | Promise<Model>;

/** The command wraps what a file exports, to tell its errors from ours. */
const unwrapped = (family: Provable): Provable => (family as { wraps?: Provable }).wraps ?? family;

const protocolOf = (family: Provable): Protocol | undefined =>
  (unwrapped(family) as { [PROTOCOL]?: Protocol })[PROTOCOL];

export const fixedSizeOf = (family: Provable): number | undefined => protocolOf(family)?.size;

/** @throws Outside if there is no such protocol. */
export function readingOf(family: Provable, params: ProofParams, from = 1): EverySize {
  const protocol = protocolOf(family);
  if (protocol) return { protocol, instance: (n) => instanceOf(protocol, n) };
  const definition = definitionOf(unwrapped(family));
  if (definition) return readForEverySize(definition.name, definition.define, params, Math.min(from, FIRST_SIZES));
  throw new Outside(
    "this family is an arbitrary function of n, which says nothing of the sizes not tried; write it with `program` to have it proved",
  );
}

/** Whether it is a program to which n makes no difference. */
export function ignoresSize(family: Provable, reading: EverySize | undefined): boolean {
  if (reading?.thresholds?.length !== 0 || reading.protocol.unread?.length) return hasOneSize(unwrapped(family));
  const { variables, initial, rules, properties } = reading.protocol;
  const terms = subterms([initial, ...rules.flatMap(termsOf), ...properties.map(({ violation }) => violation)]);
  return variables.every(({ arity }) => arity === 0) && [...terms].every(({ op }) => op !== "size" && op !== "bound");
}

/** The largest size at which to look for a failure: a little above the numbers that a program names. */
export function sizesWorthChecking(family: Provable, reading: EverySize | undefined): number {
  const numbers = (String(definitionOf(unwrapped(family))?.define).match(/\b\d+\b/g) ?? []).map(Number);
  const sizes = [...numbers.map((number) => number + 2), ...(reading?.thresholds ?? [])];
  return Math.max(SIZES.least, ...sizes.filter((size) => size <= SIZES.most + 2));
}
