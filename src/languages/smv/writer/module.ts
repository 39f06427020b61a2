import { domainSize, valueAt } from "../../../model/domain";
import { rootsOf } from "../../../model/graph";
import type { Assignment, Domain, ExprId, Step } from "../../../model/types";
import { append } from "../../../support/collections";
import { findCycle } from "../cycles";
import { FAULT, NEXT } from "../graph";
import { Binds, ExpressionWriter } from "./expressions";
import { MAIN } from "./names";
import type { Plan } from "./plan";

const WIDTH = 110;

/**
 * The body of one module. SMV has no guarded steps, so each variable gets one `case` over the steps that assign it,
 * and an input picks the step unless the guards exclude one another. A process with no step enabled stands still.
 */
export class ModuleWriter {
  readonly expressions: ExpressionWriter;
  readonly inputs: string[] = [];
  readonly declarations: string[] = [];
  /** For each step, the name of the condition under which it is taken; empty for a lone step with no guard. */
  stepConditions: readonly string[] = [];
  private readonly assignments: string[] = [];
  private readonly sections: string[] = [];
  private readonly steps: readonly Step[];

  /** `otherRoots` are the expressions that it will write besides its steps and initial values. */
  constructor(
    private readonly plan: Plan,
    private readonly module: number,
    otherRoots: readonly ExprId[] = [],
  ) {
    const { model, names } = plan;
    this.steps = model.processes[module === MAIN ? names.mainProcess : module]?.steps ?? [];
    const inits = (plan.initialisedIn.get(module) ?? []).map((variable) => model.variables[variable].init!);
    this.expressions = new ExpressionWriter(plan, module, [...this.steps.flatMap(rootsOf), ...inits, ...otherRoots]);
  }

  declaration(name: string, domain: Domain): string {
    return `${name} : ${domain.kind === "bool" ? "boolean" : this.everyValue(domain)};`;
  }

  declare(variable: number): void {
    const { names, model } = this.plan;
    this.declarations.push(this.declaration(names.variables[variable], model.variables[variable].domain));
  }

  section(keyword: string, text: string): void {
    this.sections.push(wrap(`${keyword} ${text}`));
  }

  /** `initsAreCircular` makes constraints of the initial values. */
  writeBehaviour(initsAreCircular = false): void {
    const { plan, expressions, module } = this;
    const varying = (byModule: Map<number, number[]>): number[] =>
      (byModule.get(module) ?? []).filter((variable) => domainSize(plan.model.variables[variable].domain) > 1);
    for (const variable of varying(plan.initialisedIn)) {
      const { domain, init } = plan.model.variables[variable];
      const [name, type] = [expressions.variable(variable), plan.typeOfDomain(domain)];
      if (initsAreCircular || !this.fits(init!, domain)) this.section("INIT", expressions.equation(name, init!, type));
      else this.assignments.push(wrap(`  init(${name}) := ${expressions.text(init!, Binds.choice, type)};`));
    }
    this.writeSteps();
    // A variable that nobody assigns would change freely in SMV.
    for (const variable of varying(plan.declaredIn).filter((each) => !plan.assigned.has(each)))
      this.assignments.push(`  next(${expressions.variable(variable)}) := ${expressions.variable(variable)};`);
  }

  private writeSteps(): void {
    const { plan, expressions } = this;
    const conditions = (this.stepConditions = this.conditions());
    const constrain = (step: number, text: string): void => {
      const premises = [plan.isInterleaved && "running", conditions[step]].filter(Boolean);
      this.section("TRANS", premises.length > 0 ? `${premises.join(" & ")} -> ${text}` : text);
    };
    const byVariable = new Map<number, { step: number; value?: ExprId }[]>();
    this.steps.forEach(({ assignments, constraints = [] }, step) => {
      for (const { variable, value } of assignments) append(byVariable, variable, { step, value });
      for (const id of constraints) {
        const text = expressions.text(id, Binds.or);
        // SMV looks for faults in each conjunct of a TRANS by itself, but not inside a DEFINE.
        constrain(step, plan.graph.has(id, FAULT) ? expressions.define("constraint", text) : text);
      }
    });
    const isCircular = this.isCircular(byVariable);

    for (const [variable, choices] of [...byVariable].sort(([a], [b]) => a - b)) {
      const { domain } = plan.model.variables[variable];
      // NuSMV takes a variable with one value for a constant.
      if (domainSize(domain) === 1) continue;
      const name = expressions.variable(variable);
      const type = this.plan.typeOfDomain(domain);
      const results = choices.map(({ step, value }) => {
        if (value === undefined) return this.everyValue(domain);
        if (this.fits(value, domain) && !(isCircular && plan.graph.has(value, NEXT)))
          return expressions.text(value, Binds.choice, type);
        constrain(step, expressions.equation(`next(${name})`, value, type));
        return this.everyValue(domain);
      });
      if (!conditions[choices[0].step]) this.assignments.push(wrap(`  next(${name}) := ${results[0]};`));
      else {
        const arms = choices.map(({ step }, k) => wrap(`    ${conditions[step]} : ${results[k]};`));
        this.assignments.push([`  next(${name}) := case`, ...arms, `    TRUE : ${name};`, "  esac;"].join("\n"));
      }
    }
  }

