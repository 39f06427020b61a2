import { asInvariant, compound, holds } from "../../model/formulas";
import { DEFAULT_FAIRNESS, leadsToFormula } from "../../model/temporal";
import type { Fairness, Formula, Model, Strength } from "../../model/types";
import { didYouMean } from "../../support/suggest";
import { checkArity, strict } from "./arity";
import { checkChoice, checkOptions, fail } from "./draft";
import { extend, type ModelNames, addProperty, type Condition, type Extension } from "./extend";
import { show } from "./operands";
import { readFormula } from "./temporal-operators";
import type { Claim, CtlOperators, FairnessOptions, LtlOperators } from "./temporal-types";

type Define<Operators> = (v: ModelNames, operators: Operators) => Claim;

/**
 * A copy of the model with the property that whenever `trigger` holds, `response` holds then or later.
 *
 * @example withLeadsTo(model, "p1 is served", (v) => v.p1.l.eq(1), (v) => v.p1.l.eq(2));
 */
export function withLeadsTo(...args: [model: Model, name: string, trigger: Condition, response: Condition]): Model {
  checkArity("withLeadsTo", 4, args);
  const [model, name, trigger, response] = args;
  return addProperty(model, "property", name, (it) => {
    const formula = leadsToFormula(it.addCondition(it.where, it.read(trigger)), it.readClaim(response));
    return { name, kind: "ltl", formula };
  });
}

/**
 * A copy of the model with the question whether a state can ever be reached. It passes with a witness if one can.
 *
 * @example withReachable(model, "both wait", (v) => v.p1.l.eq(1).and(v.p2.l.eq(1)));
 */
export const withReachable = strict("withReachable", (model: Model, name: string, condition: Condition): Model => {
  const formula = (it: Extension): Formula => compound("EF", holds(it.readClaim(condition)));
  return addProperty(model, "property", name, (it) => ({ name, kind: "ctl", formula: formula(it), initially: "some" }));
});

/**
 * A copy of the model with an LTL formula, which must hold on every fair path.
 *
 * @example withLtl(model, "freed again and again", (v, { G, F }) => G(F(v.x)));
 */
export const withLtl = strict("withLtl", (model: Model, name: string, formula: Define<LtlOperators>): Model =>
  addFormula("ltl", model, name, formula),
);

/**
 * A copy of the model with a CTL formula, which must hold in every initial state that lies on a fair path.
 *
 * @example withCtl(model, "can always be freed", (v, { AG, EF }) => AG(EF(v.x)));
 */
export const withCtl = strict("withCtl", (model: Model, name: string, formula: Define<CtlOperators>): Model =>
  addFormula("ctl", model, name, formula),
);

/**
 * A copy of the model whose temporal properties assume other fairness. A word alone is that of each process.
 *
 * @example withFairness(model, { steps: { request: "strong" } });
 */
export const withFairness = strict("withFairness", (model: Model, fairness: Strength | FairnessOptions): Model =>
  extend(model, "fairness", (it) => ({ fairness: readFairness(it, fairness) })),
);

function addFormula(kind: "ltl" | "ctl", model: Model, name: string, define: unknown): Model {
  return addProperty(model, "property", name, (it) => {
    const formula = readFormula(it, kind, define);
    const condition = asInvariant(it.table, kind, formula);
    return condition === undefined ? { name, kind, formula } : { name, condition, onFairPaths: kind };
  });
}

function readFairness(it: Extension, given: unknown): Fairness {
  const { model, where } = it;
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
  const condition = (define: unknown): Formula => readFormula(it, "step", define);
  const pair = (both: unknown): [Formula, Formula] =>
    listOf("each entry of compassion is a pair of functions", both, 2).map(condition) as [Formula, Formula];
  return {
    ...before,
    processes,
    deadEnds,
    ...(steps !== undefined && { steps: fairSteps(model, steps) }),
    ...(justice !== undefined && { justice: listOf("justice is a list of functions", justice).map(condition) }),
    ...(compassion !== undefined && { compassion: listOf("compassion is a list of pairs", compassion).map(pair) }),
  };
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
