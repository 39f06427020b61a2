import { suspectParts } from "../../passes/fault-free";
import { isPlainlySafe } from "../../passes/plainly-safe";
import { type Simplification, type Simplified, simplify } from "../../passes/simplify";
import type { Invariant, Model, Step } from "../../model/types";
import { omit } from "../../support/collections";
import { follow } from "../../traces/follow";
import { HidingPolicy, type Restoration } from "./hidden-globals";
import { type Checker, type Report, resultsOf, verdictOnly } from "./layer";
import type { EngineOptions, PropertyResult } from "../types";
import { traitsOf } from "../traits";
import { lifted, loweredOptions, namesOf } from "./lift";
import { earlyFailures, realBugNear } from "./nearby-search";

/** An invariant that is still to be decided. */
interface Question {
  readonly invariant: Invariant;
  readonly hidden: ReadonlySet<number>;
  readonly history: readonly Restoration[];
  /** Set once nothing is left to bring back but what lies outside the cone. */
  readonly asWritten?: boolean;
}

/**
 * Decides invariants on a simpler model that has every counterexample of the real one. A `pass` carries over. A `fail`
 * does if it replays; if not, some hidden variables come back and the question is asked again.
 */
export function withSimplification(next: Checker, explicit: Checker): Checker {
  return (model, options, report) => {
    if (options.count || model.invariants.length === 0) return next(model, options, report);
    refine(next, explicit, model, options, report);
  };
}

