// JavaScript's values and operations in a model's expressions.
import { Bitwise } from "../../passes/bitwise";
import { BoundsTable } from "../../passes/bounds";
import { ExpressionTable } from "../../model/expression-table";
import { hasIntegers, magnitude } from "../../model/interval";
import type { Domain, ExprId, Operator } from "../../model/types";
import { between, BOOLEANS, clip, EMPTY, firstOf, includes, mayBe, only } from "../analyse/ranges";
import { rangeOfOperation, sizeOf, union, type Range } from "../analyse/ranges";
import type { Cell } from "../heap";
import { refuse, type Origin } from "../origin";
import { armsOf, type Known, type Operation, type Term } from "../terms";
import { Symbols } from "./names";

const MOST_LISTED = 4096;

/** In a `mixed` expression all but integers are symbols, `true` and `false` too. */
type Form = "bool" | "int" | "mixed";

/** An expression, and the values that it has wherever it is used. */
export interface Value {
  readonly id: ExprId;
  readonly form: Form;
  readonly range: Range;
}

/** A variable of the model or, if its threads are copies, one for each. */
export interface Slot extends Value {
  readonly domain: Domain;
  init?: ExprId;
}

/** Builds expressions over slots, in a table of its own. None of them can fault, in any state. */
export class Algebra {
  readonly table = new ExpressionTable();
  /** By the `variable` of a node. */
  readonly slots: Slot[] = [];
  private readonly bounds = new BoundsTable(
    this.table.nodes,
    (node) => this.slots[(node as { variable: number }).variable].domain,
  );
  private readonly bitwise = new Bitwise(this.table, this.bounds);
  readonly symbols = new Symbols();

  slot(range: Range, origin: Origin, name: string): Slot {
    const { low, high, atoms } = range;
    if (!Number.isSafeInteger(sizeOf(range))) {
      refuse(origin, `no range can be found for ${name}. Give one to what it is computed from, with bounded().`);
    }
    if (atoms.length === 0) return this.slotOf({ kind: "int", min: low, max: high }, "int", range);
    if (includes(BOOLEANS, range)) return this.slotOf({ kind: "bool" }, "bool", BOOLEANS);
    const values = [...atoms.map((atom) => this.symbols.of(atom)), ...this.integersIn(range, origin, name)];
    return this.slotOf({ kind: "enum", values }, "mixed", range);
  }

  slotOf(domain: Domain, form: Form, range: Range): Slot {
    const slot = { id: this.table.variable(this.slots.length), form, range, domain };
    this.slots.push(slot);
    return slot;
  }

  constant(value: Known): Value {
    const form = typeof value === "boolean" ? "bool" : Number.isSafeInteger(value) ? "int" : "mixed";
    const id = this.table.constant(form === "mixed" ? this.symbols.of(value) : (value as number | boolean));
    return { id, form, range: only(value) };
  }

  /** The value that a slot has when it is out of use. */
  restOf({ range }: Value): Value {
    return this.constant(range.atoms.length === 0 && range.low <= 0 && range.high >= 0 ? 0 : firstOf(range));
  }

  evaluate(term: Term, read: (cell: Cell) => Value, origin: Origin): Value {
    if (term.op === "const") return this.constant(term.value);
    if (term.op === "cell") return this.settled(read(term.cell));
    const of = (arg: Term): Value => this.evaluate(arg, read, origin);
    if (term.op === "select") {
      const arms: [ExprId, Value][] = [];
      for (const [when, value] of armsOf(term.args)) {
        const condition = of(when);
        if (mayBe(condition.range, true)) arms.push([this.condition(condition), of(value)]);
        if (!mayBe(condition.range, false)) break;
      }
      return arms.length > 0 ? this.settled(this.cases(arms)) : this.constant(0);
    }
    const operands = term.args.map(of);
    const ranges = operands.map(({ range }) => range);
    const range = rangeOfOperation(term.op, ranges);
    if (sizeOf(range) <= 1) return this.constant(sizeOf(range) === 1 ? firstOf(range) : 0);
    if (magnitude(range) > Number.MAX_SAFE_INTEGER) {
      refuse(origin, `${origin.text} may pass 2⁵³, where JavaScript rounds. Give its variables ranges with bounded().`);
    }
    return { id: this.operate(term.op, operands, origin), form: hasIntegers(range) ? "int" : "bool", range };
  }

