import type { Certificate } from "../certificate/types";
import type { PropertyKind } from "../model/properties";
import type { Guess, Place, Skipped, State, Trace, Value, Widening } from "../model/types";
import type { Limits } from "../support/limits";
import type { Algorithm, EngineName } from "./traits";

export type { Algorithm, EngineName };

/** `unknown` means that the engine cannot decide; `limit` means that time or memory ran out. */
export type Verdict = "pass" | "fail" | "unknown" | "limit";

/** The statement that a local variable has a value. */
export interface Predicate {
  readonly process: string;
  readonly variable: string;
  readonly value: Value;
  /** In the model's own words: `p1.l = 2`. */
  readonly text: string;
}

export const STRATEGIES = ["all", "one-process", "inside-join"] as const;
/**
 * - `all` exposes every new essential predicate at once, as the paper does.
 * - `one-process` exposes those of one process a round.
 * - `inside-join` counts a variable as essential only if changing it stays inside R̄.
 */
export type StrategyName = (typeof STRATEGIES)[number];

export interface StrategyContext {
  /** Counted from 1. */
  readonly round: number;
  /** What earlier rounds exposed. */
  readonly exposed: readonly Predicate[];
}

/** Picks which new essential predicates to expose. Picking none makes the round add predecessors instead. */
export type Strategy = (candidates: readonly Predicate[], context: StrategyContext) => readonly Predicate[];

/** How to check a model. All of it is plain data. */
export interface CheckOptions extends Pick<Limits, "timeout" | "memoryMb"> {
  /** Check only the properties with these names. */
  readonly properties?: readonly string[];
  /** Also count the reachable states or, for the thread-modular engines, the states of the join R̄. */
  readonly count?: boolean;
  /** Record each round of `tmmc`, `tmmcir` and `split` in `rounds`. */
  readonly explain?: boolean;
  /** Give each `pass` an inductive invariant that can be checked again. */
  readonly certificate?: boolean;
  /** List the lines, labels and steps that never run. Default: only where a `pass` knows them at almost no cost. */
  readonly coverage?: boolean;
  /**
   * Reset dead variables, and leave out what no property depends on. Default: true under `auto`; a named engine only
   * resets.
   */
  readonly simplify?: boolean;
  /**
   * Let globals take any value until a counterexample needs them; `"wide"` hides only wide data. Default: `"wide"`
   * under `auto`, and otherwise false.
   */
  readonly abstractGlobals?: boolean | "wide";
  /** Let `tmmc` and `tmmcir` treat processes that are copies of one another once. Default: true. */
  readonly symmetry?: boolean;
  /** Let a long run of `tmmcir` spend part of its work on a breadth-first look for a shallow bug. Default: true. */
  readonly probe?: boolean;
  /** Sift the variable order when the diagrams grow. Default: true, unless `order` is given. */
  readonly reorder?: boolean;
  /**
   * Variable names from the top of the order down; `x.0` names the most significant bit of `x`, as in NuSMV.
   * Variables left out follow in the default order.
   */
  readonly order?: readonly string[];
  /** Give each result the variable order that the run ended with. */
  readonly reportOrder?: boolean;
}

export interface EngineOptions extends CheckOptions, Limits {
  readonly engine: Algorithm;
  /** Default: `all`. `custom` asks {@link EngineHooks.choose}. */
  readonly strategy?: StrategyName | "custom";
}

export interface Progress {
  /** What the engine is doing, in a few words: `image 12`, `round 2, component 40 of 100`. */
  readonly phase: string;
  readonly seconds: number;
  readonly nodes: number;
  readonly peakNodes: number;
}

export interface EngineHooks {
  /** Called about ten times a second. */
  readonly onProgress?: (progress: Progress) => void;
  /** Called as each invariant is decided, in any order. */
  readonly onResult?: (result: PropertyResult) => void;
  readonly choose?: Strategy;
}

/** One pass through the loop of the paper's Algorithm 2. Counts are exact, in decimal. */
export interface Round {
  /** Counted from 1. */
  readonly round: number;
  /** The size of each R̄ⱼ, over the globals, the auxiliary variables and that process's locals. */
  readonly components: readonly { readonly process: string; readonly states: string }[];
  /** The size of the join R̄, over the model's own variables. */
  readonly joinStates: string;
  /** How many states of the join are error states. */
  readonly errorStates: string;
  /** One of those error states, unless there is none or the run ends in `fail`, when it might be reachable. */
  readonly spurious?: State;
  /** The predicates that this round exposed. */
  readonly exposed: readonly Predicate[];
  /** How many predecessors this round added to the error states. */
  readonly predecessors: string;
  readonly outcome: "predicates" | "predecessors" | "pass" | "fail" | "unknown";
  /** The time this round took. */
  readonly seconds: number;
  /** Nodes in the diagram of the join. */
  readonly joinNodes: number;
  /** The most nodes held at once, up to the end of this round. */
  readonly peakNodes: number;
}

