import { testsIn } from "../../model/graph";
import { append } from "../../support/collections";
import { type Arm, armsOf, isItself } from "../../model/arms";
import type { Valuation } from "../../model/evaluator";
import type { ExprId, Model, Process, Step, Value } from "../../model/types";
import { remembered } from "../../support/remembered";
import { variablesIn } from "./moves";

const MOST_BRANCHES = 200;

/** A result of a choice, and the conditions on the way to it. */
interface Branch {
  readonly result: Arm["result"];
  readonly given: ReadonlyMap<ExprId, boolean>;
}

/** The places where a program's thread can stand, read off its steps. */
export class Locations {
  private readonly stepsAt = new Map<Value, Step[]>();
  private readonly live = new Map<number, Set<Value>>();

  constructor(
    private readonly model: Model,
    { steps }: Process,
    private readonly counter: number,
  ) {
    for (const step of steps) {
      const test = testsIn(model.expressions, step.guard).find(({ variable }) => variable === counter);
      if (test) append(this.stepsAt, test.value, step);
    }
  }

  /** The steps that the thread may take next, if their guards allow. */
  next(state: Valuation): readonly Step[] {
    return this.stepsAt.get(state[this.counter]) ?? [];
  }

  /** Whether the thread may read the local before it writes it again. If not, the compiler has reset it. */
  isLive(local: number, state: Valuation): boolean {
    return remembered(this.live, local, () => this.whereLive(local)).has(state[this.counter]);
  }

  private whereLive(local: number): Set<Value> {
    const live = new Set<Value>();
    const inheritors = new Map<Value, Value[]>();
    const isSelf = ({ result }: Branch): boolean => isItself(this.model, local, result);
    for (const [location, steps] of this.stepsAt) {
      for (const { guard, assignments } of steps) {
        const valueOf = (wanted: number): ExprId | undefined =>
          assignments.find(({ variable }) => variable === wanted)?.value;
        const [own, jump] = [valueOf(local), valueOf(this.counter)];
        const used = (own === undefined ? [] : this.branches(local, own)).flatMap((branch) => [
          ...branch.given.keys(),
          ...(isSelf(branch) || typeof branch.result === "boolean" ? [] : [branch.result]),
        ]);
        const others = assignments.flatMap(({ variable, value }) => (variable === local ? [] : (value ?? [])));
        if (variablesIn(this.model, [guard, ...others, ...used]).includes(local)) live.add(location);
        for (const { result, given } of jump === undefined ? [] : this.branches(this.counter, jump)) {
          const target = this.model.expressions[result as ExprId];
          const isKept = own === undefined || this.branches(local, own, given).some(isSelf);
          if (isKept && target.op === "const") append(inheritors, target.value, location);
        }
      }
    }
    for (const location of live) for (const earlier of inheritors.get(location) ?? []) live.add(earlier);
    return live;
  }

  /** The results that a value for the variable can give, as far as the conditions that are `given` allow. */
  private branches(variable: number, value: ExprId, given: Branch["given"] = new Map()): Branch[] {
    const found: Branch[] = [];
    const pending: Branch[] = [{ result: value, given }];
    for (let branch = pending.pop(); branch; branch = pending.pop()) {
      const arms = found.length + pending.length < MOST_BRANCHES && armsOf(this.model, variable, branch.result);
      if (!arms) found.push(branch);
      let passed: Branch["given"] | undefined = branch.given;
      for (const { when, result } of arms || []) {
        const taken = passed && when ? this.assume(passed, ...when) : passed;
        if (taken) pending.push({ result, given: taken });
        passed = passed && when && this.assume(passed, when[0], !when[1]);
      }
    }
    return found;
  }

  /** Undefined if the opposite is known. */
  private assume(given: Branch["given"], condition: ExprId, holds: boolean): Branch["given"] | undefined {
    const node = this.model.expressions[condition];
    if (node.op === "not") return this.assume(given, node.args[0], !holds);
    return given.get(condition) === !holds ? undefined : new Map(given).set(condition, holds);
  }
}