function refine(next: Checker, explicit: Checker, model: Model, options: EngineOptions, report: Report): void {
  const policy = new HidingPolicy(model, options.abstractGlobals);
  let open: Question[] = model.invariants.map((invariant) => ({
    invariant,
    hidden: policy.atFirst(invariant),
    history: [],
  }));
  let faultsRuledOut = false;
  while (open.length > 0) ask(takeGroup());

  /** Questions share a run unless that would make one pay for the costly data of another. The cheapest go first. */
  function takeGroup(): Question[] {
    const costly = open.map(({ hidden }) => [...hidden].filter(policy.isCostly));
    const most = String(costly.reduce((a, b) => (b.length > a.length ? b : a)));
    const group = open.filter((_, at) => String(costly[at]) === most);
    open = open.filter((_, at) => String(costly[at]) !== most);
    return group;
  }

  function ask(group: readonly Question[]): void {
    const hidden = new Set([...group[0].hidden].filter((variable) => group.every((each) => each.hidden.has(variable))));
    const history = [...new Set(group.flatMap((question) => question.history))];
    const invariants = group.map(({ invariant }) => invariant);
    const questions = new Map(invariants.map((invariant) => [invariant.name, { invariant, hidden, history }]));
    const part = group.length === model.invariants.length ? model : { ...model, invariants };
    const simplified = group.some(({ asWritten }) => asWritten) ? undefined : simplify(part, planFor(hidden, options));
    if (!simplified) return next(part, options, (result) => conclude(questions.get(result.property)!, result));

    const undecided = checkDropped(simplified);
    if (undecided) return invariants.forEach(({ name }) => report({ ...undecided, property: name }));
    if (foreseesFalseAlarm(simplified, questions)) return;
    const falseAlarms: (() => void)[] = [];
    // The engine need not look again for faults in states that it does not reach.
    const faults = faultsRuledOut ? "reachable" : model.faults;
    next({ ...simplified.model, faults }, loweredOptions(model, simplified, options), (found) => {
      const question = questions.get(found.property)!;
      const result = lifted(model, simplified, hidden.size, found);
      if (result.verdict === "unknown" && hidden.size > 0) return retry(question, policy.afterUnknown(hidden));
      if (!result.trace) return conclude(question, result);
      const followed = follow(model, result.trace, question.invariant, simplified.absent);
      if (!("culprits" in followed)) return conclude(question, { ...result, trace: followed });
      falseAlarms.push(() =>
        afterFalseAlarm(question, result, policy.afterDivergence(hidden, result.trace!, followed)),
      );
    });
    for (const settle of falseAlarms) settle();
  }

  /** Most cheap globals come back, and a few processes show that for far less than a run of the engine on all. */
  function foreseesFalseAlarm(simplified: Simplified, questions: ReadonlyMap<string, Question>): boolean {
    const [{ hidden }] = questions.values();
    if ([...hidden].every(policy.isCostly)) return false;
    for (const { property, trace } of earlyFailures(explicit, simplified.model, options)) {
      const followed = follow(model, trace!, questions.get(property)!.invariant, simplified.absent);
      const restoration = "culprits" in followed && policy.afterDivergence(hidden, trace!, followed);
      if (!restoration || restoration.variables.some(policy.isCostly)) continue;
      for (const question of questions.values()) retry(question, restoration);
      return true;
    }
    return false;
  }

  /** Costly data comes back only if running the real model does not find the bug first. */
  function afterFalseAlarm(question: Question, result: PropertyResult, restoration: Restoration): void {
    const single = { ...model, invariants: [question.invariant] };
    const trace = restoration.variables.some(policy.isCostly)
      ? realBugNear(result.trace!, explicit, single, options)
      : undefined;
    if (trace) conclude(question, { ...omit(result, "rounds"), trace });
    else retry(question, restoration);
  }

  function retry({ invariant, hidden, history }: Question, restoration: Restoration): void {
    if (hidden.size === 0) return void open.push({ invariant, hidden, history, asWritten: true });
    const fewer = new Set(hidden);
    for (const variable of restoration.variables) fewer.delete(variable);
    open.push({ invariant, hidden: fewer, history: [...history, restoration] });
  }

  function conclude({ hidden, history }: Question, result: PropertyResult): void {
    if (!options.explain || !options.abstractGlobals) return report(result);
    const restored = history.map(({ variables, reason }) => ({ variables: [...namesOf(model, variables)], reason }));
    report({ ...result, abstraction: { hidden: [...namesOf(model, hidden)], restored } });
  }

  /** Throws if simplifying dropped a fault that counts in every state. Gives a result only if a limit was reached. */
  function checkDropped(simplified: Simplified): PropertyResult | undefined {
    const isGuarded =
      model.faults === "reachable" && !model.expressions.some(({ op }) => op === "input" || op === "next");
    if (faultsRuledOut || isGuarded || isPlainlySafe(model)) return undefined;
    const onlySliced = simplified.keepsCoverage && simplified.reset === 0;
    const parts = suspectParts(onlySliced ? withValuesOnlyFor(simplified.absent, model) : model);
    const encoding = { ...verdictOnly(options), order: options.order, simplify: false, coverage: false };
    const limit = parts && resultsOf(next, parts, { ...encoding, engine: "afr" }).find((result) => result.limit);
    faultsRuledOut = !limit && !onlySliced;
    return limit;
  }
}

/** The engine sees the other variables' values and the invariants for itself. */
function withValuesOnlyFor(variables: ReadonlySet<number>, model: Model): Model {
  const strip = (step: Step): Step => ({
    ...step,
    assignments: step.assignments.map((each) => (variables.has(each.variable) ? each : { variable: each.variable })),
  });
  const processes = model.processes.map((process) => ({ ...process, steps: process.steps.map(strip) }));
  return { ...model, invariants: [], processes };
}

/**
 * Resets would spoil a certificate, and any change the rounds that `explain` shows. The cone is left alone unless asked
 * for, since the paper's examples are about what it would remove; `tmmc` even needs such globals for its proofs.
 */
function planFor(
  hidden: ReadonlySet<number>,
  { engine, simplify, explain, certificate, coverage }: EngineOptions,
): Simplification {
  const { modular, refines } = traitsOf(engine);
  const slices = hidden.size > 0 || (simplify === true && !explain && (!modular || refines));
  const cone = !slices ? "none" : coverage ? "coverage" : "invariants";
  return { hidden, cone, reset: simplify !== false && !explain && !certificate };
}