/** Something in a model that never runs. */
export interface Unreached {
  readonly kind: "line" | "label" | "step";
  /** The label's or the step's name, or the line's text. */
  readonly name: string;
  /** Of a step: the processes that never take it. */
  readonly processes?: readonly string[];
  readonly place?: Place;
}

export interface Coverage {
  readonly unreached: readonly Unreached[];
  /** False when it was read off a set larger than the reachable one, so that there may be more. */
  readonly exact: boolean;
}

/** What the abstraction of globals did. */
export interface GlobalsAccount {
  /** The variables that took any value to the end. */
  readonly hidden: readonly string[];
  /** One entry for each counterexample that did not replay: what came back, and why, in a sentence. */
  readonly restored: readonly { readonly variables: readonly string[]; readonly reason: string }[];
}

/** The answer for one property. */
export interface PropertyResult {
  readonly property: string;
  /** Absent only in rows that an older release stored, which are all of invariants. */
  readonly kind?: PropertyKind;
  readonly verdict: Verdict;
  /** Encoding and checking, without worker start-up. */
  readonly seconds: number;
  /** The most nodes the table held at once, garbage included. An engine gives the same figure on every run. */
  readonly peakNodes: number;
  /** BDD operations, counting each recursive step: a measure of work that is the same on every machine. */
  readonly operations?: number;
  /** True when there is no initial state, or no fair path, so that the verdict says nothing about behaviour. */
  readonly vacuous?: boolean;
  /** With the `pass` of a `leadsTo`: its trigger holds in no reachable state, so any response would pass. */
  readonly untriggered?: true;
  /** With `pass`: what never runs. */
  readonly coverage?: Coverage;
  /** Of a `compute`. */
  readonly value?: number | "infinity" | "undefined";
  /** Of a temporal property: the fairness that was assumed, in words. */
  readonly fairness?: string;
  /** In a lasso, the index in `trace` of the state that the last step returns to. */
  readonly loopStart?: number;
  /** When `no errors` fails: what went wrong. */
  readonly error?: { readonly message: string; readonly process?: string; readonly place?: Place };
  /** On a program's other results, when an error can be reached: they are of runs that go on without that thread. */
  readonly threadError?: PropertyResult["error"];
  /** Of a program with guessed ranges: how they were widened for this result, if at all. */
  readonly widening?: Widening;
  /** With `unknown`: the range that was guessed for a variable of a program, which proved too small after `steps`. */
  readonly outgrown?: Guess & { readonly steps?: number };
  /** With a trace: the variables that the property reads. */
  readonly reads?: readonly string[];
  /** Rounds that exposed predicates (`tmmcir`, `split`). */
  readonly refinements?: number;
  /** Predicates exposed in all (`tmmcir`, `split`). */
  readonly predicates?: number;
  /** Rounds that added predecessors (`tmmcir`, `split`). */
  readonly predecessorRounds?: number;
  /** With `count`, unless it failed: the size of the reachable set or of the join R̄, in decimal. */
  readonly states?: string;
  /** A counterexample or, with `pass`, a witness: the initial state, then one entry per step. */
  readonly trace?: Trace;
  /** With `unknown`: a state of the join that breaks the invariant, though it may not be reachable. */
  readonly spurious?: State;
  /** With `limit`: which one. */
  readonly limit?: "time" | "memory";
  /** With `limit` or `unknown`: why there is no answer, and what to try. */
  readonly reason?: string;
  /** What to know beside the verdict: that a search for errors was cut short, say, or how another tool might differ. */
  readonly caveat?: string;
  /** Under `auto`: the engine that answered. */
  readonly answeredBy?: Algorithm;
  /** Whether the symmetry option was on (`tmmc`, `tmmcir`). */
  readonly symmetry?: boolean;
  /** Whether the probe option was on (`tmmcir`). A bug that it found is `answeredBy` `afr`. */
  readonly probe?: boolean;
  /** The options of these names, when they were set. */
  readonly simplify?: boolean;
  readonly abstractGlobals?: boolean | "wide";
  /** How many variables were simplified in each way; absent when none was. */
  readonly simplified?: { readonly reset?: number; readonly leftOut?: number; readonly hidden?: number };
  /** With `explain` and `abstractGlobals`. */
  readonly abstraction?: GlobalsAccount;
  /** The refinement strategy (`tmmcir`, `split`). */
  readonly strategy?: StrategyName | "custom";
  /** How often the variables were sifted; absent when reordering was off. */
  readonly reorderings?: number;
  /** With `explain`. */
  readonly rounds?: readonly Round[];
  /** With `certificate`, when it passed. */
  readonly certificate?: Certificate;
  /** With `reportOrder`: in the form that the option `order` takes. */
  readonly order?: readonly string[];
}

/** What `verify` resolves to and `tmmc check --json` prints. */
export interface Verification {
  readonly model: string;
  readonly engine: EngineName;
  /** One per property, in the model's order. */
  readonly results: readonly PropertyResult[];
  readonly skipped: readonly Skipped[];
  /** The model's warnings, if it has any. */
  readonly warnings?: readonly string[];
}
