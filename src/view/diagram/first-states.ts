import { withinSeconds } from "../../support/time-limit";
import { formatRow, type StateGraph } from "../../explore/state-graph";
import { evaluate, type Valuation } from "../../model/interpreter";
import { initialStates, successors } from "../../model/successors";
import type { Model, Value } from "../../model/types";

/** A state graph, with what only a whole model can tell. */
export interface Explored extends Omit<StateGraph, "total"> {
  /** Unknown when exploration stopped early. */
  readonly total?: string;
  /** The states that break an invariant. */
  readonly bad?: ReadonlySet<number>;
  /** The states with successors that are left out. */
  readonly open?: ReadonlySet<number>;
}

/** Free inputs can give a state any number of steps, so once some are known to be missing the search soon stops. */
const STEPS_OF_AN_OPEN_STATE = 100;

/**
 * The first `limit` reachable states, breadth first. The interpreter meets INIT and TRANS constraints by trying
 * every value, which can take for ever and cannot be foreseen; hence the time limit.
 */
export function firstStates(model: Model, limit: number, seconds = 10): Explored {
  const advice = "It tries values one by one, and suits small models; states(model) counts a large one's states.";
  return withinSeconds(seconds, `drawStates gave up on ${model.name} after ${seconds} s. ${advice}`, () =>
    search(model, limit),
  );
}

function search(model: Model, limit: number): Explored {
  const states: Valuation[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (state: Valuation): number | undefined => {
    const key = JSON.stringify(state);
    if (!numbers.has(key) && states.length < limit) numbers.set(key, states.push(state) - 1);
    return numbers.get(key);
  };

  let complete = true;
  for (const state of initialStates(model)) {
    complete = numberOf(state) !== undefined;
    if (!complete) break;
  }
  const initial = states.length;
  const edges: StateGraph["edges"][number][] = [];
  const open = new Set<number>();
  for (let from = 0; from < states.length; from++) {
    let steps = 0;
    for (const { process, step, state } of successors(model, states[from])) {
      const to = numberOf(state);
      const label = process.steps.length > 1 ? `${process.name}.${step.name}` : process.name;
      if (to === undefined) open.add(from);
      else edges.push({ from, to, label, environment: false });
      if (++steps > STEPS_OF_AN_OPEN_STATE && open.has(from)) break;
    }
  }

  const columns = model.variables
    .map(({ name, owner }, index) => ({ name, index, isLocal: owner !== undefined }))
    .sort((a, b) => Number(a.isLocal) - Number(b.isLocal));
  const values = (state: Valuation): Value[] => columns.map(({ index }) => state[index]);
  const breaks = (state: Valuation): boolean =>
    model.invariants.some(({ condition }) => !evaluate(model, condition, { state }));
  return {
    format: "tmmc-state-graph",
    name: model.name,
    columns: columns.map(({ name }) => name),
    globals: columns.filter(({ isLocal }) => !isLocal).length,
    total: complete && open.size === 0 ? String(states.length) : undefined,
    states: states.map((state, i) => ({ label: formatRow(columns, values(state)), initial: i < initial })),
    edges,
    bad: new Set(states.flatMap((state, i) => (breaks(state) ? [i] : []))),
    open,
  };
}
