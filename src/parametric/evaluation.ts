// What a term may be worth, seen through a window on a few threads. Whatever the other threads hold, the true value is
// among the possible ones, provided that the window has the witnesses that fragment.ts counts.
import { type Edge, FALSE, TRUE } from "../bdd/edge";
import { calculate, type ArithmeticOperator } from "../model/arithmetic";
import type { Threads } from "../passes/instance";
import { Outside, type ProtocolVariable, type ProtocolTerm } from "../model/protocol";
import type { Place } from "../model/types";
import { remembered } from "../support/remembered";
import { upTo } from "./cubes";
import type { Fragment } from "./fragment";
import { type Abstract, type Slots, Spot } from "./slots";

const MOST_PAIRS = 20_000;
const MOST_STEPS = 1000;

/** Each value, and the states in which the term may have it. These can overlap. */
export type Possible = ReadonlyMap<Abstract, Edge>;

type Valuer = (term: ProtocolTerm) => Possible;
type Operation = { readonly args: readonly ProtocolTerm[]; readonly place?: Place };

export interface Extent {
  /** How many threads the window shows. */
  readonly size: number;
  /** There are no others. */
  readonly closed: boolean;
}

const certainly = (value: Abstract): Possible => new Map([[value, TRUE]]);
const truth = (yes: Edge, no: Edge): Possible => new Map<Abstract, Edge>().set(true, yes).set(false, no);
export const where = (possible: Possible, value: Abstract): Edge => possible.get(value) ?? FALSE;
const hasSpots = (possible: Possible): boolean => [...possible.keys()].some((value) => value instanceof Spot);

/** The evaluation of one rule for one choice of its parameters. */
export class Evaluation {
  private readonly known = new Map<string, Possible>();
  private readonly choices = new Map<string, number | undefined>();

  constructor(
    private readonly slots: Slots,
    private readonly fragment: Fragment,
    private readonly extent: Extent,
    /** The keys of the terms whose threads the window is sure to show. */
    private readonly shown: ReadonlySet<number>,
  ) {}

  /** With `witnessed`, the window holds a witness for each `some` that is true and lies under no false one. */
  of(term: ProtocolTerm, threads: Threads, witnessed = false): Possible {
    const { key, quantified } = this.fragment.factsOf(term);
    const name = `${this.nameOf(term, threads)} ${quantified && witnessed}`;
    return remembered(this.known, name, () => {
      const possible = this.compute(term, threads, witnessed);
      if (!this.shown.has(key)) return possible;
      return new Map([...possible].filter(([value]) => !(value instanceof Spot && value.isGap)));
    });
  }

  /** The values that a term may give to a variable. */
  assigned(term: ProtocolTerm, threads: Threads, variable: ProtocolVariable): Possible {
    if (term.op === "any") return this.anyOf(variable);
    const of = (arg: ProtocolTerm): Possible => this.of(arg, threads);
    if (term.op === "case") return this.cases(term.args, of, (arg) => this.assigned(arg, threads, variable));
    return variable.domain.kind === "id" ? this.asIds(of(term)) : of(term);
  }

  private nameOf(term: ProtocolTerm, threads: Threads): string {
    const { key, free } = this.fragment.factsOf(term);
    return `${key} ${free.map((name) => threads[name])}`;
  }

