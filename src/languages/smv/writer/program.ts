import { guessWarning } from "../../../model/guesses";
import type { ExprId, Model } from "../../../model/types";
import { append } from "../../../support/collections";
import { findCycle } from "../cycles";
import { STATE } from "../graph";
import { withFaultsStated } from "./faults";
import { Binds, type Import } from "./expressions";
import { ModuleWriter, wrap } from "./module";
import { commentText, MAIN, Namespace } from "./names";
import { pathsOf, type Paths } from "./paths";
import { Plan } from "./plan";
import { SpecificationWriter } from "./specifications";

interface Instance {
  readonly process: number;
  readonly module: string;
  readonly imports: readonly Import[];
}

/** Writes a model as `main` and one module for each kind of process. */
export class ProgramWriter {
  private readonly plan: Plan;
  /** Variables by the module that declares them, and by the one that gives their initial value. */
  private readonly declaredIn = new Map<number, number[]>();
  private readonly initialisedIn = new Map<number, number[]>();
  private readonly assigned = new Set<number>();
  /** Module names by text, so that processes that read the same share a module. */
  private readonly modules = new Map<string, string>();
  private readonly moduleNames = new Namespace(new Set(["main"]));

  private readonly stepConditions = new Map<number, readonly string[]>();
  private readonly model: Model;
  private readonly paths: Paths;

  constructor(original: Model) {
    this.paths = pathsOf(withFaultsStated(original));
    const model = (this.model = this.paths.model);
    const { names, graph } = (this.plan = new Plan(model));
    model.variables.forEach(({ init }, variable) => {
      const home = names.homeOf(variable);
      append(this.declaredIn, home, variable);
      if (init !== undefined) append(this.initialisedIn, graph.has(init, STATE) ? MAIN : home, variable);
    });
    for (const { steps } of model.processes) {
      for (const { assignments } of steps) for (const { variable } of assignments) this.assigned.add(variable);
    }
  }

  text(): string {
    const { model } = this;
    const instances = [...model.processes.keys()]
      .filter((process) => process !== this.plan.names.mainProcess)
      .map((process) => this.instance(process));
    const main = this.main(instances);
    const modules = Array.from(this.modules, ([text, name]) => `MODULE ${name}${text}`);
    const omitted = model.skipped.map(({ property }) => `-- Left out, since it was skipped: ${commentText(property)}`);
    const warning = guessWarning(model);
    const heading = `-- ${commentText(model.name)}, written by tmmc${warning ? `\n-- Warning: ${commentText(warning)}` : ""}`;
    return `${[heading, ...modules, [main, ...omitted].join("\n")].join("\n\n")}\n`;
  }

  private instance(process: number): Instance {
    const { name, steps } = this.model.processes[process];
    const writer = new ModuleWriter(this.plan, process, steps, this.initialValues(process));
    for (const variable of this.declaredIn.get(process) ?? []) this.declare(writer, variable);
    this.behaviour(writer, process, true, false);
    if (this.paths.isExact) writer.forbidIdling(true);
    this.stepConditions.set(process, writer.stepConditions);
    const parameters = [...writer.expressions.parameters.values()];
    const text = `${wrap(argumentList(parameters.map((parameter) => parameter.name)))}\n${writer.text()}`.trimEnd();
    if (!this.modules.has(text))
      this.modules.set(text, this.moduleNames.claim(`${name.replace(/(?<=\D)\d+$/, "")}_module`));
    return { process, module: this.modules.get(text)!, imports: parameters.map(({ value }) => value) };
  }

