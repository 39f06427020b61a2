import { domainBits } from "../../model/domain";
import { namedBy, spell } from "../../model/paths";
import type { Input, Path, Process, Value, Variable } from "../../model/types";
import { remembered } from "../../support/remembered";
import { symbolsOf, boundsOf, domainOf } from "./domains";
import { qualified, term, termOver, type Binding, type Entity, type Scope } from "./entities";
import { cycleText, type Evaluator } from "./evaluator";
import { LIMITS } from "./limits";
import type { Source } from "./source";
import { suggestion } from "../../support/suggest";
import type { Declaration, Expr, InstanceType, Module, Type, VariableDeclaration, Definition } from "./syntax";

export interface Instance {
  readonly scope: Scope;
  /** Its module's declarations, with each ISA expanded. */
  readonly declarations: readonly Declaration[];
}

export interface StateVariable extends Pick<Variable, "name" | "path" | "domain"> {
  /** The process that it is declared in. */
  readonly process: number;
}

const TYPES_OF_OTHER_TOOLS = new Map(Object.entries({ integer: "unbounded integers", real: "reals", clock: "clocks" }));

/** The tree of instances under `main`, with every name declared. All lists are in depth-first order. */
export class Hierarchy {
  readonly instances: Instance[] = [];
  readonly variables: StateVariable[] = [];
  readonly inputs: Input[] = [];
  readonly defines: Binding[] = [];
  /** Where to point when the processes are too many. */
  lastProcessAt = 0;
  /** The instances of one module are a group. */
  readonly processes: Omit<Process, "steps">[] = [{ name: "main" }];
  private readonly processScopes: Scope[] = [];
  private readonly source: Source;
  private readonly modules = new Map<string, Module>();
  private readonly expanded = new Map<Module, Declaration[]>();
  /** The modules being instantiated or expanded, outermost first. */
  private readonly open: string[] = [];
  /** DEFINEs such as `neighbour.x := …`, which must wait until the instance they go into exists. */
  private readonly foreignDefines: [Definition, Scope][] = [];
  private declared = 0;
  private bits = 0;

  constructor(
    modules: readonly Module[],
    private readonly evaluator: Evaluator,
  ) {
    const source = (this.source = evaluator.source);
    for (const module of modules) {
      if (this.modules.has(module.name)) throw source.error(module.at, `the module "${module.name}" is declared twice`);
      this.modules.set(module.name, module);
    }
    const main = this.modules.get("main");
    if (!main) throw source.error(modules[0]?.at ?? 0, "there is no MODULE main");
    if (main.parameters.length > 0) throw source.error(main.at, "the module main cannot have parameters");
    const scope = newScope([], 0);
    this.processScopes.push(scope);
    this.instantiate(main, scope, main.at);
    this.declareRunning();
    for (const foreign of this.foreignDefines) this.define(...foreign);
  }

  private instantiate(module: Module, scope: Scope, at: number): void {
    const declarations = this.expand(module, at);
    this.source.spend(declarations.length, at);
    this.instances.push({ scope, declarations });
    this.within(module, at, () => {
      // The bounds of a type may use a DEFINE that comes later.
      for (const declaration of declarations.filter((each) => each.kind === "DEFINE")) {
        if (declaration.target.op === "name") this.define(declaration, scope);
        else this.foreignDefines.push([declaration, scope]);
      }
      for (const declaration of declarations.filter((each) => "type" in each))
        this.declare(declaration.target, scope, (path) => this.create(path, declaration.type, declaration, scope));
    });
  }

  private define({ target, value }: Definition, scope: Scope): void {
    this.declare(target, scope, (path) => {
      this.defines.push({ kind: "define", name: spell(path), expr: value, scope, value: undefined });
      return this.defines.at(-1)!;
    });
  }

  private expand(module: Module, at: number): Declaration[] {
    const expandOne = (declaration: Declaration): Declaration | Declaration[] => {
      if (declaration.kind === "CONSTANTS") this.addSymbols(declaration.names);
      if ("type" in declaration) this.addSymbols(symbolsOf(declaration.type));
      if (declaration.kind !== "ISA") return declaration;
      const inherited = this.expand(this.module(declaration.module, 0, declaration.at), declaration.at);
      this.source.spend(inherited.length, declaration.at);
      return inherited;
    };
    return remembered(this.expanded, module, () =>
      this.within(module, at, () => module.declarations.flatMap(expandOne)),
    );
  }

  private within<T>(module: Module, at: number, work: () => T): T {
    const { open, source } = this;
    if (open.includes(module.name)) {
      throw source.error(at, `recursive module: ${cycleText(open.slice(open.indexOf(module.name)))}`);
    }
    if (open.length >= LIMITS.hierarchy) throw source.tooLarge(at, LIMITS.hierarchy, "modules inside one another");
    open.push(module.name);
    const result = work();
    open.pop();
    return result;
  }

  private module(name: string, argumentCount: number, at: number): Module {
    const module = this.modules.get(name);
    if (!module) throw this.source.error(at, this.whyNoModule(name));
    const { length } = module.parameters;
    if (length === argumentCount) return module;
    const wanted = `${length} parameter${length === 1 ? "" : "s"}`;
    throw this.source.error(at, `the module "${name}" takes ${wanted}, not ${argumentCount}`);
  }

