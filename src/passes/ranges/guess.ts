import { assignmentsIn, choicesOf, nodesUnder, stepsIn } from "../../model/graph";
import type { Domain, ExprId, ExprNode, Model, Step, Value } from "../../model/types";
import { Seen } from "./seen";
import { type Point, Walker } from "./walker";

const QUIET_MIXTURES = 100;
const MOST_WORK = 500_000;
const FEW_VALUES = 16;
/** A variable that has left its range this often keeps its declared one, and so do all after twice as many attempts. */
const MOST_ESCAPES = 3;

/** A reachable state from which a step leaves the range of a variable. */
export interface Escape {
  readonly variable: number;
  readonly state: readonly Value[];
}

/**
 * Guesses the values that wide integer variables really take, from the constants that they are given and from random
 * walks.
 */
export class RangeGuess {
  private readonly seen = new Map<number, Seen>();
  private readonly steps: readonly Step[];
  private readonly walker: Walker;
  private readonly seeds: Point[] = [];
  private corrections = 0;

  constructor(
    private readonly model: Model,
    wide: readonly number[],
  ) {
    this.steps = stepsIn(model);
    this.walker = new Walker(model);
    for (const variable of wide) {
      const { init, domain } = model.variables[variable];
      const isFixed = init !== undefined && this.choices(init).every(({ op }) => op === "const" || op === "range");
      if (!isFixed || domain.kind !== "int") continue;
      this.seen.set(variable, new Seen(domain));
      this.admit(variable, init);
    }
    for (const { variable, value } of assignmentsIn(model)) this.admit(variable, value);
    this.explore();
  }

  /** By variable. Each holds all the variable's initial values, and has fewer bits than the declared one. */
  domains(): Map<number, Domain> {
    const guessed = [...this.seen].map(([variable, seen]) => [variable, seen.domain()] as const);
    return new Map(guessed.flatMap(([variable, domain]) => (domain ? [[variable, domain]] : [])));
  }

  correct(escapes: readonly Escape[]): void {
    if (++this.corrections > 2 * MOST_ESCAPES) this.seen.clear();
    for (const { variable, state } of escapes) {
      const seen = this.seen.get(variable);
      if (seen && ++seen.escapes >= MOST_ESCAPES) this.seen.delete(variable);
      const point = Float64Array.from(state, (value) => this.walker.code(value));
      this.seeds.push(point);
      for (const { step, next } of this.walker.successors(point, this.steps)) this.notice(step, next);
    }
    this.explore();
  }

  /** Notes the constants among an expression's values. No guard can confine a free choice, or one that reads inputs. */
  private admit(variable: number, value: ExprId | undefined): void {
    const seen = this.seen.get(variable);
    if (!seen) return;
    const readsStep = ({ op }: ExprNode): boolean => op === "next" || op === "input";
    if (value === undefined || [...nodesUnder(this.model.expressions, [value])].some(readsStep)) seen.isHopeless = true;
    for (const node of value === undefined ? [] : this.choices(value)) {
      if (node.op === "const") seen.add(this.walker.code(node.value));
      else if (node.op === "range") seen.addRange(node.min, node.max);
      else if (node.op !== "fault" && (node.op !== "var" || node.variable !== variable)) seen.isComputed = true;
      if (node.op === "var") seen.sources.add(node.variable);
    }
    if (seen.isHopeless) this.seen.delete(variable);
  }

  private choices(value: ExprId): ExprNode[] {
    const { expressions } = this.model;
    return choicesOf(expressions, value).map((id) => expressions[id]);
  }

  private explore(): void {
    this.walk();
    this.mix();
    this.inherit();
  }

  private walk(): void {
    const { walker } = this;
    const end = walker.work + MOST_WORK;
    const isOpen = (): boolean => walker.work < end && [...this.seen.values()].some(({ isComputed }) => isComputed);
    walker.wander(this.seeds, (step) => this.notice(step, walker.state), isOpen);
  }

  /**
   * Walks miss rare values, and room to spare costs far less than a miss. So steps are also taken from states that mix
   * the values seen. A result far from all others is left out, as it likely comes of a mixture that cannot happen.
   */
  private mix(): void {
    const { walker, model } = this;
    const isComputed = ({ variable }: { variable: number }): boolean => this.seen.get(variable)?.isComputed ?? false;
    const computing = this.steps.filter(({ assignments }) => assignments.some(isComputed));
    const room = new Map([...this.seen].map(([variable, seen]) => [variable, seen.room()]));
    const mixed = new Float64Array(model.variables.length);
    const end = walker.work + MOST_WORK;
    for (let left = QUIET_MIXTURES; left > 0 && computing.length > 0 && walker.work < end; left--) {
      model.variables.forEach(({ domain }, variable) => {
        const values = [...(this.seen.get(variable)?.listed ?? [])];
        // The newest value is the likeliest to lead further.
        const at = walker.random(3) === 0 ? values.length - 1 : walker.random(values.length);
        mixed[variable] = values[at] ?? walker.anyOf(domain);
      });
      for (const { step, next } of walker.successors(mixed, computing)) {
        for (const { variable } of step.assignments) {
          const [seen, value] = [this.seen.get(variable), next[variable]];
          if (!seen || seen.listed.has(value) || seen.listed.size >= room.get(variable)!) continue;
          if (seen.isNear(value) && this.add(variable, value)) left = QUIET_MIXTURES;
        }
      }
    }
  }

  /** A variable gets all the values of those that it is ever a copy of, where they are few. */
  private inherit(): void {
    for (let grew = true; grew;) {
      grew = false;
      for (const [variable, { sources }] of this.seen) {
        const lists = [...sources].map((source) => [...(this.seen.get(source)?.listed ?? [])]);
        const values = lists.filter(({ length }) => length <= FEW_VALUES).flat();
        for (const value of values) grew = this.add(variable, value) || grew;
      }
    }
  }

  /** Tells whether a step has led to a new value. */
  private notice({ assignments }: Step, state: Point): boolean {
    let isNew = false;
    for (const { variable } of assignments) isNew = this.add(variable, state[variable]) || isNew;
    if (isNew) this.seeds.push(state.slice());
    return isNew;
  }

  private add(variable: number, value: number): boolean {
    const seen = this.seen.get(variable);
    const isNew = seen?.add(value) ?? false;
    if (seen?.isHopeless) this.seen.delete(variable);
    return isNew;
  }
}
