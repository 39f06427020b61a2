import { NOBODY, withOwners } from "../../passes/owners";
import { namedBy } from "../../model/paths";
import { withoutUnusedNodes } from "../../model/roots";
import { checkSize } from "../../model/size";
import type { ExprId, Invariant, Model, Path, Site, Step, TemporalProperty } from "../../model/types";
import { numbered } from "../../support/collections";
import type { SourceText } from "../../support/source-text";
import { ExpressionReader } from "./expressions";
import { Declared, Names, type ProcessNames, type Storage } from "./names";
import { parse } from "./parse";
import type { Declaration, Expr, Name, ProcessSyntax, Transition } from "./syntax";
import { RANGES, Operators } from "./operators";

export class Elaborator {
  private readonly declared = new Declared();
  private readonly operators = new Operators(this.declared.variables);
  private readonly declaredIn: number[] = [];
  private readonly sites: Site[] = [];

  constructor(private readonly source: SourceText) {}

  model(name: string, conditions: readonly SourceText[]): Model {
    const { source, declared } = this;
    const { declarations, processes: all, property } = parse(source, "File");
    const running = all.filter((process) => process.name.text !== property?.text);
    const watcher = all.find((process) => process.name.text === property?.text);
    checkSize("processes", running.length, source.place(0));
    for (const declaration of declarations) this.declare(declaration, declared.globals, [], NOBODY);
    running.forEach((process, index) => this.declareProcess(process, index));
    if (watcher) this.declareProcess(watcher, undefined);
    if (property) declared.processes.find(source, property);
    if (running.length === 0) throw source.error(property!.at, "a system needs a process besides its property");

    const stepsOf = (process: ProcessSyntax): Step[] => process.transitions.map((each) => this.step(process, each));
    const processes = running.map((process) => ({ name: process.name.text, steps: numbered(stepsOf(process)) }));
    const invariants = [...running.flatMap((process) => this.assertions(process)), ...this.invariants(conditions)];
    const model: Model = {
      format: "tmmc-model",
      version: 1,
      name,
      expressions: this.operators.table.nodes,
      variables: declared.variables,
      inputs: [],
      initial: [],
      processes,
      invariants: numbered(invariants),
      ...(watcher && { temporal: [this.property(watcher)] }),
      fairness: { processes: "none", deadEnds: "stay" },
      faults: "reachable",
      skipped: [],
      sites: this.sites,
      definitions: this.definitions(running),
      warnings: [...declared.warnings],
    };
    return withProgramCounters(withOwners(withoutUnusedNodes(model), this.declaredIn));
  }

  private reader(scope: Names<Storage>, source = this.source): ExpressionReader {
    return new ExpressionReader(source, this.operators, this.declared, scope);
  }

  private namesOf({ name }: ProcessSyntax): ProcessNames {
    return this.declared.processes.find(this.source, name);
  }

  /** A property process has no `index`. */
  private declareProcess(process: ProcessSyntax, index: number | undefined): void {
    const { source, declared } = this;
    const { text } = process.name;
    const states = new Names<number>(`a state of ${text}`);
    process.states.forEach((state, position) => states.declare(source, state, position));
    for (const state of [process.initial, ...process.accepting]) states.find(source, state);
    let control: number | undefined;
    if (index !== undefined) {
      const domain = { kind: "enum", values: process.states.map((state) => state.text) } as const;
      const init = this.operators.table.constant(process.initial.text);
      control = declared.addVariable({ name: `${text}.state`, domain, init });
      this.declaredIn.push(index);
    }
    const storage = new Names("declared", declared.globals);
    declared.processes.declare(source, process.name, { control, states, storage });
    for (const declaration of process.declarations) {
      if (index === undefined && !declaration.isConstant) {
        throw source.error(declaration.name.at, "a property process cannot have variables");
      }
      this.declare(declaration, storage, [text], index ?? NOBODY);
    }
  }

  private declare(declaration: Declaration, scope: Names<Storage>, outer: Path, process: number): void {
    const { source, operators, declared } = this;
    const { isConstant, type, name, size, initial } = declaration;
    const place = source.place(name.at);
    const length = size ? this.constant(size, scope, name, "size") : 1;
    if (length < 1) throw source.error(name.at, `the array "${name.text}" needs at least one element`);
    checkSize("variables", declared.variables.length + length, place);
    if (initial && Array.isArray(initial) !== (size !== null)) {
      throw source.error(name.at, `"${name.text}" ${size ? "needs a list of values in braces" : "is not an array"}`);
    }
    const values = [initial ?? []].flat().map((value) => this.constant(value, scope, name, "initial value"));
    if (values.slice(length).some((value) => value !== 0)) {
      const reason = `"${name.text}" has ${values.length} initial values; those after the first ${length} are ignored`;
      declared.warnings.add(source.warning(name.at, reason));
    }
    const elements = Array.from({ length }, (_, position) => {
      const init = operators.stored(operators.table.constant(values[position] ?? 0), type);
      if (isConstant) return init;
      this.declaredIn.push(process);
      const named = namedBy([...outer, name.text, ...(size ? [position] : [])]);
      const domain = { kind: "int", ...RANGES[type] } as const;
      return operators.table.variable(declared.addVariable({ ...named, domain, init, place }));
    });
    scope.declare(source, name, { type, isArray: size !== null, elements });
  }

