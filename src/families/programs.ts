// The ready-made programs. Each is loaded when it is first used.
import { standInFor, type Program } from "../languages/program/program";
import type { Model } from "../model/types";
import { InputError } from "../support/errors";
import { modelName, type Family, type FamilyOptions, byName, type OptionKinds } from "./family";

export interface LockOptions extends FamilyOptions {
  /** Let threads stay out of the competition, and add the progress property that the lock claims. Default: false. */
  readonly starvation?: boolean;
}

export interface BakeryOptions extends LockOptions {
  /** The highest ticket. A thread that would draw a higher one retires. Default: `n`. */
  readonly tickets?: number;
}

export interface TreiberOptions extends FamilyOptions {
  /** How many nodes there are. Default: `n`. */
  readonly nodes?: number;
}

export interface BufferOptions extends FamilyOptions {
  /** How many items the buffer holds. Default: 2. */
  readonly capacity?: number;
}

function shipped<Options extends FamilyOptions>(
  name: string,
  kinds: OptionKinds = {},
  onlySize?: number,
): Family<Options> {
  const load = (): Program<Options> => require(`./listings/${name}`).default;
  return standInFor(load, (n: number, options = {} as Options): Model => {
    const fullName = modelName(name, n, options, kinds);
    if (onlySize && n !== onlySize) throw new InputError(`${name} is for ${onlySize} threads, but got ${n}.`);
    return Object.freeze({ ...load()(n, options), name: fullName });
  });
}

/** Dekker's lock, for 2 threads, with `no starvation`. In the faulty variant the turn is never handed over. */
export const dekker = shipped("dekker", {}, 2);
/** Peterson's filter lock, each read a step. In the faulty variant a thread is the victim before it raises its level. */
export const filterLock = shipped<LockOptions>("filter", { starvation: "flag" });
/** Burns' one-bit lock. The faulty variant does not look at the lower threads again after raising its flag. */
export const burns = shipped<LockOptions>("burns", { starvation: "flag" });
/** Lamport's fast mutex. The faulty variant does not wait for the other contenders' flags to fall. */
export const fastMutex = shipped<LockOptions>("fast-mutex", { starvation: "flag" });
/** Lamport's bakery, each read a step. The faulty variant does not wait for a thread that is choosing its ticket. */
export const lamportBakery = shipped<BakeryOptions>("lamport-bakery", { starvation: "flag", tickets: "count" });
/** The queue lock of Mellor-Crummey and Scott. In the faulty variant the swap is not atomic. */
export const mcs = shipped<LockOptions>("mcs", { starvation: "flag" });
/** Treiber's stack, whose nodes are reused. The faulty variant has compare-and-swap, and so the ABA bug. */
export const treiber = shipped<TreiberOptions>("treiber", { nodes: "count" });
/** A sense-reversing barrier. The faulty variant lets the threads go before it resets the count. */
export const barrier = shipped("barrier");
/** `n` producers and `n` consumers in a monitor. The faulty variant waits in an `if`, not a `while`. */
export const boundedBuffer = shipped<BufferOptions>("bounded-buffer", { capacity: "count" });
/** Peterson's lock for 2 threads, whose writes wait in store buffers. The faulty variant has no fence. */
export const petersonTso = shipped("peterson-tso", {}, 2);

/** The ready-made programs, by the names that the command line uses. It has no prototype, so any name is safe to try. */
export const programs = byName({
  dekker,
  filter: filterLock,
  burns,
  "fast-mutex": fastMutex,
  "lamport-bakery": lamportBakery,
  mcs,
  treiber,
  barrier,
  "bounded-buffer": boundedBuffer,
  "peterson-tso": petersonTso,
});