  private whyNoModule(name: string): string {
    const foreign = TYPES_OF_OTHER_TOOLS.get(name.toLowerCase());
    if (foreign) return `${foreign} are not supported (they are in nuXmv's dialect); use a range such as 0..255`;
    const advice =
      name === "bool" ? '. Did you mean "boolean"?' : suggestion(name, [...this.modules.keys(), "boolean"]);
    return `there is no module or type "${name}"${advice}`;
  }

  private addSymbols(values: readonly Value[]): void {
    for (const value of values) {
      if (typeof value !== "string") continue;
      this.evaluator.symbols.add(value);
      if (value.includes(".")) this.evaluator.hasWholePaths = true;
    }
  }

  /** Declares a name, which may be a path such as `a.b[0]`. */
  private declare(target: Expr, scope: Scope, create: (path: Path) => Entity | Binding): void {
    const parts: (string | number)[] = [];
    for (let part = target; part; part = part.args[0]) {
      if (part.op === "index") parts.push(this.constantIndex(part.args[1]));
      else if (part.op === "unsupported") this.evaluator.evaluate(part, scope);
      else if (part.op !== "self" || part === target) parts.push(String(part.value));
    }
    if (parts.length > LIMITS.hierarchy) throw this.source.tooLarge(target.at, LIMITS.hierarchy, "parts in a name");
    parts.reverse();
    let owner = scope;
    for (; parts.length > 1; parts.shift()) {
      const key = spell([parts[0]]);
      const member = remembered(owner.members, key, () => newScope([...owner.parts, parts[0]], owner.process));
      if (member.kind === "term" || member.kind === "define") {
        // NuSMV's own boolean models declare x.0 beside x.
        this.evaluator.hasWholePaths = true;
        break;
      }
      const inner = "expr" in member ? this.evaluator.force(member) : member;
      if (inner.kind !== "scope")
        throw this.source.error(
          target.at,
          `"${qualified(owner, key)}" is already declared, and is not a module instance`,
        );
      owner = inner;
    }
    const [key, path] = [spell(parts), [...owner.parts, ...parts]];
    if (owner.members.has(key)) throw this.source.error(target.at, `"${spell(path)}" is declared twice`);
    owner.members.set(key, create(path));
  }

  private constantIndex(expr: Expr): number {
    if (expr.op === "literal" && typeof expr.value === "number") return expr.value;
    throw this.source.error(expr.at, "an index in a declaration must be a number");
  }

  private create(path: Path, type: Type, declaration: VariableDeclaration, scope: Scope): Entity {
    const { kind, at } = declaration;
    if (type.kind === "array") {
      const { min, max } = boundsOf(this.evaluator, type.bounds, scope);
      this.checkRoom(max - min + 1, at);
      const element = (_: unknown, k: number): Entity =>
        this.create([...path, min + k], type.element, declaration, scope);
      return { kind: "array", first: min, elements: Array.from({ length: max - min + 1 }, element) };
    }
    this.checkRoom(1, at);
    this.declared++;
    if (type.kind === "instance") return this.createInstance(path, type, declaration, scope);

    const domain = domainOf(this.evaluator, type, scope);
    if ((this.bits += domainBits(domain)) > LIMITS.bits) throw this.source.tooLarge(at, LIMITS.bits, "bits");
    if (domain.kind === "enum") this.source.spend(domain.values.length, at);
    const { graph } = this.evaluator;
    if (kind === "IVAR")
      return termOver(graph.add({ op: "input", input: this.inputs.push({ name: spell(path), domain }) - 1 }), domain);
    const variable = this.variables.push({ ...namedBy(path), domain, process: scope.process }) - 1;
    if (kind === "FROZENVAR") this.evaluator.frozen.add(variable);
    return { ...termOver(graph.variable(variable), domain), variable };
  }

  private createInstance(path: Path, type: InstanceType, { kind }: VariableDeclaration, parent: Scope): Scope {
    const module = this.module(type.module, type.args.length, type.at);
    if (kind !== "VAR") throw this.source.error(type.at, `a module instance belongs under VAR, not ${kind}`);
    if (type.isProcess && spell(path) === "main") throw this.source.error(type.at, 'a process cannot be called "main"');
    const scope = newScope(path, type.isProcess ? this.processScopes.length : parent.process);
    if (type.isProcess) {
      this.processScopes.push(scope);
      this.processes.push({ name: scope.path, group: module.name });
      this.lastProcessAt = type.at;
    }
    this.source.spend(type.args.length, type.at);
    module.parameters.forEach((parameter, k) => {
      if (scope.members.has(parameter))
        throw this.source.error(module.at, `the parameter "${parameter}" is declared twice`);
      const name = qualified(scope, parameter);
      scope.members.set(parameter, { kind: "parameter", name, expr: type.args[k], scope: parent, value: undefined });
    });
    this.instantiate(module, scope, type.at);
    return scope;
  }

  private declareRunning(): void {
    if (this.processScopes.length === 1 || this.evaluator.symbols.has("running")) return;
    for (const { members, process } of this.processScopes)
      remembered(members, "running", () => term(this.evaluator.graph.running(process), "boolean"));
  }

  private checkRoom(count: number, at: number): void {
    if (this.declared + count > LIMITS.declarations)
      throw this.source.tooLarge(at, LIMITS.declarations, "variables and instances");
  }
}

function newScope(parts: Path, process: number): Scope {
  return { kind: "scope", path: spell(parts), parts, members: new Map(), process };
}
