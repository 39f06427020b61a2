import { deadlockFreedom, DEADLOCK_FREE } from "../../passes/deadlock";
import { deepFreeze } from "../../model/freeze";
import { checkSize } from "../../model/size";
import { DEFAULT_FAIRNESS, leadsToFormula } from "../../model/temporal";
import type { ExprId, Model, Strength, TemporalProperty } from "../../model/types";
import { isCalledByFamily } from "../../support/sources/library";
import { checkArity, refuseSurplus } from "./arity";
import type { SystemBuilder } from "./builder-types";
import { Callbacks } from "./callbacks";
import { checkChoice, checkName, Draft, fail } from "./draft";
import { lift } from "./expr";
import { choiceMistake, show } from "./operands";
import { ProcessScope } from "./process";
import { Scope } from "./scope";
import { inSession } from "./session";

/**
 * Builds a model: global variables, processes that take atomic steps in any interleaving, and invariants.
 * The model is plain, frozen data. Mistakes in `define` throw a `ModelError`.
 *
 * @example
 * const model = system("lock", (s) => {
 *   const free = s.bool("free", true);
 *   const inside = s.processes("p", 3, (p) => {
 *     const holds = p.bool("holds", false);
 *     p.step("take", free, [free.set(false), holds.set(true)]);
 *     p.step("give", holds, [free.set(true), holds.set(false)]);
 *     return holds;
 *   });
 *   s.invariant("mutex", atMostOne(inside));
 * });
 */
export function system(...args: [name: string, define: (s: SystemBuilder) => void]): Model {
  checkArity("system", 2, args);
  const [name, define] = args;
  checkName("system()", "a system", name);
  const draft = new Draft(name);
  const scope = new SystemScope(draft, new Callbacks(draft, isCalledByFamily(system) ? "trusted" : "builder"));
  try {
    return inSession(draft.session, () => scope.build(define));
  } finally {
    draft.finished = true;
  }
}

/** The object behind the public `SystemBuilder`. */
class SystemScope extends Scope {
  private readonly members: ProcessScope[] = [];
  private readonly offered: unknown[] = [];
  private readonly initial: ExprId[] = [];
  private readonly definitions: { name: string; value: ExprId }[] = [];
  /** Deadlock freedom has no condition until every step is known. */
  private readonly invariants = new Map<string, ExprId | undefined>();
  private readonly temporal = new Map<string, TemporalProperty>();
  private strength: Strength | undefined;

  constructor(
    draft: Draft,
    private readonly callbacks: Callbacks,
  ) {
    super(draft, `system ${draft.name}`);
  }

  process(name: unknown, define: unknown): unknown {
    checkName(this.where, "a process", name);
    return this.addProcess(name, 0, define);
  }

  processes(prefix: unknown, count: number, define: unknown): unknown[] {
    checkName(this.where, "a group of processes", prefix);
    if (!Number.isSafeInteger(count) || count < 0) {
      fail(this.where, `the number of processes ${prefix} must be a whole number, but is ${show(count)}.`);
    }
    checkSize("processes", this.members.length + count);
    return this.draft.growth.repeat(count, (index) => this.addProcess(`${prefix}${index + 1}`, index, define, prefix));
  }

  invariant(name: unknown, condition: unknown): void {
    this.claimProperty(name);
    this.invariants.set(name, this.draft.addClaim(`invariant ${name}`, condition));
  }

  deadlockFree(given?: unknown): void {
    const name = given === undefined ? DEADLOCK_FREE : given;
    this.claimProperty(name);
    this.invariants.set(name, undefined);
  }

  leadsTo(name: unknown, trigger: unknown, response: unknown): void {
    this.claimProperty(name, "property");
    const where = `property ${name}`;
    const [from, to] = [this.draft.addCondition(where, trigger), this.draft.addClaim(where, response)];
    this.temporal.set(name, { name, kind: "ltl", formula: leadsToFormula(from, to) });
  }

  fairness(strength: unknown): void {
    const where = `${this.where}, fairness`;
    this.draft.checkOpen(where);
    checkChoice(where, strength, ["weak", "strong", "none"] as const);
    if (this.strength && this.strength !== strength) fail(where, `it is already ${show(this.strength)}.`);
    this.strength = strength;
  }

  initially(condition: unknown): void {
    this.initial.push(this.draft.addCondition(`${this.where}, initially`, condition));
  }

  define(name: unknown, value: unknown): unknown {
    checkName(this.where, "a definition", name);
    const where = `definition ${name}`;
    this.draft.claim(where, name);
    const term = lift(value);
    this.draft.check(where, term);
    if (term.isChoice) fail(where, choiceMistake(term) as string);
    this.definitions.push({ name, value: term.addTo(this.draft.table) });
    return term;
  }

  build(define: unknown): Model {
    this.callbacks.run(this.where, define, this);
    const { draft, initial, definitions } = this;
    if (this.members.length === 0) fail(this.where, "it needs at least one process.");
    const processes = this.members.map((member) => member.toProcess());
    const invariants = Array.from(this.invariants, ([name, condition]) => ({
      name,
      condition: condition ?? deadlockFreedom(draft.table, processes),
    }));
    draft.growth.check();
    return deepFreeze({
      format: "tmmc-model",
      version: 1,
      name: draft.name,
      expressions: draft.table.nodes,
      variables: draft.variables,
      inputs: [],
      initial,
      processes,
      invariants,
      ...this.pathProperties(),
      faults: "reachable",
      skipped: [],
      warnings: this.callbacks.warnings(this.offered),
      ...(definitions.length > 0 && { definitions }),
    });
  }

  /** What is at its default is left out, and so out of the hash. */
  private pathProperties(): Pick<Model, "temporal" | "fairness"> {
    const processes = this.strength ?? DEFAULT_FAIRNESS.processes;
    const steps = this.members.flatMap((member) => member.fairness());
    const fairness = { ...DEFAULT_FAIRNESS, processes, ...(steps.length > 0 && { steps }) };
    return {
      ...(this.temporal.size > 0 && { temporal: [...this.temporal.values()] }),
      ...((processes !== DEFAULT_FAIRNESS.processes || steps.length > 0) && { fairness }),
    };
  }

  private addProcess(name: string, index: number, define: unknown, group?: string): unknown {
    checkSize("processes", this.members.length + 1);
    this.draft.claim(`process ${name}`, name);
    const scope = new ProcessScope(this.draft, this.members.length, name, index, group);
    this.members.push(scope);
    const offer = this.callbacks.run(`process ${name}`, define, scope, index);
    this.offered.push(offer);
    return offer;
  }

  private claimProperty(name: unknown, kind = "invariant"): asserts name is string {
    checkName(this.where, kind === "invariant" ? "an invariant" : "a property", name);
    const where = `${kind} ${name}`;
    this.draft.checkOpen(where);
    if (!this.invariants.has(name) && !this.temporal.has(name)) return;
    const both = kind === "invariant" && this.invariants.has(name) ? "invariants" : "properties";
    fail(where, `the system has two ${both} of this name.`);
  }
}

// prettier-ignore
refuseSurplus(SystemScope, [
  "process", "processes", "invariant", "deadlockFree", "leadsTo", "fairness", "initially", "define",
]);