  private constant(expr: Expr, scope: Names<Storage>, of: Name, what: string): number {
    const value = this.operators.table.constantOf(this.reader(scope).read(expr));
    if (value === undefined) throw this.source.error(of.at, `the ${what} of "${of.text}" must be a constant`);
    return Number(value);
  }

  private step(process: ProcessSyntax, { from, to, guard, effects, at }: Transition): Step {
    const { table } = this.operators;
    const { control, states, storage } = this.namesOf(process);
    const reader = this.reader(storage);
    const place = this.source.place(at);
    const site = this.sites.push({ place }) - 1;
    checkSize("steps", this.sites.length, place);
    const inSource = reader.inState(process.name, from);
    const enabled = guard ? this.operators.infix("&&", inSource, reader.read(guard), () => place) : inSource;
    states.find(this.source, to);
    if (to.text !== from.text) reader.written.set(control!, table.constant(to.text));
    for (const { target, value } of effects) reader.assign(target, value);
    const assignments = Array.from(reader.written, ([variable, value]) => ({ variable, value, place }));
    return { name: `${from.text} -> ${to.text}`, guard: enabled, assignments, site };
  }

  private assertions(process: ProcessSyntax): Invariant[] {
    const { table } = this.operators;
    const reader = this.reader(this.namesOf(process).storage);
    return process.assertions.map(({ state, condition, text }) => ({
      name: `${process.name.text}.${state.text}: ${oneLine(text)}`,
      condition: table.or([table.not(reader.inState(process.name, state)), reader.condition(condition)]),
    }));
  }

  private invariants(conditions: readonly SourceText[]): Invariant[] {
    return conditions.map((source) => ({
      name: oneLine(source.text),
      condition: this.reader(this.declared.globals, source).condition(parse(source, "Condition")),
    }));
  }

  private property(process: ProcessSyntax): TemporalProperty {
    const { source } = this;
    const { states, storage } = this.namesOf(process);
    const indexOf = (state: Name): number => states.find(source, state);
    const [assertion] = process.assertions;
    if (assertion) throw source.error(assertion.state.at, "a property process cannot have assertions");
    const transitions = process.transitions.map(({ from, to, guard, effects, at }) => {
      if (effects.length > 0) throw source.error(at, "a property process cannot have effects");
      const condition = guard ? this.reader(storage).condition(guard) : this.operators.table.constant(true);
      return { from: indexOf(from), to: indexOf(to), guard: condition };
    });
    const warning = source.warning(process.name.at, "the property has no accepting state, so it cannot fail");
    if (process.accepting.length === 0) this.declared.warnings.add(warning);
    const [initial, ...accepting] = [process.initial, ...process.accepting].map(indexOf);
    const automaton = { states: process.states.map(({ text }) => text), initial, accepting, transitions };
    return { name: process.name.text, kind: "never", automaton };
  }

  /** `P.CS`, for properties added later. */
  private definitions(processes: readonly ProcessSyntax[]): { name: string; value: ExprId }[] {
    const reader = this.reader(this.declared.globals);
    return processes.flatMap(({ name, states, declarations }) => {
      const taken = new Set(declarations.map((declaration) => declaration.name.text));
      const free = states.filter(({ text }) => !taken.has(text));
      return free.map((state) => ({ name: `${name.text}.${state.text}`, value: reader.inState(name, state) }));
    });
  }
}

/** A process's state is its program counter, unless another process reads it. */
function withProgramCounters(model: Model): Model {
  const counters = new Map(
    model.variables.flatMap(({ domain, owner }, at) => (domain.kind === "enum" ? [[owner, at]] : [])),
  );
  const processes = model.processes.map((process, index) =>
    counters.has(index) ? { ...process, programCounter: counters.get(index) } : process,
  );
  return { ...model, processes };
}

const oneLine = (text: string): string => text.replace(/(\/\*[^]*?\*\/|\/\/.*|\s)+/g, " ").trim();
