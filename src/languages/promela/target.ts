import { domainBits, domainSize } from "../../model/domain";
import { ExpressionTable } from "../../model/expression-table";
import type { Domain, ExprId, Model } from "../../model/types";
import { BoundsTable } from "../../passes/bounds";
import { InputError } from "../../support/errors";

export const MAX_INT = 2 ** 31 - 1;

export function refuse(reason: string): never {
  throw new InputError(`cannot write this model as Promela: ${reason}`);
}

/** Up to this many options are listed one by one; more are chosen bit by bit. */
export const MOST_LISTED = 16;

/** A nondeterministic choice of a number below `options`, held in a register for the length of one action. */
export interface Choice {
  readonly register: number;
  readonly options: number;
}

export const bitsToChoose = (options: number): number => domainBits({ kind: "int", min: 0, max: options - 1 });

/** Expressions that Promela can evaluate: no sets, no faults, no next state. An `input` node reads one of `choices`. */
export class Target extends ExpressionTable {
  readonly choices: Choice[] = [];
  readonly bounds: BoundsTable;
  readonly false = this.constant(false);
  readonly true = this.constant(true);

  constructor(model: Model) {
    super();
    this.bounds = new BoundsTable(this.nodes, (node) => {
      if ("variable" in node) return model.variables[node.variable].domain;
      const { options } = this.choices[(node as { input: number }).input];
      return { kind: "int", min: 0, max: (options > MOST_LISTED ? 2 ** bitsToChoose(options) : options) - 1 };
    });
  }

  /** Any number below `options`. The choice joins `made`, the choices of the action so far. */
  choose(options: number, made: Choice[]): ExprId {
    if (options === 1) return this.constant(0);
    if (options > 2 ** 30) refuse(`it makes a choice among ${options} values, and the most is ${2 ** 30}`);
    const choice = { register: made.length, options };
    made.push(choice);
    return this.capped(this.add({ op: "input", input: this.choices.push(choice) - 1 }), options - 1);
  }

  anyOf(domain: Domain, made: Choice[]): ExprId {
    const position = this.choose(domainSize(domain), made);
    if (domain.kind === "int") return this.plus(position, domain.min);
    const isAt = (index: number): ExprId => this.apply("eq", [position, this.constant(index)]);
    if (domain.kind === "bool") return isAt(1);
    const arms = domain.values.flatMap((value, index) => [isAt(index), this.constant(value)]);
    return this.apply("case", [...arms.slice(0, -2), arms.at(-1)!]);
  }

  plus(value: ExprId, offset: number): ExprId {
    return offset === 0 ? value : this.apply("add", [value, this.constant(offset)]);
  }

  capped(value: ExprId, most: number): ExprId {
    return this.bounds.of(value).high <= most ? value : this.apply("min", [value, this.constant(most)]);
  }

  /** Leaves out the comparisons that the value's bounds already settle. */
  inRange(value: ExprId, min: number, max: number): ExprId {
    const { low, high, symbol } = this.bounds.of(value);
    return this.and([
      low >= min ? this.true : this.apply("le", [this.constant(min), value]),
      high <= max && !symbol ? this.true : this.apply("le", [value, this.constant(max)]),
    ]);
  }
}
