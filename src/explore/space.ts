import { type Edge, FALSE, not } from "../bdd/edge";
import { Handles } from "../bdd/handles";
import { Manager } from "../bdd/manager";
import { check } from "../engines/check";
import { describePredicate } from "../engines/refinement/strategies";
import { fitOrder } from "../model/order-file";
import { guardFaults } from "../passes/fault-free";
import { InputError, LimitError } from "../support/errors";
import { positionOf, valueAt } from "../model/domain";
import type { Domain, Model, State, Value } from "../model/types";
import { Auxiliaries, type Exposed } from "../symbolic/augmented";
import { hasBit, Time } from "../symbolic/encoding";
import { SymbolicSystem } from "../symbolic/system";
import { formatRow } from "./state-graph";

/** A variable of a set of states: one of the model's, or an auxiliary one. */
export interface Column {
  readonly name: string;
  readonly domain: Domain;
  /** Its BDD variables, the least significant first. */
  readonly bits: readonly number[];
  /** The model's variable that it is, or that it exposes a value of. */
  readonly variable: number;
  readonly exposes?: Value;
  readonly isLocal: boolean;
}

/** The diagrams that the sets and processes of one exploration share. */
export class Space {
  readonly handles: Handles;
  readonly system: SymbolicSystem;
  readonly auxiliaries: Auxiliaries;
  /** The model's variables, as declared. */
  readonly columns: readonly Column[];

  constructor(
    readonly model: Model,
    options: { readonly order?: readonly string[]; readonly memoryMb?: number },
  ) {
    const bdd = new Manager({ memoryMb: options.memoryMb, reorder: options.order === undefined });
    this.handles = new Handles(bdd);
    const safe = withoutReachableFaults(model, options.memoryMb);
    this.system = new SymbolicSystem(bdd, safe, safe.invariants, options.order && fitOrder(model, options.order).order);
    this.auxiliaries = new Auxiliaries(this.system);
    this.columns = model.variables.map(({ name, domain, owner }, variable) => {
      return { name, domain, variable, bits: this.system.encoding.variablesOf[variable], isLocal: owner !== undefined };
    });
  }

  auxiliaryColumn(predicate: Exposed): Column {
    const { variable, value, auxiliary } = predicate;
    const name = `u(${describePredicate(this.model, predicate).text})`;
    return { name, domain: { kind: "bool" }, bits: [auxiliary], variable, exposes: value, isLocal: false };
  }

  /** Without repeats, in the paper's order: globals, auxiliary variables, locals. */
  arrange(columns: readonly Column[]): Column[] {
    const { variables } = this.model;
    const keyOf = ({ variable, exposes, isLocal }: Column): number[] => [
      isLocal ? 2 : Number(exposes !== undefined),
      variables[variable].owner ?? 0,
      variable,
      exposes === undefined ? 0 : positionOf(variables[variable].domain, exposes),
    ];
    const keyed = new Map(columns.map((column) => [keyOf(column).join(), { column, key: keyOf(column) }]));
    const difference = (a: number[], b: number[]): number => a.map((part, at) => part - b[at]).find(Boolean) ?? 0;
    return [...keyed.values()].sort((a, b) => difference(a.key, b.key)).map(({ column }) => column);
  }

  /** Every state over the columns. */
  everything(columns: readonly Column[]): Edge {
    const { bdd, encoding } = this.system;
    const own = columns.filter(({ exposes }) => exposes === undefined);
    return bdd.all(own.map(({ variable }) => encoding.valid(variable, Time.Now)));
  }

  /** The set of just this state, which is empty if a value lies outside its domain. */
  encode(columns: readonly Column[], values: readonly Value[]): Edge {
    const positions = columns.map(({ domain }, at) => positionOf(domain, values[at]));
    if (positions.includes(-1)) return FALSE;
    const literalsOf = ({ bits }: Column, at: number): [number, boolean][] =>
      bits.map((variable, bit) => [variable, hasBit(positions[at], bit)]);
    return this.system.bdd.minterm(columns.flatMap(literalsOf));
  }

  /** The first states of a set, in the order of a dictionary. */
  enumerate(columns: readonly Column[], set: Edge, limit: number): Value[][] {
    const { bdd } = this.system;
    const bits = columns.flatMap((column) => [...column.bits].reverse());
    const states: Value[][] = [];
    const path: number[] = [];
    const pending = [{ depth: 0, digit: 0, rest: set }];
    const mark = bdd.mark();
    while (pending.length > 0 && states.length < limit) {
      const { depth, digit, rest } = pending.pop()!;
      if (rest === FALSE) continue;
      path[depth] = digit;
      if (depth < bits.length) {
        const bit = bdd.variable(bits[depth]);
        pending.push({ depth: depth + 1, digit: 1, rest: bdd.restrict(rest, bit) });
        pending.push({ depth: depth + 1, digit: 0, rest: bdd.restrict(rest, not(bit)) });
        continue;
      }
      let at = 1;
      const positionIn = ({ bits }: Column): number => bits.reduce((sum) => sum * 2 + path[at++], 0);
      states.push(columns.map((column) => valueAt(column.domain, positionIn(column))));
      const survivors = pending.map((entry) => entry.rest);
      bdd.release(mark, survivors);
    }
    return states;
  }

  /** A state's values by column. An auxiliary variable that is left out follows the local it exposes. */
  read(columns: readonly Column[], state: State | string): Value[] {
    if (typeof state === "string") return parseRow(columns, state);
    return columns.map(({ name, domain, variable, exposes }) => {
      if (Object.hasOwn(state, name))
        return domain.kind === "bool" ? readValue(domain, String(state[name])) : state[name];
      const local = this.model.variables[variable].name;
      if (exposes !== undefined && Object.hasOwn(state, local)) return state[local] === exposes;
      throw new InputError(`the state gives no value for ${name}`);
    });
  }
}

/** The model with its faulting steps disabled, which changes no run once `check` has found that none is reached. */
function withoutReachableFaults(model: Model, memoryMb: number | undefined): Model {
  const guarded = guardFaults(model);
  if (!guarded) return model;
  const results = check({ ...model, temporal: undefined }, { engine: "saturation", coverage: false, memoryMb });
  const stopped = results.find(({ limit }) => limit);
  if (stopped)
    throw new LimitError(stopped.limit!, `explore cannot tell whether a fault is reachable: ${stopped.reason}`);
  return guarded.model;
}

function parseRow(columns: readonly Column[], row: string): Value[] {
  const parts = row.replace(/^\s*\(|\)\s*$/g, "").split(/[,|]/);
  const texts = parts.map((part) => part.trim()).filter((part) => part !== "");
  if (texts.length !== columns.length) {
    const names = columns.map(({ name }) => name);
    throw new InputError(`${row} has ${texts.length} values, but the set is over ${formatRow(columns, names)}`);
  }
  return columns.map(({ domain }, at) => readValue(domain, texts[at]));
}

function readValue(domain: Domain, text: string): Value {
  if (domain.kind === "int") return Number(text);
  if (domain.kind === "enum") return domain.values.find((value) => String(value) === text) ?? text;
  if (text === "1" || text === "true") return true;
  return text === "0" || text === "false" ? false : text;
}
