import { ModelError } from "../../support/errors";
import { withOwners } from "../../passes/owners";
import { withoutUnusedNodes } from "../../model/roots";
import type { Model, Variable } from "../../model/types";
import { Behaviour } from "./behaviour";
import { Evaluator } from "./evaluator";
import { INPUT, NEXT, RUNNING } from "./graph";
import { Hierarchy } from "./hierarchy";
import { parseText, type Parsed } from "./parse";
import type { Source } from "./source";
import { Specifications } from "./specifications";
import { processesOf } from "./steps";
import type { Dialect } from "./syntax";

const OLD_BOOLEANS = "0 and 1 are used as booleans, as before NuSMV 2.5; they are read as FALSE and TRUE";
const OLD_MOD = '"mod" is read as before NuSMV 2.5, binding less tightly than "+" and "-"; parentheses would settle it';
const OVERFLOW =
  "this could overflow 32 bits; tmmc computes exactly, but NuSMV wraps around and may give another verdict";

export function readModel(source: Source, name: string): Model {
  try {
    return readInEitherDialect(source, name);
  } catch (error) {
    // Kinds of nesting that are each within their limit can still add up.
    const isOverflow = error instanceof RangeError && error.message.includes("call stack");
    throw isOverflow ? source.error(0, "the model is nested too deeply") : error;
  }
}

/** Reads a text as today's SMV, and again with the old precedence of `mod` if it proves old and that matters. */
function readInEitherDialect(source: Source, name: string): Model {
  const dialect: Dialect = { looseMod: false };
  const parsed = parseText(source, dialect);
  const evaluator = new Evaluator(source);
  const needsOldMod = (): boolean => evaluator.integerAsBoolean !== undefined && dialect.ambiguousMod !== undefined;
  try {
    const model = elaborate(parsed, evaluator, name);
    if (!needsOldMod()) return model;
  } catch (error) {
    if (!(error instanceof ModelError) || !needsOldMod()) throw error;
  }
  const model = elaborate(parseText(source, { looseMod: true }), new Evaluator(source), name);
  return { ...model, warnings: [...model.warnings, source.warning(dialect.ambiguousMod!, OLD_MOD)] };
}

function elaborate({ modules, given }: Parsed, evaluator: Evaluator, name: string): Model {
  const { graph, source } = evaluator;
  const hierarchy = new Hierarchy(modules, evaluator);
  const definitions = hierarchy.defines.flatMap((define) => {
    const value = evaluator.force(define);
    const isOverState = value.kind === "term" && !value.isSet && !graph.has(value.id, NEXT | INPUT | RUNNING);
    return isOverState ? { name: define.name, value: value.id } : [];
  });
  const behaviour = new Behaviour(hierarchy, evaluator);
  const { INIT, INVAR, TRANS } = behaviour.constraints;

  const variables = hierarchy.variables.map(({ name, path, domain }, variable): Variable => {
    const init = behaviour.init.get(variable) ?? behaviour.always.get(variable);
    return { name, ...(path && { path }), domain, ...(init && { init: init.id, place: source.place(init.at) }) };
  });
  const processes = processesOf(hierarchy, behaviour, evaluator);
  const mayDeadEnd = TRANS.length + INVAR.length > 0;
  const specifications = new Specifications(hierarchy.instances, evaluator, mayDeadEnd);
  for (const { text, condition } of given) specifications.addGiven(text, condition, hierarchy.instances[0].scope);

  const model: Model = {
    format: "tmmc-model",
    version: 1,
    name,
    expressions: graph.nodes,
    variables,
    inputs: hierarchy.inputs,
    initial: [...INIT, ...INVAR].map(({ id }) => id),
    processes,
    ...specifications.properties,
    warnings: warningsOf(evaluator),
    definitions,
  };
  const declaredIn = hierarchy.variables.map(({ process }) => process);
  const owned = withOwners(model, declaredIn);
  return withoutUnusedNodes({ ...owned, ...specifications.former.hashOf(owned) });
}

function warningsOf({ source, integerAsBoolean, booleanAsInteger, beyond32Bits }: Evaluator): string[] {
  if (integerAsBoolean === undefined && booleanAsInteger) throw booleanAsInteger;
  const warn = (at: number | undefined, reason: string): string[] =>
    at === undefined ? [] : [source.warning(at, reason)];
  return [...warn(integerAsBoolean, OLD_BOOLEANS), ...warn(beyond32Bits, OVERFLOW)];
}