  private compute(term: ProtocolTerm, threads: Threads, witnessed: boolean): Possible {
    const { bdd } = this.slots;
    const of = (arg: ProtocolTerm): Possible => this.of(arg, threads, witnessed);
    switch (term.op) {
      case "const":
        return certainly(term.value);
      case "size":
        return certainly(Spot.END);
      case "bound":
        return certainly(Spot.thread(threads[term.name]));
      case "read":
        return this.read(this.fragment.variable(term.variable), term.args.map(of), []);
      case "some": {
        const each = (value: boolean, inner: boolean): Edge[] =>
          upTo(this.extent.size).map((slot) =>
            where(this.of(term.args[0], { ...threads, [term.name]: slot }, inner), value),
          );
        const yes = witnessed || this.extent.closed ? bdd.any(each(true, witnessed)) : TRUE;
        return truth(yes, bdd.all(each(false, false)));
      }
      case "not":
        return truth(where(of(term.args[0]), false), where(of(term.args[0]), true));
      case "and":
      case "or": {
        const [yes, no] = [true, false].map((value) => term.args.map((arg) => where(of(arg), value)));
        return term.op === "and" ? truth(bdd.all(yes), bdd.any(no)) : truth(bdd.any(yes), bdd.all(no));
      }
      case "case":
        return this.cases(term.args, of, of);
      case "eq":
        return this.compare(of(term.args[0]), of(term.args[1]), (sign) => sign === 0);
      case "lt":
        return this.less(of(term.args[0]), of(term.args[1]), true);
      case "le":
        return this.less(of(term.args[1]), of(term.args[0]), false);
      case "any":
      case "set":
      case "tally":
        throw new Outside(
          "a count of threads is used other than in a comparison with a small number",
          "place" in term ? term.place : undefined,
        );
      default:
        return this.arithmetic(term.op, term, term.args.map(of), this.nameOf(term.args[0], threads));
    }
  }

  /** Applies `next` to each value, and gathers what comes out. */
  private flatMap(possible: Possible, next: (value: Abstract) => Iterable<[Abstract, Edge]>): Possible {
    const { bdd } = this.slots;
    const result = new Map<Abstract, Edge>();
    for (const [value, states] of possible) {
      if (states === FALSE) continue;
      for (const [made, when] of next(value)) result.set(made, bdd.or(where(result, made), bdd.and(states, when)));
    }
    return result;
  }

  private cases(args: readonly ProtocolTerm[], test: Valuer, result: Valuer): Possible {
    if (args.length === 1) return result(args[0]);
    return this.flatMap(test(args[0]), (holds) => (holds ? result(args[1]) : this.cases(args.slice(2), test, result)));
  }

  private anyOf(variable: ProtocolVariable): Possible {
    return new Map(this.slots.valuesOf(variable, this.extent.size, this.extent.closed).map((value) => [value, TRUE]));
  }

  private read(variable: ProtocolVariable, [first, ...rest]: Possible[], index: number[]): Possible {
    if (!first) {
      const values = [...this.anyOf(variable).keys()];
      return new Map(values.map((value) => [value, this.slots.holds(variable, index, value, this.extent.size)]));
    }
    return this.flatMap(this.asIds(first), (id) =>
      id instanceof Spot && id.slot !== undefined
        ? this.read(variable, rest, [...index, id.slot])
        : this.anyOf(variable),
    );
  }

  /** Whether `left < right` is `wanted`. No id is below 0, wherever thread 0 may be. */
  private less(left: Possible, right: Possible, wanted: boolean): Possible {
    if (right.size > 1 || !right.has(0)) return this.compare(left, right, (sign) => sign < 0 === wanted);
    return this.flatMap(left, (value) => certainly(this.signs(value instanceof Spot ? 0 : value, 0)[0] < 0 === wanted));
  }

  private compare(left: Possible, right: Possible, test: (sign: number) => boolean): Possible {
    const [a, b] = hasSpots(left) || hasSpots(right) ? [this.asIds(left), this.asIds(right)] : [left, right];
    return this.flatMap(a, (x) => this.flatMap(b, (y) => this.signs(x, y).map((sign) => [test(sign), TRUE])));
  }

  /** How two values may compare. Symbols lie below numbers, and both below ids. */
  private signs(a: Abstract, b: Abstract): number[] {
    if (!(a instanceof Spot) || !(b instanceof Spot)) {
      if (a === b) return [0];
      const level = (value: Abstract): number => (value instanceof Spot ? 2 : Number(typeof value === "number"));
      return [level(a) - level(b) || (a < b ? -1 : 1)];
    }
    if (a === b) return a.rank % 2 === 1 ? [0] : [-1, 0, 1];
    return this.slots.ordered || Math.max(a.rank, b.rank) >= Spot.END.rank ? [a.rank - b.rank] : [-1, 1];
  }