  /** Keeps the module from running without taking a step, unless `excuse` holds. */
  forbidIdling(excuse?: string): void {
    if (this.stepConditions.includes("")) return;
    const allowed = [...this.stepConditions, excuse ?? []].flat().join(" | ") || "FALSE";
    this.section("TRANS", this.plan.isInterleaved ? `running -> ${allowed}` : allowed);
  }

  text(): string {
    const block = (keyword: string, lines: string[]): string[] => (lines.length > 0 ? [keyword, ...lines] : []);
    const indented = (lines: readonly string[]): string[] => lines.map((line) => wrap(`  ${line}`));
    return [
      ...block("VAR", indented(this.declarations)),
      ...block("IVAR", indented(this.inputs)),
      ...block("DEFINE", indented(this.expressions.defines)),
      ...block("ASSIGN", this.assignments),
      ...this.sections,
    ].join("\n");
  }

  private conditions(): string[] {
    const { plan, steps, expressions } = this;
    const isTrue = (id: ExprId): boolean => plan.graph.constantOf(id) === true;
    const guards = steps.map(({ guard }) => (isTrue(guard) ? [] : [expressions.text(guard, Binds.and)]));
    if (steps.length > 1 && !this.guardsExclude()) {
      const selector = plan.names.space(this.module).claim("step");
      const labels = steps.map(({ name }) => expressions.value(name));
      const areDistinct = new Set(labels).size === steps.length;
      this.inputs.push(`${selector} : ${areDistinct ? `{${labels.join(", ")}}` : `0..${steps.length - 1}`};`);
      guards.forEach((guard, k) => guard.unshift(`${selector} = ${areDistinct ? labels[k] : k}`));
    }
    return guards.map((all, k) => (all.length > 0 ? expressions.define(`do_${steps[k].name}`, all.join(" & ")) : ""));
  }

  /** Whether each guard wants a different value of one variable, as of a program counter. */
  private guardsExclude(): boolean {
    const { graph } = this.plan;
    const tests = this.steps.map(({ guard }) =>
      graph.conjuncts(guard).flatMap((id) => {
        const node = graph.nodes[id];
        const value = node.op === "eq" ? graph.constantOf(node.args[1]) : undefined;
        return node.op === "eq" && value !== undefined ? { subject: node.args[0], value } : [];
      }),
    );
    return tests[0].some(({ subject }) => {
      const values = new Set(tests.map((own) => own.find((test) => test.subject === subject)?.value));
      return values.size === tests.length && !values.has(undefined);
    });
  }

  /** SMV refuses `next` assignments that depend on one another in a circle, even in different steps. */
  private isCircular(byVariable: ReadonlyMap<number, readonly Pick<Assignment, "value">[]>): boolean {
    const { graph } = this.plan;
    const dependencies = new Map<number, { id: ExprId }>();
    for (const [variable, choices] of byVariable) {
      const args = choices.flatMap(({ value }) => (value !== undefined && graph.has(value, NEXT) ? value : []));
      if (args.length > 0) dependencies.set(variable, { id: graph.apply("set", args) });
    }
    return findCycle(graph, dependencies, NEXT) !== undefined;
  }

  /** SMV judges an assignment by the types alone, where a model asks only that the values fit. */
  private fits(id: ExprId, domain: Domain): boolean {
    return (this.plan.typeOf(id) & ~this.plan.typeOfDomain(domain)) === 0;
  }

  private everyValue(domain: Domain): string {
    if (domain.kind === "int") return `${domain.min}..${domain.max}`;
    return `{${Array.from({ length: domainSize(domain) }, (_, k) => this.expressions.value(valueAt(domain, k))).join(", ")}}`;
  }
}

/** Breaks a long line after commas, semicolons and connectives. */
export function wrap(line: string): string {
  if (line.length <= WIDTH) return line;
  const indent = `${/^ */.exec(line)![0]}    `;
  const lines = [""];
  for (const piece of line.split(/(?<=[,;&|] )/)) {
    const last = lines[lines.length - 1];
    if (last === "" || last.length + piece.length <= WIDTH) lines[lines.length - 1] = last + piece;
    else lines.push(indent + piece);
  }
  return lines.map((part) => part.trimEnd()).join("\n");
}