  /** The value of the first arm whose condition holds, or else of the last. */
  cases(arms: readonly (readonly [ExprId, Value])[]): Value {
    const values = arms.map(([, value]) => value);
    const range = values.reduce((all, value) => union(all, value.range), EMPTY);
    if (values.every(({ id }) => id === values[0].id)) return { ...values[0], range };
    const form = values.every((value) => value.form === values[0].form) ? values[0].form : "mixed";
    const parts = arms.flatMap(([when, value]) => [when, form === "mixed" ? this.mixed(value) : value.id]);
    parts.splice(-2, 1);
    return { id: this.table.apply("case", parts), form, range };
  }

  ifElse(when: ExprId, yes: Value, no: Value): Value {
    return this.cases([yes, no].map((value) => [when, value]));
  }

  /** As `ifElse`, but a choice between conditions becomes `and` or `or` where it can. */
  either(when: ExprId, yes: Value, no: Value): Value {
    if (yes.form !== "bool" || no.form !== "bool") return this.ifElse(when, yes, no);
    return { id: this.choice(when, yes.id, no.id), form: "bool", range: union(yes.range, no.range) };
  }

  choice(when: ExprId, yes: ExprId, no: ExprId): ExprId {
    const { table } = this;
    const [a, b] = [table.constantOf(yes), table.constantOf(no)];
    if (yes === no) return yes;
    if (a !== undefined) return a ? table.or([when, no]) : table.and([table.not(when), no]);
    if (b !== undefined) return b ? table.or([table.not(when), yes]) : table.and([when, yes]);
    return table.apply("case", [when, yes, no]);
  }

  condition(value: Value): ExprId {
    return value.form === "bool" ? value.id : this.with("eq", value.id, this.table.constant("true"));
  }

  /** The value as the slot holds it. What the slot cannot hold occurs in no reachable state, and becomes what it can. */
  fit(value: Value, slot: Slot, origin: Origin): Value {
    if (value.id === slot.id) return slot;
    const { table } = this;
    const { form, range } = slot;
    if (form === "bool") return { id: this.condition(value), form, range };
    if (form === "int") return this.clamp(this.integer(value, origin), range.low, range.high);
    const id = this.mixed(value);
    if (includes(range, value.range) || slot.domain.kind !== "enum") return { id, form, range };
    const members = slot.domain.values.map((member) => table.constant(member));
    return { id: table.apply("case", [this.with("in", id, table.apply("set", members)), id, members[0]]), form, range };
  }

  clamp(value: Value, low: number, high: number): Value {
    if (value.form !== "int") return value;
    let { id } = value;
    if (value.range.high > high) id = this.with("min", id, this.table.constant(high));
    if (value.range.low < low) id = this.with("max", id, this.table.constant(low));
    const within = (bound: number): number => Math.max(low, Math.min(high, bound));
    return { id, form: "int", range: between(within(value.range.low), within(value.range.high)) };
  }

  private settled(value: Value): Value {
    return sizeOf(value.range) === 1 ? this.constant(firstOf(value.range)) : value;
  }

  private mixed({ id, form }: Value): ExprId {
    return form === "bool"
      ? this.table.apply("case", [id, this.table.constant("true"), this.table.constant("false")])
      : id;
  }

  private integer(value: Value, origin: Origin): Value {
    if (value.form === "int") return value;
    const numbers = value.form === "mixed" ? this.integersIn(value.range, origin, origin.text) : [];
    const arms = numbers
      .map((number) => this.constant(number))
      .map((each) => [this.with("eq", value.id, each.id), each] as const);
    return arms.length > 0 ? this.cases(arms) : this.constant(0);
  }

