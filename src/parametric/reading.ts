// From a family to the protocol that it stands for.
import { type Instance, instanceOf } from "../model/instance";
import { Outside, PROTOCOL, type Protocol } from "../model/protocol";
import type { Model, Value } from "../model/types";

export type ProofParams = Readonly<Record<string, Value>>;

/** A program, or a protocol that was read from Cubicle's language. */
export type Provable = (n: number, params?: never) => Model | Promise<Model>;

export interface Reading {
  readonly protocol: Protocol;
  /** Whether the family's models are made from the protocol itself. */
  readonly direct: boolean;
  instance(n: number): Instance;
}

/** @throws Outside if there is no such protocol. */
export function readingOf(family: Provable, params: ProofParams): Reading {
  const protocol = (family as { [PROTOCOL]?: Protocol })[PROTOCOL];
  if (protocol) return { protocol, direct: true, instance: (n) => instanceOf(protocol, n) };
  void params;
  throw new Outside(
    "this family is an arbitrary function of n, which says nothing of the sizes not tried; write it with `program` to have it proved",
  );
}

/** The largest size at which to look for a failure. */
export function sizesWorthChecking(_family: Provable): number {
  return 8;
}