  private arithmetic(op: ArithmeticOperator, { args, place }: Operation, values: Possible[], name: string): Possible {
    const [left, right] = values;
    const outside = (what: string): Outside => new Outside(what, place);
    if (hasSpots(left) || hasSpots(right)) {
      if (op === "add" && args[1].op === "const") return this.shifted(left, Number(args[1].value), name);
      if (op === "mod" && args[1].op === "size") return this.wrapped(left);
      throw outside("there is arithmetic on a thread's id or on n, other than adding a constant");
    }
    if (left.size * right.size > MOST_PAIRS) throw outside("there is arithmetic on numbers with wide ranges");
    // What a program would make of a symbol or a zero divisor is one of its errors, so any value will do.
    const result = (a: Abstract, b: Abstract): number =>
      typeof a === "number" && typeof b === "number" ? Number(calculate(op, a, b) ?? 0) : 0;
    return this.flatMap(left, (a) => this.flatMap(right, (b) => certainly(result(a, b))));
  }

  /** Finds the places of numbers that are not negative. */
  private asIds(possible: Possible): Possible {
    return this.flatMap(possible, (value) =>
      typeof value === "number" && value >= 0 ? this.shifted(this.first(), value, "zero") : certainly(value),
    );
  }

  private spots(): Spot[] {
    return this.slots.spots(this.extent.size, this.extent.closed);
  }

  private first(): Possible {
    const spots = this.spots();
    return this.choose("zero", this.slots.ordered ? spots.filter(({ rank }) => rank <= 1) : spots);
  }

  /** The remainder on division by N. */
  private wrapped(possible: Possible): Possible {
    const anything = new Map(this.spots().map((spot) => [spot as Abstract, TRUE]));
    return this.flatMap(this.asIds(possible), (value) => {
      if (typeof value === "number")
        return [...upTo(-value).map((less): [Abstract, Edge] => [-1 - less, TRUE]), ...anything];
      if (value === Spot.END) return this.first();
      return value === Spot.BEYOND ? anything : certainly(value);
    });
  }

  private shifted(start: Possible, amount: number, name: string): Possible {
    const direction = Math.sign(amount);
    if (Math.abs(amount) > MOST_STEPS) throw new Outside(`a thread's id or n meets a number above ${MOST_STEPS}`);
    let possible = start;
    for (let done = 1; done <= Math.abs(amount); done++) {
      possible = this.flatMap(possible, (value) =>
        value instanceof Spot
          ? this.choose(`${name} ${done * direction}`, this.neighbours(value, direction))
          : certainly(typeof value === "number" ? value + direction : value),
      );
    }
    return possible;
  }

  /** Where the next id up or down may lie. */
  private neighbours(spot: Spot, direction: number): Abstract[] {
    const line = [-1, ...this.spots(), Spot.END, Spot.BEYOND];
    if (!this.slots.ordered) return line;
    const onwards = direction > 0 ? line.slice(line.indexOf(spot)) : line.slice(0, line.indexOf(spot) + 1).reverse();
    const [, next, afterNext] = onwards;
    // A gap may hold several threads, or none.
    const stays = spot.rank % 2 === 0 ? [spot] : [];
    const past = next instanceof Spot && next.isGap ? [afterNext] : [];
    return [...stays, ...(next === undefined ? [] : [next]), ...past];
  }

  /** One of the options. Of two, it is the same one wherever the name is the same, for as long as there are bits. */
  private choose(name: string, options: readonly Abstract[]): Possible {
    const { bdd, choiceBits } = this.slots;
    if (options.length === 2 && !this.choices.has(name)) this.choices.set(name, choiceBits[this.choices.size]);
    const bit = options.length === 2 ? this.choices.get(name) : undefined;
    return new Map(options.map((option, at) => [option, bit === undefined ? TRUE : bdd.variable(bit) ^ at]));
  }
}
