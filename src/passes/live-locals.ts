import type { ControlFlow } from "./control-flow";
import { positionOf } from "../model/domain";
import { markAbove, operandsOf, testsIn } from "../model/graph";
import type { ExprId, Model } from "../model/types";

/** A set of one process's locals: bit k stands for the kth of `locals`. */
export type LocalSet = bigint;

export interface Thread extends ControlFlow {
  /** Its locals, less the program counter. */
  readonly locals: readonly number[];
}

/** Finds, for each location of a thread, the locals whose value a later step or an invariant may read. */
export class LiveLocals {
  /** For each variable, the set that holds just it; 0 unless it is one of a thread's `locals`. */
  readonly setOf: LocalSet[];
  private readonly readsLocal: Uint8Array;
  private readonly readBy: LocalSet[];
  /** By program counter and location: what is read there by something other than the thread's steps. */
  private readonly observed = new Map<number, LocalSet[]>();
  private readonly alwaysLive = new Set<number>();

  constructor(
    private readonly model: Model,
    threads: readonly Thread[],
  ) {
    const { expressions, variables } = model;
    const setOf = (this.setOf = variables.map(() => 0n));
    for (const { counter, locals, locations } of threads) {
      locals.forEach((variable, at) => (setOf[variable] = 1n << BigInt(at)));
      this.observed.set(counter, Array<LocalSet>(locations).fill(0n));
    }
    this.readsLocal = markAbove(expressions, (node) => "variable" in node && setOf[node.variable] !== 0n);
    // Only a thread's own steps are looked up here, so that the sets of two threads never meet.
    this.readBy = expressions.map(() => 0n);
    expressions.forEach((node, id) => {
      if (node.op === "next") this.alwaysLive.add(node.variable);
      if (node.op === "var") this.readBy[id] = setOf[node.variable];
      else if (this.readsLocal[id]) for (const operand of operandsOf(node)) this.readBy[id] |= this.readBy[operand];
    });
    this.observe(model.invariants.map(({ condition }) => condition));
  }

  /** By location. */
  of({ counter, locals, edges }: Thread): LocalSet[] {
    const always = locals.reduce((set, local) => (this.alwaysLive.has(local) ? set | this.setOf[local] : set), 0n);
    const live = this.observed.get(counter)!.map((set) => set | always);
    const effects = edges.toReversed().map(({ step, from, to }) => {
      const { readBy, setOf } = this;
      let [read, written] = [readBy[step.guard], 0n];
      for (const { variable, value } of step.assignments) {
        written |= setOf[variable];
        if (value !== undefined) read |= readBy[value];
      }
      for (const id of step.constraints ?? []) read |= readBy[id];
      for (const { when } of step.visits ?? []) if (when !== undefined) read |= readBy[when];
      return { from, to, read, written };
    });
    for (let grew = true; grew;) {
      grew = false;
      for (const { from, to, read, written } of effects) {
        const needed = to.reduce((set, location) => set | (live[location] & ~written), read);
        for (const location of from) {
          grew ||= (needed & ~live[location]) !== 0n;
          live[location] |= needed;
        }
      }
    }
    return live;
  }

  /** In `pc = 3 and j > 2` the local `j` is read at one location only, and likewise in `pc != 3 or j > 2`. */
  private observe(conditions: readonly ExprId[]): void {
    const { expressions, variables } = this.model;
    const seen = new Set<string>();
    const pending = conditions.map((id): [ExprId, Location | undefined] => [id, undefined]);
    for (const [id, where] of pending) {
      const node = expressions[id];
      if (!this.readsLocal[id] || seen.size === seen.add(`${id} ${where?.counter} ${where?.at}`).size) continue;
      if ("variable" in node) {
        const isOwn = where && variables[where.counter].owner === variables[node.variable].owner;
        if (isOwn) this.observed.get(where.counter)![where.at] |= this.setOf[node.variable];
        else this.alwaysLive.add(node.variable);
      } else {
        const within = this.locationIn(id) ?? where;
        for (const operand of operandsOf(node)) pending.push([operand, within]);
      }
    }
  }

  /** A location outside which the junction's other operands make no difference. */
  private locationIn(id: ExprId): Location | undefined {
    const { expressions, variables } = this.model;
    const junction = expressions[id];
    if (junction.op !== "and" && junction.op !== "or") return undefined;
    for (const arg of junction.args) {
      const node = expressions[arg];
      const decisive = junction.op === "and" ? [arg] : node.op === "not" ? node.args : [];
      for (const test of decisive.flatMap((each) => testsIn(expressions, each))) {
        if (!this.observed.has(test.variable)) continue;
        const at = positionOf(variables[test.variable].domain, test.value);
        if (at >= 0) return { counter: test.variable, at };
      }
    }
    return undefined;
  }
}

interface Location {
  readonly counter: number;
  readonly at: number;
}
