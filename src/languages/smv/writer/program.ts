import { guessWarning } from "../../../model/guesses";
import { remembered } from "../../../support/remembered";
import { findCycle } from "../cycles";
import { STATE } from "../graph";
import { Binds, type ExpressionWriter } from "./expressions";
import { ModuleWriter, wrap } from "./module";
import { commentText, MAIN, Namespace } from "./names";
import type { Paths } from "./paths";
import { Plan } from "./plan";
import { writeSpecifications } from "./specifications";

/** What `main` must know of a process that has a module of its own. */
interface Instance extends Pick<ModuleWriter, "stepConditions">, Pick<ExpressionWriter, "imported" | "parameters"> {
  readonly process: number;
  readonly module: string;
}

/** Writes a model as `main` and one module for each kind of process. */
export function writeProgram(paths: Paths): string {
  const { model } = paths;
  const plan = new Plan(model);
  // Module names by text, so that processes that read the same share a module.
  const modules = new Map<string, string>();
  const moduleNames = new Namespace(new Set(["main"]));
  const instances = model.processes.flatMap(({ name }, process) => {
    if (process === plan.names.mainProcess) return [];
    const writer = new ModuleWriter(plan, process);
    for (const variable of plan.declaredIn.get(process) ?? []) writer.declare(variable);
    writer.writeBehaviour();
    if (paths.isExact) writer.forbidIdling();
    const { imported, parameters } = writer.expressions;
    const text =
      `${wrap(argumentList(Array.from(parameters.values(), (each) => each.name)))}\n${writer.text()}`.trimEnd();
    const module = remembered(modules, text, () => moduleNames.claim(`${name.replace(/(?<=\D)\d+$/, "")}_module`));
    return { process, module, imported, parameters, stepConditions: writer.stepConditions };
  });
  const main = writeMain(plan, paths, instances);
  const omitted = model.skipped.map(({ property }) => `-- Left out, since it was skipped: ${commentText(property)}`);
  const warning = guessWarning(model);
  const heading = `-- ${commentText(model.name)}, written by tmmc${warning ? `\n-- Warning: ${commentText(warning)}` : ""}`;
  const others = Array.from(modules, ([text, name]) => `MODULE ${name}${text}`);
  return `${[heading, ...others, [main, ...omitted].join("\n")].join("\n\n")}\n`;
}

function writeMain(plan: Plan, { conditions, isExact, stuck, premise }: Paths, instances: readonly Instance[]): string {
  const { model, names } = plan;
  const roots = [...instances.flatMap(({ imported }) => imported), ...model.initial, ...conditions];
  const writer = new ModuleWriter(plan, MAIN, [...roots, ...model.invariants.map(({ condition }) => condition)]);
  const { expressions } = writer;

  // Instances stand among the globals where their locals do, so that the variables keep their order.
  let done = 0;
  const instantiateUpTo = (last: number): void => {
    for (; done < instances.length && instances[done].process <= last; done++) {
      const { process, module, parameters } = instances[done];
      const args = Array.from(parameters.values(), ({ argument }) => argument(expressions));
      writer.declarations.push(`${names.processes[process]} : process ${module}${argumentList(args)};`);
    }
  };
  for (const variable of model.variables.keys()) {
    if (names.homeOf(variable) === MAIN) writer.declare(variable);
    else instantiateUpTo(names.homeOf(variable));
  }
  instantiateUpTo(Infinity);
  model.inputs.forEach(({ domain }, input) => writer.inputs.push(writer.declaration(names.inputs[input], domain)));

  const inits = model.variables.flatMap(({ init }, at) => (init === undefined ? [] : [[at, { id: init }] as const]));
  writer.writeBehaviour(findCycle(plan.graph, new Map(inits), STATE) !== undefined);
  for (const id of model.initial) writer.section("INIT", expressions.text(id));
  if (isExact) writer.forbidIdling(stuck === undefined ? undefined : expressions.text(stuck, Binds.and));

  const byProcess = new Map(instances.map((instance) => [instance.process, instance]));
  writeSpecifications(plan, writer, premise, (process, step) => {
    const prefix = byProcess.has(process) ? `${names.processes[process]}.` : "";
    const steps = (byProcess.get(process) ?? writer).stepConditions.filter((_, k) => k === (step ?? k));
    const taken = steps.map((name) => (name ? prefix + name : "TRUE")).join(" | ") || "FALSE";
    return plan.isInterleaved ? `${prefix}running & (${taken})` : taken;
  });
  const constants = undeclaredSymbols(plan);
  if (constants.length > 0) writer.section("CONSTANTS", `${constants.join(", ")};`);
  return `MODULE main\n${writer.text()}`.trimEnd();
}

/** Symbols that expressions mention and no variable can hold. */
function undeclaredSymbols({ model, spareSymbols, names }: Plan): string[] {
  const symbols = new Set(spareSymbols);
  for (const node of model.expressions)
    if (node.op === "const" && typeof node.value === "string") symbols.add(node.value);
  for (const { domain } of [...model.variables, ...model.inputs]) {
    if (domain.kind === "enum") for (const value of domain.values) symbols.delete(value as string);
  }
  return Array.from(symbols, (symbol) => names.symbol(symbol));
}

const argumentList = (items: readonly string[]): string => (items.length > 0 ? `(${items.join(", ")})` : "");
