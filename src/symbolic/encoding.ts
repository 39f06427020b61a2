import { type Edge, FALSE, not, TRUE } from "../bdd/edge";
import type { Literal, Manager } from "../bdd/manager";
import { domainSize, positionOf, valueAt } from "../model/domain";
import type { Domain, Model, Value } from "../model/types";
import { type Slot, type SlotBit, slotsOf } from "./slots";

/** Added to a BDD variable, to speak of the state before or after a step. */
export const enum Time {
  Now = 0,
  Next = 1,
}

/** A model's variables and inputs as bits: each holds its value's position in its domain, in binary or one-hot. */
export class Encoding {
  readonly domains: readonly Domain[];
  /** Each slot's current-state BDD variables, the least significant first. */
  readonly variablesOf: readonly (readonly number[])[];
  /** The current-state BDD variables of the model's variables. */
  readonly stateVariables: readonly number[];
  private readonly oneHot: ReadonlySet<Slot>;
  private readonly validity: Edge[] = [];

  constructor(
    readonly bdd: Manager,
    readonly model: Model,
    /** What each of the manager's first bits stands for. */
    readonly bits: readonly SlotBit[],
  ) {
    this.domains = slotsOf(model).map(({ domain }) => domain);
    const variablesOf = this.domains.map((): number[] => []);
    this.oneHot = new Set(bits.flatMap(({ slot, oneHot }) => (oneHot ? slot : [])));
    bdd.addBits(bits.length);
    bits.forEach(({ slot, bit }, index) => (variablesOf[slot][bit] = index * 2));
    bits.forEach(({ slot }, index) => {
      // The bits of a symbol or a small number mean little apart.
      const isWord = this.domains[slot].kind === "int" && variablesOf[slot].length > 4;
      if (!isWord && bits[index - 1]?.slot === slot) bdd.tie(index);
    });
    this.variablesOf = variablesOf;
    this.stateVariables = variablesOf.slice(0, model.variables.length).flat();
  }

  /** The model's bits from the top of the present order down. */
  currentOrder(): SlotBit[] {
    return this.bdd.order.filter((bit) => bit < this.bits.length).map((bit) => this.bits[bit]);
  }

  isOneHot(slot: Slot): boolean {
    return this.oneHot.has(slot);
  }

  /** The slot has this value, given that it has one now; false if the value lies outside its domain. */
  is(slot: Slot, time: Time, value: Value): Edge {
    const position = positionOf(this.domains[slot], value);
    if (position < 0) return FALSE;
    if (time === Time.Now && this.isOneHot(slot)) return this.bdd.variable(this.variablesOf[slot][position]);
    return this.bdd.minterm(this.literals(slot, time, position));
  }

  /** The slot's bits stand for a value. */
  valid(slot: Slot, time: Time): Edge {
    const { bdd } = this;
    const last = domainSize(this.domains[slot]) - 1;
    const variables = this.variablesOf[slot];
    if (!this.isOneHot(slot) && last === 2 ** variables.length - 1) return TRUE;
    const exactlyOne = (): Edge => bdd.any(variables.map((_, at) => bdd.minterm(this.literals(slot, time, at))));
    const atMostLast = (): Edge =>
      variables.reduce((lower, variable, bit) => {
        const clear = not(bdd.variable(variable + time));
        return hasBit(last, bit) ? bdd.or(clear, lower) : bdd.and(clear, lower);
      }, TRUE);
    return (this.validity[slot * 2 + time] ??= bdd.keep(bdd.briefly(this.isOneHot(slot) ? exactlyOne : atMostLast)));
  }

  /** The part of `f` in which every slot that it reads has a value. */
  whereValid(f: Edge): Edge {
    if (f < 2) return f;
    const { bdd } = this;
    const read = new Set(bdd.support(f).map((variable) => this.bits[variable >> 1].slot * 2 + (variable & 1)));
    return bdd.scope(() => bdd.and(f, bdd.all([...read].map((key) => this.valid(key >> 1, key & 1)))));
  }

  /** The set that holds just this state. */
  encodeState(state: readonly Value[], time: Time = Time.Now): Edge {
    return this.bdd.minterm(
      state.flatMap((value, slot) => this.literals(slot, time, positionOf(this.domains[slot], value))),
    );
  }

  pickState(states: Edge): Value[] {
    return this.decodeState(this.bdd.pick(states), Time.Now);
  }

  /** `assignment` holds the BDD variables that are true. */
  decodeState(assignment: ReadonlySet<number>, time: Time): Value[] {
    return this.model.variables.map((_, slot) => this.decode(assignment, slot, time));
  }

  decodeInputs(assignment: ReadonlySet<number>): Value[] {
    return this.model.inputs.map((_, input) => this.decode(assignment, this.model.variables.length + input, Time.Now));
  }

  decode(assignment: ReadonlySet<number>, slot: Slot, time: Time): Value {
    const variables = this.variablesOf[slot];
    const position = variables.reduce(
      (sum, variable, bit) => sum + (assignment.has(variable + time) ? (this.isOneHot(slot) ? bit : 2 ** bit) : 0),
      0,
    );
    return valueAt(this.domains[slot], position);
  }

  countStates(states: Edge): bigint {
    return this.bdd.count(states, this.stateVariables);
  }

  private literals(slot: Slot, time: Time, position: number): Literal[] {
    return this.variablesOf[slot].map((variable, bit) => [
      variable + time,
      this.isOneHot(slot) ? bit === position : hasBit(position, bit),
    ]);
  }
}

/** Works beyond 32 bits, unlike a shift. */
export function hasBit(position: number, bit: number): boolean {
  return Math.floor(position / 2 ** bit) % 2 === 1;
}