  private integersIn(range: Range, origin: Origin, name: string): number[] {
    const length = Math.max(0, range.high - range.low + 1);
    if (length <= MOST_LISTED) return Array.from({ length }, (_, at) => range.low + at);
    refuse(
      origin,
      `${name} mixes over ${MOST_LISTED} integers with other values. Use a number, such as -1, for "none".`,
    );
  }

  private with(op: Operator, a: ExprId, b: ExprId): ExprId {
    return this.table.apply(op, [a, b]);
  }

  private operate(op: Operation, operands: readonly Value[], origin: Origin): ExprId {
    const { table } = this;
    const truths = (): ExprId[] => operands.map((operand) => this.condition(operand));
    if (op === "not" || op === "and" || op === "or" || op === "count") return table.apply(op, truths());
    if (op === "eq") return this.equality(operands[0], operands[1]);
    const [a, b] = operands.map((operand) => this.integer(operand, origin));
    switch (op) {
      case "integer":
      case "select":
        return a.id;
      case "trunc":
      case "mod":
        return this.with(op === "mod" ? op : "div", a.id, this.divisor(b));
      case "floor":
        return this.floor(a, b);
      case "pow":
        return this.power(a, b, origin);
      case "&":
      case "|":
      case "^":
        return this.bitwise.combine(op, this.tight(a), this.tight(b));
      case "<<":
      case ">>":
      case ">>>":
        return this.bitwise.shift(op, this.tight(a), this.tight(b));
      default:
        return this.with(op, a.id, b.id);
    }
  }

  private equality(a: Value, b: Value): ExprId {
    if (a.form !== "bool" || b.form !== "bool") return this.with("eq", this.mixed(a), this.mixed(b));
    const [open, other] = this.table.constantOf(a.id) === undefined ? [a, b] : [b, a];
    const truth = this.table.constantOf(other.id);
    return truth === undefined ? this.with("eq", a.id, b.id) : truth ? open.id : this.table.not(open.id);
  }

  /** A zero divisor has been caught before, so here it may be anything else. */
  private divisor({ id }: Value): ExprId {
    const { table } = this;
    const { low, high } = this.bounds.of(id);
    return low > 0 || high < 0
      ? id
      : table.apply("case", [this.with("eq", id, table.constant(0)), table.constant(1), id]);
  }

  private floor(a: Value, b: Value): ExprId {
    const { table } = this;
    const [divisor, zero] = [this.divisor(b), table.constant(0)];
    const quotient = this.with("div", a.id, divisor);
    if (a.range.low >= 0 && b.range.low >= 0) return quotient;
    const rest = this.with("mod", a.id, divisor);
    const below = (x: ExprId, y: ExprId): ExprId => this.with("lt", x, y);
    const isRoundedUp = this.choice(below(divisor, zero), below(zero, rest), below(rest, zero));
    return this.with("sub", quotient, table.apply("count", [isRoundedUp]));
  }

  private power(base: Value, exponent: Value, origin: Origin): ExprId {
    const { table } = this;
    const arms: [ExprId, Value][] = [];
    let product = table.constant(1);
    const { low, high } = clip(exponent.range, 0, Infinity);
    if (high > MOST_LISTED) refuse(origin, `the exponent in ${origin.text} may be as large as ${high}.`);
    for (let times = 0; times <= high; times++) {
      if (times >= low) arms.push([this.with("eq", exponent.id, table.constant(times)), { ...base, id: product }]);
      product = times === 0 ? base.id : this.with("mul", product, base.id);
    }
    return arms.length > 0 ? this.cases(arms).id : product;
  }

  /** Bitwise operators are spelt out for as many bits as their operands seem to have. */
  private tight({ id, range }: Value): ExprId {
    const { low, high } = this.bounds.of(id);
    if (high - low < 4 * sizeOf(range)) return id;
    return this.clamp({ id, form: "int", range: between(low, high) }, range.low, range.high).id;
  }
}
