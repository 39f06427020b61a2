// From a family to the protocol that it stands for.
import { definitionOf } from "../languages/program/program";
import { type Instance, instanceOf } from "../passes/instance";
import { Outside, PROTOCOL, type Protocol } from "../model/protocol";
import type { Model, Value } from "../model/types";
import { lazy } from "../support/lazy";

const { readForEverySize } = lazy<typeof import("../languages/program/parametric/every-size")>(() =>
  require("../languages/program/parametric/every-size"),
);

const SIZES = { least: 8, most: 64 };

export type ProofParams = Readonly<Record<string, Value>>;

/** A program, or a protocol that was read from Cubicle's language. */
export type Provable = (n: number, params?: never) => Model | Promise<Model>;

export interface Reading {
  readonly protocol: Protocol;
  /** Whether the family's models are made from the protocol itself. */
  readonly direct: boolean;
  instance(n: number): Instance;
}

/** The command wraps what a file exports, to tell its errors from ours. */
const unwrapped = (family: Provable): Provable => (family as { wraps?: Provable }).wraps ?? family;

const protocolOf = (family: Provable): Protocol | undefined =>
  (unwrapped(family) as { [PROTOCOL]?: Protocol })[PROTOCOL];

export const fixedSizeOf = (family: Provable): number | undefined => protocolOf(family)?.size;

/** @throws Outside if there is no such protocol. */
export function readingOf(family: Provable, params: ProofParams): Reading {
  const protocol = protocolOf(family);
  if (protocol) return { protocol, direct: true, instance: (n) => instanceOf(protocol, n) };
  const definition = definitionOf(unwrapped(family));
  if (definition) return { ...readForEverySize(definition.name, definition.define, params), direct: false };
  throw new Outside(
    "this family is an arbitrary function of n, which says nothing of the sizes not tried; write it with `program` to have it proved",
  );
}

/** The largest size at which to look for a failure: a little above the numbers that a program names. */
export function sizesWorthChecking(family: Provable): number {
  const numbers = (String(definitionOf(unwrapped(family))?.define).match(/\b\d+\b/g) ?? []).map(Number);
  return Math.max(SIZES.least, ...numbers.filter((number) => number <= SIZES.most).map((number) => number + 2));
}
