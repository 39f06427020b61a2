import type { BoundsTable } from "./bounds";
import type { ExpressionTable } from "../model/expression-table";
import type { ExprId, Operator } from "../model/types";

export const INT32 = { min: -(2 ** 31), max: 2 ** 31 - 1 };
const UINT32 = { min: 0, max: 2 ** 32 - 1 };

/** Spells the operators of 32-bit two's complement, as C and JavaScript have them, in a model's own arithmetic. */
export class Bitwise {
  constructor(
    private readonly table: ExpressionTable,
    private readonly bounds: BoundsTable,
  ) {}

  /** The number in the range that equals `value` modulo the range's size. */
  wrap(value: ExprId, { min, max }: { readonly min: number; readonly max: number }): ExprId {
    const { low, high } = this.bounds.of(value);
    if (low >= min && high <= max) return value;
    const size = max - min + 1;
    const lifted = this.plus(value, Math.max(0, Math.ceil((min - low) / size)) * size - min);
    return this.plus(this.with("mod", lifted, size), min);
  }

  complement(value: ExprId): ExprId {
    return this.table.apply("sub", [this.table.constant(-1), this.wrap(value, INT32)]);
  }

  combine(op: "&" | "|" | "^", left: ExprId, right: ExprId): ExprId {
    const { table } = this;
    const operands = [left, right].map((operand) => this.wrap(operand, INT32));
    const ranges = operands.map((operand) => this.bounds.of(operand));
    const signed = ranges.some(({ low }) => low < 0);
    let width = 1;
    while (ranges.some(({ low, high }) => Math.max(-low - 1, high) >= 2 ** (width - Number(signed)))) width++;
    const [a, b] = operands.map((operand) => this.wrap(operand, { min: 0, max: 2 ** width - 1 }));
    // A bit that a constant decides would drop the other operand, and with it any fault there.
    let sum = table.apply("add", [this.with("mul", a, 0), this.with("mul", b, 0)]);
    for (let position = 0; position < width; position++) {
      const bits = [this.bit(a, position), this.bit(b, position)];
      const isSet = op === "^" ? table.not(table.apply("eq", bits)) : table.apply(op === "&" ? "and" : "or", bits);
      if (table.constantOf(isSet) === false) continue;
      const weight = signed && position === width - 1 ? -(2 ** position) : 2 ** position;
      sum = table.apply("add", [sum, table.apply("case", [isSet, table.constant(weight), table.constant(0)])]);
    }
    return sum;
  }

  shift(op: "<<" | ">>" | ">>>", value: ExprId, distance: ExprId): ExprId {
    const shifted = this.wrap(value, op === ">>>" ? UINT32 : INT32);
    const by = (places: number): ExprId =>
      op === "<<" ? this.shiftLeft(shifted, places) : this.floorQuotient(shifted, 2 ** places);
    const places = this.wrap(distance, { min: 0, max: 31 });
    const { low, high } = this.bounds.of(places);
    const parts: ExprId[] = [];
    for (let each = low; each <= high; each++) parts.push(this.with("eq", places, each), by(each));
    return this.table.apply("case", [...parts, parts.at(-1) ?? places]);
  }

  private shiftLeft(value: ExprId, places: number): ExprId {
    const staying = this.wrap(value, { min: -(2 ** (31 - places)), max: 2 ** (31 - places) - 1 });
    return this.with("mul", staying, 2 ** places);
  }

  private floorQuotient(value: ExprId, divisor: number): ExprId {
    const lift = Math.max(0, Math.ceil(-this.bounds.of(value).low / divisor));
    return this.plus(this.with("div", this.plus(value, lift * divisor), divisor), -lift);
  }

  private bit(unsigned: ExprId, position: number): ExprId {
    return this.with("eq", this.with("mod", this.with("div", unsigned, 2 ** position), 2), 1);
  }

  private plus(value: ExprId, amount: number): ExprId {
    return amount === 0 ? value : this.with("add", value, amount);
  }

  private with(op: Operator, value: ExprId, constant: number): ExprId {
    return this.table.apply(op, [value, this.table.constant(constant)]);
  }
}
