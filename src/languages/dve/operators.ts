import { Bitwise, INT32 } from "../../passes/bitwise";
import { BoundsTable } from "../../passes/bounds";
import { ExpressionTable } from "../../model/expression-table";
import type { ExprId, Place, Variable } from "../../model/types";
import type { Infix } from "./syntax";

export const RANGES = { byte: { min: 0, max: 255 }, int: { min: -32768, max: 32767 } } as const;

const ARITHMETIC = { "+": "add", "-": "sub", "*": "mul", "/": "div", "%": "mod" } as const;
const CONDITIONS = new Set(["not", "and", "or", "eq", "lt", "le"]);
const LONGEST_CHAIN = 256;

/** DVE's operators, which are C's: a condition is the number 0 or 1, and a number is true unless it is 0. */
export class Operators {
  readonly table = new ExpressionTable();
  readonly bounds: BoundsTable;
  private readonly bitwise: Bitwise;

  constructor(variables: readonly Variable[]) {
    this.bounds = new BoundsTable(this.table.nodes, (node) =>
      node.op === "var" ? variables[node.variable].domain : { kind: "int", min: 0, max: 0 },
    );
    this.bitwise = new Bitwise(this.table, this.bounds);
  }

  truth(term: ExprId): ExprId {
    return this.isCondition(term) ? term : this.table.not(this.equals(term, 0));
  }

  number(term: ExprId): ExprId {
    return this.isCondition(term) ? this.table.apply("count", [term]) : term;
  }

  equals(term: ExprId, value: number | string): ExprId {
    return this.table.apply("eq", [term, this.table.constant(value)]);
  }

  /** The value that a variable of this type holds once it is assigned the term. */
  stored(term: ExprId, type: keyof typeof RANGES): ExprId {
    return this.bitwise.wrap(this.number(term), RANGES[type]);
  }

  prefix(op: "-" | "~" | "!", operand: ExprId): ExprId {
    const { table } = this;
    if (op === "!") return table.not(this.truth(operand));
    if (op === "~") return this.bitwise.complement(this.number(operand));
    return table.apply("sub", [table.constant(0), this.number(operand)]);
  }

  infix(op: Infix, left: ExprId, right: ExprId, place: () => Place): ExprId {
    const { table, bitwise } = this;
    if (op === "&&") return table.and([left, right].flatMap((side) => this.parts("and", this.truth(side))));
    if (op === "||") return table.or([left, right].flatMap((side) => this.parts("or", this.truth(side))));
    if (op === "imply") return table.or([table.not(this.truth(left)), this.truth(right)]);
    const [a, b] = [this.number(left), this.number(right)];
    if (op === "==") return table.apply("eq", [a, b]);
    if (op === "!=") return table.not(table.apply("eq", [a, b]));
    if (op === "<" || op === "<=") return table.apply(op === "<" ? "lt" : "le", [a, b]);
    if (op === ">" || op === ">=") return table.apply(op === ">" ? "lt" : "le", [b, a]);
    if (op === "&" || op === "|" || op === "^") return bitwise.combine(op, a, b);
    if (op === "<<" || op === ">>") return bitwise.shift(op, a, b);
    if (op === "+" && [a, b].every((side) => this.parts("count", side)[0] !== side))
      return table.apply("count", [...this.parts("count", a), ...this.parts("count", b)]);
    return bitwise.wrap(table.apply(ARITHMETIC[op], [a, b], op === "/" || op === "%" ? place() : undefined), INT32);
  }

  /** Short chains are flattened. Flattening a long one at each operator would take quadratic time. */
  private parts(op: "and" | "or" | "count", term: ExprId): readonly ExprId[] {
    const node = this.table.nodes[term];
    return node.op === op && node.args.length < LONGEST_CHAIN ? node.args : [term];
  }

  private isCondition(term: ExprId): boolean {
    const node = this.table.nodes[term];
    return node.op === "const" ? typeof node.value === "boolean" : CONDITIONS.has(node.op);
  }
}
