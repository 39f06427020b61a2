import { asInvariant, compound, holds } from "../../model/formulas";
import { DEFAULT_FAIRNESS, leadsToFormula } from "../../model/temporal";
import type { Fairness, Formula, Model, Strength, TemporalProperty } from "../../model/types";
import { didYouMean } from "../../support/suggest";
import { checkArity } from "./arity";
import { checkChoice, checkOptions, type Draft, fail } from "./draft";
import type { BoolExpr } from "./expression-types";
import { checkNewProperty, extend, type ModelNames, oneMore, type Read } from "./extend";
import { show } from "./operands";
import { readFormula } from "./temporal-operators";
import type { Claim, CtlOperators, FairnessOptions, LtlOperators } from "./temporal-types";

type Condition = (v: ModelNames) => BoolExpr;

/**
 * A copy of the model with the property that whenever `trigger` holds, `response` holds then or later.
 *
 * @example withLeadsTo(model, "p1 is served", (v) => v.p1.l.eq(1), (v) => v.p1.l.eq(2));
 */
export function withLeadsTo(...args: [model: Model, name: string, trigger: Condition, response: Condition]): Model {
  checkArity("withLeadsTo", 4, args);
  const [model, name, trigger, response] = args;
  return addProperty(model, name, (draft, read, where) => {
    const formula = leadsToFormula(draft.addCondition(where, read(trigger)), draft.addClaim(where, read(response)));
    return { name, kind: "ltl", formula };
  });
}

/**
 * A copy of the model with the question whether a state can ever be reached. It passes with a witness if one can.
 *
 * @example withReachable(model, "both wait", (v) => v.p1.l.eq(1).and(v.p2.l.eq(1)));
 */
export function withReachable(...args: [model: Model, name: string, condition: Condition]): Model {
  checkArity("withReachable", 3, args);
  const [model, name, condition] = args;
  return addProperty(model, name, (draft, read, where) => {
    const formula = compound("EF", holds(draft.addClaim(where, read(condition))));
    return { name, kind: "ctl", formula, initially: "some" };
  });
}

/**
 * A copy of the model with an LTL formula, which must hold on every fair path.
 *
 * @example withLtl(model, "freed again and again", (v, { G, F }) => G(F(v.x)));
 */
export function withLtl(
  ...args: [model: Model, name: string, formula: (v: ModelNames, operators: LtlOperators) => Claim]
): Model {
  checkArity("withLtl", 3, args);
  return addFormula("ltl", args[0], args[1], args[2]);
}

/**
 * A copy of the model with a CTL formula, which must hold in every initial state that lies on a fair path.
 *
 * @example withCtl(model, "can always be freed", (v, { AG, EF }) => AG(EF(v.x)));
 */
export function withCtl(
  ...args: [model: Model, name: string, formula: (v: ModelNames, operators: CtlOperators) => Claim]
): Model {
  checkArity("withCtl", 3, args);
  return addFormula("ctl", args[0], args[1], args[2]);
}

/**
 * A copy of the model whose temporal properties assume other fairness. A word alone is that of each process.
 *
 * @example withFairness(model, { steps: { request: "strong" } });
 */
export function withFairness(...args: [model: Model, fairness: Strength | FairnessOptions]): Model {
  checkArity("withFairness", 2, args);
  const [model, given] = args;
  const where = "fairness";
  return extend(model, where, (draft, read, model) => {
    const keys = ["processes", "steps", "justice", "compassion", "deadEnds"];
    const options = checkOptions(where, typeof given === "string" ? { processes: given } : given, keys);
    const before = model.fairness ?? DEFAULT_FAIRNESS;
    const { processes = before.processes, deadEnds = before.deadEnds, steps, justice, compassion } = options;
    checkChoice(where, processes, ["weak", "strong", "none"]);
    checkChoice(`${where}, deadEnds`, deadEnds, ["stay", "discard"]);
    const listOf = (what: string, list: unknown, length?: number): unknown[] =>
      Array.isArray(list) && list.length === (length ?? list.length)
        ? list
        : fail(where, `${what}, but got ${show(list)}.`);
    const condition = (define: unknown): Formula => readFormula(model, draft, read, where, "step", define);
    const pair = (both: unknown): [Formula, Formula] =>
      listOf("each entry of compassion is a pair of functions", both, 2).map(condition) as [Formula, Formula];
    const fairness: Fairness = {
      ...before,
      processes,
      deadEnds,
      ...(steps !== undefined && { steps: fairSteps(model, steps) }),
      ...(justice !== undefined && { justice: listOf("justice is a list of functions", justice).map(condition) }),
      ...(compassion !== undefined && { compassion: listOf("compassion is a list of pairs", compassion).map(pair) }),
    };
    return { fairness };
  });
}

function addProperty(
  model: Model,
  name: string,
  make: (draft: Draft, read: Read, where: string, model: Model) => TemporalProperty,
): Model {
  checkNewProperty(model, "property", name);
  const where = `property ${name}`;
  return extend(model, where, (draft, read, model) => {
    const property = make(draft, read, where, model);
    const isFormula = (property.kind === "ltl" || property.kind === "ctl") && !property.initially;
    const condition = isFormula ? asInvariant(draft.table, property.kind, property.formula) : undefined;
    if (!isFormula || condition === undefined) return { temporal: [...(model.temporal ?? []), property] };
    return oneMore(model, { name, condition, onFairPaths: property.kind });
  });
}

function addFormula(kind: "ltl" | "ctl", model: Model, name: string, define: unknown): Model {
  return addProperty(model, name, (draft, read, where, model) => ({
    name,
    kind,
    formula: readFormula(model, draft, read, where, kind, define),
  }));
}

function fairSteps({ processes }: Model, given: unknown): Fairness["steps"] {
  const where = "fairness, steps";
  if (Object.prototype.toString.call(given) !== "[object Object]")
    fail(where, `expected names with a strength each, as in { "p1.request": "strong" }, but got ${show(given)}.`);
  const all = processes.flatMap(({ name: owner, steps }, process) =>
    steps.map(({ name }, step) => ({ process, step, names: [`${owner}.${name}`, name] })),
  );
  const known = all.flatMap(({ names }) => names);
  return Object.entries(given as object).flatMap(([name, strength]: [string, unknown]) => {
    checkChoice(where, strength, ["weak", "strong"]);
    const named = all.filter(({ names }) => names.includes(name));
    if (named.length === 0) fail(where, `the model has no step ${name}.${didYouMean(name, known)}`);
    return named.map(({ process, step }) => ({ process, step, strength }));
  });
}
