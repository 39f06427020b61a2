import { domainBits, domainSize } from "../domain";
import { choicesOf, nodesUnder } from "../graph";
import type { Domain, ExprId, ExprNode, Model, Step, Value } from "../types";
import { type Point, Walker } from "./walker";

/** Up to this many values are listed one by one; of more, only the least and the greatest count. */
const LISTED = 64;
const FEW = 16;
/** Walks go on until this many moves, and as many again as it took to see the last new value, have shown nothing new. */
const QUIET_MOVES = 2000;
const WALK_MOVES = 200;
const MIXTURES = 100;
const MOST_WORK = 500_000;
/** A variable that has left its range this often keeps its declared one, and so do all once any has twice as often. */
const MOST_ESCAPES = 3;

/** A reachable state from which a step leaves the range of a variable. */
export interface Escape {
  readonly variable: number;
  readonly state: readonly Value[];
}

/** The values at which a variable has been seen. */
interface Seen {
  readonly listed: Set<number>;
  low: number;
  high: number;
  /** Whether it is ever given anything but a constant. */
  isComputed: boolean;
  /** The variables that it is ever a copy of. */
  readonly sources: Set<number>;
  escapes: number;
}

/**
 * Guesses the values that wide integer variables really take, from the constants that they are given and from random
 * walks. A walk starts at an initial state or where an earlier one saw something new, so it also gets to rare values.
 */
export class RangeGuess {
  private readonly seen = new Map<number, Seen>();
  private readonly walker: Walker;
  private readonly seeds: Point[] = [];
  private corrections = 0;

  constructor(
    private readonly model: Model,
    wide: readonly number[],
  ) {
    this.walker = new Walker(model);
    for (const variable of wide) {
      this.seen.set(variable, {
        listed: new Set(),
        low: Infinity,
        high: -Infinity,
        isComputed: false,
        sources: new Set(),
        escapes: 0,
      });
      const { init } = model.variables[variable];
      const isFixed = init !== undefined && this.choices(init).every(({ op }) => op === "const" || op === "range");
      this.admit(variable, isFixed ? init : undefined);
    }
    for (const { steps } of model.processes) {
      for (const { assignments } of steps) for (const { variable, value } of assignments) this.admit(variable, value);
    }
    this.explore();
  }

  /** By variable. Each holds all the variable's initial values, and has fewer bits than the declared one. */
  domains(): Map<number, Domain> {
    const guessed = [...this.seen].map(([variable, seen]) => [variable, this.domainOf(variable, seen)] as const);
    const saves = (variable: number, domain: Domain): boolean =>
      domainBits(domain) < domainBits(this.model.variables[variable].domain);
    return new Map(guessed.filter(([variable, domain]) => saves(variable, domain)));
  }

  correct(escapes: readonly Escape[]): void {
    if (++this.corrections > 2 * MOST_ESCAPES) this.seen.clear();
    for (const { variable, state } of escapes) {
      const seen = this.seen.get(variable);
      if (seen && ++seen.escapes >= MOST_ESCAPES) this.seen.delete(variable);
      const point = Float64Array.from(state, (value) => this.walker.code(value));
      this.seeds.push(point);
      const steps = this.model.processes.flatMap((process) => process.steps);
      for (const { step, next } of this.walker.successors(point, steps)) this.notice(step, next);
    }
    this.explore();
  }

  /** Notes the constants among an expression's values. A guard cannot confine a free choice, or one that reads inputs. */
  private admit(variable: number, value: ExprId | undefined): void {
    const seen = this.seen.get(variable);
    if (!seen) return;
    const readsStep = (node: ExprNode): boolean => node.op === "next" || node.op === "input";
    if (value === undefined || [...nodesUnder(this.model.expressions, [value])].some(readsStep)) {
      this.seen.delete(variable);
      return;
    }
    for (const node of this.choices(value)) {
      if (node.op === "const" && typeof node.value === "number") this.add(variable, node.value);
      const isKept = node.op === "var" && node.variable === variable;
      if (!isKept && !["const", "range", "fault"].includes(node.op)) seen.isComputed = true;
      if (node.op === "var") seen.sources.add(node.variable);
      if (node.op !== "range") continue;
      for (let each = node.min; each <= Math.min(node.max, node.min + LISTED); each++) this.add(variable, each);
      this.add(variable, node.max);
    }
  }

  private choices(value: ExprId): ExprNode[] {
    const { expressions } = this.model;
    return choicesOf(expressions, value).map((id) => expressions[id]);
  }