  private main(instances: readonly Instance[]): string {
    const { model, plan } = this;
    const { names } = plan;
    const exported = instances.flatMap(({ imports }) =>
      imports.flatMap((value) => ("expression" in value ? value.expression : [])),
    );
    const roots = [
      ...exported,
      ...this.initialValues(MAIN),
      ...model.initial,
      ...this.paths.conditions,
      ...model.invariants.map(({ condition }) => condition),
    ];
    const writer = new ModuleWriter(plan, MAIN, model.processes[names.mainProcess]?.steps ?? [], roots);
    const { expressions } = writer;

    // Instances stand among the globals where their locals do, so that the variables keep their order.
    let done = 0;
    const instantiateUpTo = (last: number): void => {
      for (; done < instances.length && instances[done].process <= last; done++) {
        const { process, module, imports } = instances[done];
        const args = imports.map((value) =>
          "variable" in value
            ? expressions.variable(value.variable)
            : "input" in value
              ? expressions.input(value.input)
              : expressions.text(value.expression),
        );
        writer.declarations.push(`${names.processes[process]} : process ${module}${argumentList(args)};`);
      }
    };
    for (const variable of model.variables.keys()) {
      if (names.homeOf(variable) === MAIN) this.declare(writer, variable);
      else instantiateUpTo(names.homeOf(variable));
    }
    instantiateUpTo(Infinity);
    model.inputs.forEach(({ domain }, input) => writer.inputs.push(`${names.inputs[input]} : ${writer.type(domain)};`));

    const inits = new Map(
      model.variables.flatMap(({ init }, variable) => (init === undefined ? [] : [[variable, { id: init }] as const])),
    );
    this.behaviour(writer, MAIN, instances.length > 0, findCycle(plan.graph, inits, STATE) !== undefined);
    for (const id of model.initial) writer.section("INIT", expressions.text(id));
    const { isExact, stuck, premise } = this.paths;
    if (isExact)
      writer.forbidIdling(instances.length > 0, stuck === undefined ? undefined : expressions.text(stuck, Binds.and));
    this.stepConditions.set(names.mainProcess, writer.stepConditions);
    new SpecificationWriter(
      plan,
      writer,
      (process, step) => this.moves(process, step, instances.length > 0),
      premise,
    ).write();
    const constants = this.undeclaredSymbols();
    if (constants.length > 0) writer.section("CONSTANTS", `${constants.join(", ")};`);
    return `MODULE main\n${writer.text()}`.trimEnd();
  }

  /** That a process takes a step, or that one, as `main` says it. */
  private moves(process: number, step: number | undefined, interleaved: boolean): string {
    const { names } = this.plan;
    const prefix = process === names.mainProcess ? "" : `${names.processes[process]}.`;
    const conditions = this.stepConditions.get(process)!.filter((_, k) => k === (step ?? k));
    const taken = conditions.map((name) => (name ? prefix + name : "TRUE")).join(" | ") || "FALSE";
    return interleaved ? `${prefix}running & (${taken})` : taken;
  }

  private declare(writer: ModuleWriter, variable: number): void {
    writer.declarations.push(
      `${this.plan.names.variables[variable]} : ${writer.type(this.model.variables[variable].domain)};`,
    );
  }

  private behaviour(writer: ModuleWriter, module: number, interleaved: boolean, initsAreCircular: boolean): void {
    for (const variable of this.initialisedIn.get(module) ?? []) writer.initialise(variable, initsAreCircular);
    writer.writeSteps(interleaved);
    for (const variable of this.declaredIn.get(module) ?? [])
      if (!this.assigned.has(variable)) writer.holdStill(variable);
  }

  private initialValues(module: number): ExprId[] {
    return (this.initialisedIn.get(module) ?? []).map((variable) => this.model.variables[variable].init!);
  }

  /** Symbols that expressions mention and no variable can hold. */
  private undeclaredSymbols(): string[] {
    const { model } = this;
    const symbols = new Set(this.plan.spareSymbols);
    for (const node of model.expressions)
      if (node.op === "const" && typeof node.value === "string") symbols.add(node.value);
    for (const { domain } of [...model.variables, ...model.inputs]) {
      if (domain.kind === "enum") for (const value of domain.values) symbols.delete(value as string);
    }
    return Array.from(symbols, (symbol) => this.plan.names.symbol(symbol));
  }
}

const argumentList = (items: readonly string[]): string => (items.length > 0 ? `(${items.join(", ")})` : "");
