import { deadlockFreedom, DEADLOCK_FREE } from "../../model/deadlock";
import { deepFreeze } from "../../model/freeze";
import type { ExprId, Model } from "../../model/types";
import type { SystemBuilder } from "./builder-types";
import { Callbacks } from "./callbacks";
import { checkName, Draft, fail } from "./draft";
import { lift } from "./expr";
import { choiceMistake, show } from "./operands";
import { ProcessScope } from "./process";
import { Scope } from "./scope";
import { inSession } from "./session";
import { unusedWarnings } from "./unused";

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
export function system(name: string, define: (s: SystemBuilder) => void): Model {
  checkName("system()", "a system", name);
  const draft = new Draft(name);
  const scope = new SystemScope(draft, `system ${name}`);
  try {
    return inSession(draft.session, () => scope.build(define));
  } finally {
    draft.finished = true;
  }
}

/** The object behind the public `SystemBuilder`. */
class SystemScope extends Scope {
  private readonly callbacks = new Callbacks(this.draft);
  private readonly members: ProcessScope[] = [];
  private readonly offered: unknown[] = [];
  private readonly initial: ExprId[] = [];
  private readonly definitions: { name: string; value: ExprId }[] = [];
  /** Deadlock freedom has no condition until every step is known. */
  private readonly invariants = new Map<string, ExprId | undefined>();

  process(name: unknown, define: unknown): unknown {
    checkName(this.where, "a process", name);
    return this.addProcess(name, 0, define);
  }

  processes(prefix: unknown, count: number, define: unknown): unknown[] {
    checkName(this.where, "a group of processes", prefix);
    if (!Number.isSafeInteger(count) || count < 0) {
      fail(this.where, `the number of processes ${prefix} must be a whole number, but is ${show(count)}.`);
    }
    return Array.from({ length: count }, (_, index) => this.addProcess(`${prefix}${index + 1}`, index, define));
  }

  invariant(name: unknown, condition: unknown): void {
    this.claimInvariant(name);
    this.invariants.set(name, this.draft.addCondition(`invariant ${name}`, condition));
  }

  deadlockFree(name: unknown = DEADLOCK_FREE): void {
    this.claimInvariant(name);
    this.invariants.set(name, undefined);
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
      faults: "reachable",
      skipped: [],
      warnings: [...this.callbacks.warnings, ...unusedWarnings(draft.session.unused(), this.offered)],
      ...(definitions.length > 0 && { definitions }),
    });
  }

  private addProcess(name: string, index: number, define: unknown): unknown {
    this.draft.claim(`process ${name}`, name);
    const scope = new ProcessScope(this.draft, this.members.length, name, index);
    this.members.push(scope);
    const offer = this.callbacks.run(`process ${name}`, define, scope, index);
    this.offered.push(offer);
    return offer;
  }

  private claimInvariant(name: unknown): asserts name is string {
    checkName(this.where, "an invariant", name);
    this.draft.checkOpen(`invariant ${name}`);
    if (this.invariants.has(name)) fail(`invariant ${name}`, "the system has two invariants of this name.");
  }
}
