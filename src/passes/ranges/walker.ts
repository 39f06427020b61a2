import { domainSize, valueAt } from "../../model/domain";
import type { Domain, ExprId, ExprNode, Model, Step, Value } from "../../model/types";

/** Walks go on until this many moves, and twice as many again as it took to see the last new value, show nothing new. */
const QUIET_MOVES = 2000;
const WALK_MOVES = 200;

/** A state as numbers: an integer is itself, a boolean 0 or 1, and a symbol a fraction. */
export type Point = Float64Array;

/**
 * Takes random steps of a model, the same ones on every run, many times quicker than the interpreter. It serves
 * guesses only: no verdict rests on it. A fault is NaN, and a step that meets one is not taken.
 */
export class Walker {
  /** Nodes evaluated so far. */
  work = 0;
  state: Point;
  private next: Point;
  private readonly inputs: Point;
  private readonly values: Float64Array;
  private readonly stamps: Int32Array;
  private readonly codes = new Map<string, number>();
  private stamp = 0;
  private seed = 1;

  constructor(private readonly model: Model) {
    this.state = new Float64Array(model.variables.length);
    this.next = new Float64Array(model.variables.length);
    this.inputs = new Float64Array(model.inputs.length);
    this.values = new Float64Array(model.expressions.length);
    this.stamps = new Int32Array(model.expressions.length);
  }

  /** A whole number below `count`. */
  random(count: number): number {
    this.seed = (Math.imul(this.seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.seed / 2 ** 32) * count);
  }

  code(value: Value): number {
    if (typeof value !== "string") return Number(value);
    if (!this.codes.has(value)) this.codes.set(value, this.codes.size + 0.5);
    return this.codes.get(value)!;
  }

  /** Goes to a state that is likely to be initial. */
  start(): void {
    this.model.variables.forEach(({ init, domain }, variable) => {
      this.stamp++;
      this.state[variable] = init === undefined ? this.anyOf(domain) : this.value(init);
    });
  }

  /**
   * Walks from initial states and from `seeds`, where earlier walks saw something new, so as to get to rare values too.
   * `notice` tells whether a step has shown something new. Gives the part of all moves that came after the last such.
   * `scale` makes the walks longer, for where only one of many processes can move.
   */
  wander(
    seeds: readonly Point[],
    notice: (step: Step, process: number) => boolean,
    isOpen: () => boolean,
    scale = 1,
  ): number {
    const { processes } = this.model;
    let [moved, news] = [0, 0];
    while (moved < 2 * news + scale * QUIET_MOVES && isOpen()) {
      // Recent seeds lie deepest.
      const seed = seeds[seeds.length - 1 - this.random(1 + this.random(2 * seeds.length))];
      if (seed && this.random(4) > 0) this.state.set(seed);
      else this.start();
      // Some values need processes to run in lockstep, and others need one to run far ahead.
      const stretch = 2 ** this.random(5);
      let process = 0;
      for (let idle = 0, last = moved + scale * WALK_MOVES; moved < last && idle < 3 * processes.length; moved++) {
        if (idle > 0 || this.random(stretch) === 0) process = this.random(processes.length);
        const step = this.move(processes[process].steps);
        idle = step ? 0 : idle + 1;
        if (step && notice(step, process)) news = moved;
      }
    }
    return 1 - news / moved;
  }

  holds(condition: ExprId): boolean {
    this.stamp++;
    return this.value(condition) === 1;
  }

  /** Takes one of the steps, if any can be taken. */
  private move(steps: readonly Step[]): Step | undefined {
    this.begin();
    for (let left = steps.length, at = this.random(left); left > 0; left--, at = (at + 1) % steps.length) {
      if (!this.take(steps[at])) continue;
      [this.state, this.next] = [this.next, this.state];
      return steps[at];
    }
    return undefined;
  }

  /** One outcome of each step that can be taken. `next` is overwritten by the one that follows. */
  *successors(state: Point, steps: readonly Step[]): Generator<{ step: Step; next: Point }> {
    this.state.set(state);
    this.begin();
    for (const step of steps) if (this.take(step)) yield { step, next: this.next };
  }

  private begin(): void {
    this.stamp++;
    this.model.inputs.forEach(({ domain }, input) => (this.inputs[input] = this.anyOf(domain)));
  }

  private take({ guard, assignments, constraints }: Step): boolean {
    if (this.value(guard) !== 1) return false;
    const { state, next, model } = this;
    next.set(state);
    for (const { variable, value } of assignments) {
      const { domain } = model.variables[variable];
      const chosen = (next[variable] = value === undefined ? this.anyOf(domain) : this.value(value));
      if (Number.isNaN(chosen) || (domain.kind === "int" && (chosen < domain.min || chosen > domain.max))) return false;
    }
    return constraints?.every((constraint) => this.value(constraint) === 1) ?? true;
  }

  anyOf(domain: Domain): number {
    return this.code(valueAt(domain, this.random(domainSize(domain))));
  }

  private value(id: ExprId): number {
    this.work++;
    if (this.stamps[id] === this.stamp) return this.values[id];
    this.stamps[id] = this.stamp;
    return (this.values[id] = this.compute(this.model.expressions[id]));
  }

  private compute(node: ExprNode): number {
    switch (node.op) {
      case "const":
        return this.code(node.value);
      case "var":
        return this.state[node.variable];
      case "next":
        return this.next[node.variable];
      case "input":
        return this.inputs[node.input];
      case "range":
        return node.min + this.random(node.max - node.min + 1);
      case "fault":
        return NaN;
      case "not":
        return 1 - this.value(node.args[0]);
      case "and":
        return this.junction(node.args, 0);
      case "or":
        return this.junction(node.args, 1);
      case "count":
        return node.args.reduce((sum, arg) => sum + this.value(arg), 0);
      case "case":
        return this.value(this.branch(node.args));
      case "set":
        return this.value(node.args[this.random(node.args.length)]);
      case "in":
        return Number(this.offers(node.args[1], this.value(node.args[0])));
      default:
        return binary(node.op, this.value(node.args[0]), this.value(node.args[1]));
    }
  }

  private junction(args: readonly ExprId[], decisive: number): number {
    let result = 1 - decisive;
    for (let at = 0; at < args.length; at++) {
      const operand = this.value(args[at]);
      if (operand === decisive) return decisive;
      if (Number.isNaN(operand)) result = NaN;
    }
    return result;
  }

  private branch(args: readonly ExprId[]): ExprId {
    for (let at = 0; at < args.length - 1; at += 2) if (this.value(args[at]) === 1) return args[at + 1];
    return args[args.length - 1];
  }

  private offers(set: ExprId, wanted: number): boolean {
    const node = this.model.expressions[set];
    if (node.op === "range") return node.min <= wanted && wanted <= node.max;
    if (node.op === "set") return node.args.some((member) => this.offers(member, wanted));
    return node.op === "case" ? this.offers(this.branch(node.args), wanted) : this.value(set) === wanted;
  }
}

function binary(op: ExprNode["op"], a: number, b: number): number {
  if (Number.isNaN(a + b)) return NaN;
  switch (op) {
    case "eq":
      return a === b ? 1 : 0;
    case "lt":
      return a < b ? 1 : 0;
    case "le":
      return a <= b ? 1 : 0;
    case "add":
      return a + b;
    case "sub":
      return a - b;
    case "mul":
      return a * b;
    case "div":
      return (a - (a % b)) / b;
    case "mod":
      return a % b;
    case "min":
      return Math.min(a, b);
    default:
      return Math.max(a, b);
  }
}