  private explore(): void {
    const { walker, seeds } = this;
    const { processes } = this.model;
    const start = walker.work;
    const isOpen = (): boolean => processes.length > 0 && [...this.seen.values()].some(({ isComputed }) => isComputed);
    for (let moved = 0, news = 0; isOpen() && moved < 2 * news + QUIET_MOVES && walker.work - start < MOST_WORK;) {
      // Recent seeds lie deepest.
      const seed = seeds.length - walker.random(1 + walker.random(2 * seeds.length));
      if (seeds[seed - 1] && walker.random(4) > 0) walker.state.set(seeds[seed - 1]);
      else walker.start();
      // Some values need processes to run in lockstep, and others need one to run far ahead.
      const stretch = 2 ** walker.random(5);
      let process = 0;
      for (let idle = 0, end = moved + WALK_MOVES; moved < end && idle < 3 * processes.length; moved++) {
        if (idle > 0 || walker.random(stretch) === 0) process = walker.random(processes.length);
        const step = walker.move(processes[process].steps);
        idle = step ? 0 : idle + 1;
        if (step && this.notice(step, walker.state)) news = moved;
      }
    }
    this.makeRoom();
    this.inherit();
  }

  /** Tells whether a step has led to a new value. */
  private notice({ assignments }: Step, state: Point): boolean {
    let isNew = false;
    for (const { variable } of assignments) isNew = this.add(variable, state[variable]) || isNew;
    if (isNew) this.seeds.push(state.slice());
    return isNew;
  }

  /** Tells whether the value is new. A variable is given up once its values leave no bit to save. */
  private add(variable: number, value: number): boolean {
    const seen = this.seen.get(variable);
    if (!seen || seen.listed.has(value)) return false;
    if (seen.listed.size <= LISTED) seen.listed.add(value);
    else if (seen.low <= value && value <= seen.high) return false;
    seen.low = Math.min(seen.low, value);
    seen.high = Math.max(seen.high, value);
    const declared = this.model.variables[variable].domain;
    const fits = declared.kind === "int" && declared.min <= value && value <= declared.max;
    const isWide = seen.listed.size > LISTED && seen.high - seen.low >= domainSize(declared) / 4;
    if (!fits || isWide) this.seen.delete(variable);
    return true;
  }

  /**
   * Walks miss rare values, and room to spare costs far less than a miss. So steps are also taken from states that mix
   * the values seen, and what they give is let in up to the next power of two.
   */
  private makeRoom(): void {
    const { walker, model } = this;
    const steps = model.processes.flatMap((process) => process.steps);
    const computing = steps.filter((step) =>
      step.assignments.some(({ variable }) => this.seen.get(variable)?.isComputed),
    );
    const room = new Map(
      [...this.seen].map(([variable, { listed }]) => [
        variable,
        Math.max(8, 2 ** Math.ceil(Math.log2(listed.size * 1.1 + 1))),
      ]),
    );
    const mixed = new Float64Array(model.variables.length);
    const start = walker.work;
    for (let left = MIXTURES; left > 0 && computing.length > 0 && walker.work - start < MOST_WORK; left--) {
      model.variables.forEach(({ domain }, variable) => {
        const values = [...(this.seen.get(variable)?.listed ?? [])];
        // The newest value is the likeliest to lead further.
        const at = walker.random(3) === 0 ? values.length - 1 : walker.random(values.length);
        mixed[variable] = values[at] ?? walker.anyOf(domain);
      });
      for (const { step, next } of walker.successors(mixed, computing)) {
        for (const { variable } of step.assignments) {
          const hasRoom = (this.seen.get(variable)?.listed.size ?? Infinity) < Math.min(LISTED, room.get(variable)!);
          if (hasRoom && this.add(variable, next[variable])) left = MIXTURES;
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
        for (const value of lists.filter(({ length }) => length <= FEW).flat())
          grew = this.add(variable, value) || grew;
      }
    }
  }

  private domainOf(variable: number, { listed, low, high }: Seen): Domain {
    if (listed.size <= LISTED) {
      const hull: Domain = { kind: "int", min: low, max: high };
      const list: Domain = { kind: "enum", values: [...listed].sort((a, b) => a - b) };
      return domainBits(list) < domainBits(hull) ? list : hull;
    }
    // Among so many values, walks have hardly met the extremes.
    const { min, max } = this.model.variables[variable].domain as Extract<Domain, { kind: "int" }>;
    const from = Math.max(min, low >= 0 ? 0 : 2 * low - high);
    return {
      kind: "int",
      min: from,
      max: Math.min(max, from + 2 ** Math.ceil(Math.log2(2 * high - low - from + 1)) - 1),
    };
  }
}
