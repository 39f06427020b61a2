import type { Fairness, Process, Step } from "../../model/types";
import { didYouMean } from "../../support/suggest";
import { refuseSurplus } from "./arity";
import { assignedTwice, newValues } from "./assignments";
import { checkChoice, checkName, fail, type Draft } from "./draft";
import { literal, type Expr } from "./expr";
import { show } from "./operands";
import { Scope } from "./scope";
import { labelsOf, translate } from "./sequential";
import { Write, type VariableExpr } from "./variables";

/** The object behind the public `ProcessBuilder`. */
export class ProcessScope extends Scope {
  readonly id: number;
  private readonly steps = new Map<string, Step>();
  private pc: VariableExpr | undefined;
  private fairSteps: Map<string, "weak" | "strong"> | undefined;

  constructor(
    draft: Draft,
    owner: number,
    readonly name: string,
    readonly index: number,
    private readonly group: string | undefined,
  ) {
    super(draft, `process ${name}`, owner, [name]);
    this.id = index + 1;
  }

  step(name: unknown, guard: unknown, updates?: unknown): void {
    if (updates === undefined && Array.isArray(guard)) return this.step(name, literal(true), guard);
    checkName(this.where, "a step", name);
    const { draft } = this;
    const where = `${this.where}, step ${name}`;
    if (this.steps.has(name)) fail(where, "the process has two steps of this name.");
    const guardId = draft.addCondition(where, guard, this.owner);
    const assignments = newValues(this.checkUpdates(where, updates)).map(([{ variable }, value]) =>
      value ? { variable, value: value.addTo(draft.table) } : { variable },
    );
    this.steps.set(name, { name, guard: guardId, assignments });
    draft.session.advice = undefined;
    draft.growth.steps++;
    draft.growth.check();
  }

  loop(statements: unknown): Expr {
    if (this.pc) fail(this.where, "a process can have only one loop.");
    const labels = labelsOf(this.where, statements);
    const pc = this.enum("pc", { values: labels, init: labels[0] });
    this.pc = pc;
    for (const [at, label] of labels.entries()) {
      const where = `${this.where}, step ${label}`;
      this.step(label, ...translate(where, Reflect.get(statements!, label), pc, label, labels[at + 1] ?? labels[0]));
    }
    return pc;
  }

  idle(where: unknown): void {
    if (typeof where !== "string") {
      let name = "stay";
      for (let count = 2; this.steps.has(name); count++) name = `stay ${count}`;
      return this.step(name, where, []);
    }
    if (!this.pc) fail(this.where, `idle(${show(where)}) names a label, so it must come after loop().`);
    this.step(`stay at ${where}`, this.pc.eq(where), []);
  }

  fair(step: unknown, given?: unknown): void {
    checkName(this.where, "fair()", step);
    this.draft.checkOpen(this.where);
    const strength = given ?? "weak";
    checkChoice(`${this.where}, fairness of ${step}`, strength, ["weak", "strong"] as const);
    (this.fairSteps ??= new Map()).set(step, strength);
  }

  /** The steps that `fair` named, which may have been before they were declared. */
  fairness(): NonNullable<Fairness["steps"]> {
    if (!this.fairSteps) return [];
    const names = [...this.steps.keys()];
    return Array.from(this.fairSteps, ([name, strength]) => {
      if (!this.steps.has(name)) fail(this.where, `there is no step ${name} to be fair.${didYouMean(name, names)}`);
      return { process: this.owner, step: names.indexOf(name), strength };
    });
  }

  toProcess(): Process {
    const { name, pc, group } = this;
    const steps = [...this.steps.values()];
    return { name, steps, ...(pc && { programCounter: pc.variable }), ...(group && { group }) };
  }

  private checkUpdates(where: string, updates: unknown): readonly Write[] {
    if (!Array.isArray(updates)) fail(where, `expected a list of updates, as in [x.set(1)], but got ${show(updates)}.`);
    for (const update of updates as unknown[]) {
      if (!(update instanceof Write)) fail(where, `expected an update such as x.set(1), but got ${show(update)}.`);
      update.used = true;
      this.draft.check(where, update.target, this.owner, "assign");
      if (update.value) this.draft.check(where, update.value, this.owner);
    }
    const twice = assignedTwice(updates);
    if (twice) fail(where, `${twice.label} is assigned twice; the updates of a step are simultaneous.`);
    return updates;
  }
}

refuseSurplus(ProcessScope, ["step", "loop", "idle", "fair"]);
