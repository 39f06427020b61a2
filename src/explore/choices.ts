import { positionOf } from "../model/domain";
import { Evaluator, type Valuation } from "../model/evaluator";
import { ExpressionTable } from "../model/expression-table";
import { isInitial } from "../model/interpreter";
import { printDomain } from "../model/print";
import { initialStates, successors } from "../model/successors";
import type { Input, Model, State, Step, Value } from "../model/types";
import { InputError, ModelError } from "../support/errors";
import * as is from "../support/rules";
import { withinSeconds } from "../support/time-limit";

const LISTED_OUTCOMES = 16;
const SECONDS = 10;
const TOO_SLOW = `The simulator gave up after ${SECONDS} s. It meets constraints by trying values one by one.`;

/** One way to go on from a state. */
export interface Choice {
  readonly process: number;
  readonly step: Step;
  readonly inputs: Valuation;
  readonly changes: readonly (readonly [variable: number, value: Value])[];
  readonly fault?: ModelError;
  readonly hasMore?: true;
}

/** Which choices to look for. `values` are of inputs, or of variables after the step. */
interface Wish {
  readonly process?: number;
  readonly step?: string;
  readonly values?: State;
}

/** The first initial state that has the given values. */
export function firstState(model: Model, values: State): Valuation {
  checkNames(values, model.variables);
  const table = new ExpressionTable(model.expressions);
  const variables = model.variables.map((variable) =>
    Object.hasOwn(values, variable.name) ? { ...variable, init: table.constant(values[variable.name]) } : variable,
  );
  return withinSeconds(SECONDS, `${TOO_SLOW} Give more initial values, or start from a trace.`, () => {
    for (const state of initialStates({ ...model, variables, expressions: table.nodes })) {
      if (isInitial(model, state)) return state;
    }
    throw new InputError(
      `${model.name} has no initial state${Object.keys(values).length > 0 ? " with those values" : ""}.`,
    );
  });
}

export function checkNames(values: State, declared: readonly Input[]): void {
  is.record(values, "The values");
  for (const [name, value] of Object.entries(values)) {
    const { domain } = declared[is.indexNamed("variable", name, declared)];
    if (positionOf(domain, value) >= 0) continue;
    throw new InputError(`${name} cannot be ${is.show(value)}: its type is ${printDomain(domain)}.`);
  }
}

/** By process, then step. Of each step, only the first few outcomes. */
export function choicesAt(model: Model, state: Valuation, wish: Wish = {}): Choice[] {
  const guards = new Evaluator(model, { state });
  return withinSeconds(SECONDS, TOO_SLOW, () =>
    model.processes.flatMap(({ steps }, process) =>
      steps
        .filter(({ name }) => (wish.process ?? process) === process && (wish.step ?? name) === name)
        .filter(({ guard }) => guards.outcome(guard) !== false)
        .flatMap((step) => outcomesOf(model, state, process, step, wish.values ?? {})),
    ),
  );
}

function outcomesOf(model: Model, before: Valuation, process: number, step: Step, values: State): Choice[] {
  const agrees = (declared: readonly Input[], valuation: Valuation): boolean =>
    Object.keys(values).length === 0 ||
    declared.every(({ name }, at) => !Object.hasOwn(values, name) || values[name] === valuation[at]);
  const alone = { ...model, processes: [{ ...model.processes[process], steps: [step] }] };
  const found: Choice[] = [];
  try {
    for (const { inputs, state } of successors(alone, before)) {
      if (!agrees(model.inputs, inputs) || !agrees(model.variables, state)) continue;
      if (found.length === LISTED_OUTCOMES) return found.with(-1, { ...found[found.length - 1], hasMore: true });
      const changed = step.assignments.filter(({ variable }) => state[variable] !== before[variable]);
      found.push({ process, step, inputs, changes: changed.map(({ variable }) => [variable, state[variable]]) });
    }
  } catch (fault) {
    if (!(fault instanceof ModelError)) throw fault;
    found.push({ process, step, inputs: [], changes: [], fault });
  }
  return found;
}
