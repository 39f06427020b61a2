import { namedBy, spell } from "../../model/paths";
import { checkSize } from "../../model/size";
import type { Domain, Path } from "../../model/types";
import { refuseSurplus } from "./arity";
import { checkName, checkOptions, fail, type Draft } from "./draft";
import { choice } from "./expr";
import { show } from "./operands";
import { shapeOfDomain, type Shape } from "./shape";
import { NO_PROCESS } from "./formulation";
import { arrayOf, valueFor, VariableExpr } from "./variables";

type Options = Record<string, unknown>;
type Named = ReturnType<typeof namedBy>;

/** Where variables are declared: the system, or one of its processes. */
export class Scope {
  constructor(
    protected readonly draft: Draft,
    /** How errors refer to this scope. */
    protected readonly where: string,
    protected readonly owner = NO_PROCESS,
    /** The name of its process, if it is one. */
    private readonly outer: Path = [],
  ) {}

  bool(name: unknown, init?: unknown): VariableExpr {
    const where = this.whereIs(name);
    return this.declare(where, this.named(name), { kind: "bool" }, init);
  }

  int(name: unknown, given: unknown): VariableExpr {
    const where = this.whereIs(name);
    const options = checkOptions(where, given, ["min", "max", "init"]);
    return this.declare(where, this.named(name), intDomain(where, options), options.init);
  }

  enum(name: unknown, given: unknown): VariableExpr {
    const where = this.whereIs(name);
    const options = checkOptions(where, given, ["values", "init"]);
    return this.declare(where, this.named(name), enumDomain(where, options), options.init);
  }

  boolArray(name: unknown, given: unknown): readonly VariableExpr[] {
    const where = this.whereIs(name);
    return this.declareArray(where, name as string, { kind: "bool" }, checkOptions(where, given, ["length", "init"]));
  }

  intArray(name: unknown, given: unknown): readonly VariableExpr[] {
    const where = this.whereIs(name);
    const options = checkOptions(where, given, ["length", "min", "max", "init"]);
    return this.declareArray(where, name as string, intDomain(where, options), options);
  }

  enumArray(name: unknown, given: unknown): readonly VariableExpr[] {
    const where = this.whereIs(name);
    const options = checkOptions(where, given, ["length", "values", "init"]);
    return this.declareArray(where, name as string, enumDomain(where, options), options);
  }

  private whereIs(name: unknown): string {
    checkName(this.where, "a variable", name);
    return `${this.where}, variable ${name}`;
  }

  /** A name may itself end in indices, as that of a row `m[0]` does. */
  private named(name: unknown, ...indices: number[]): Named {
    const [stem, ...written] = (name as string).split(/(?<=.)(?=(?:\[(?:0|-?[1-9]\d{0,8})\])+$)/);
    const path = [...this.outer, stem, ...written.map((index) => Number(index.slice(1, -1))), ...indices];
    return path.length > this.outer.length + 1 ? namedBy(path) : { name: spell(path) };
  }

  private declare(where: string, named: Named, domain: Domain, init: unknown, shape?: Shape): VariableExpr {
    const { draft, owner } = this;
    draft.claim(where, named.name);
    checkSize("variables", draft.variables.length + 1);
    const declared = owner === NO_PROCESS ? { ...named, domain } : { ...named, domain, owner };
    const variable = new VariableExpr(draft, draft.variables.push(declared) - 1, shape);
    if (init === undefined) return variable;
    const value = valueFor(variable, Array.isArray(init) ? choice(init) : init);
    draft.check(where, value, owner);
    Object.assign(declared, { init: value.addTo(draft.table) });
    return variable;
  }

  private declareArray(where: string, name: string, domain: Domain, options: Options): readonly VariableExpr[] {
    const { length, init } = options;
    if (!isWhole(length) || length < 1) fail(where, `length must be a whole number from 1, but is ${show(length)}.`);
    checkSize("variables", this.draft.variables.length + length);
    if (Array.isArray(init)) {
      fail(where, "a list as init is ambiguous: write (i) => list[i] for a value each, or oneOf(list) for a choice.");
    }
    this.draft.claim(where, this.named(name).name);
    const shape = shapeOfDomain(domain);
    const elements = Array.from({ length }, (_, at) => {
      const start: unknown = typeof init === "function" ? init(at) : init;
      if (init !== undefined && start === undefined) fail(where, `init gave no value for index ${at}.`);
      return this.declare(where, this.named(name, at), domain, start, shape);
    });
    return arrayOf(name, elements);
  }
}

refuseSurplus(Scope, ["bool", "int", "enum", "boolArray", "intArray", "enumArray"]);

function isWhole(value: unknown): value is number {
  return Number.isSafeInteger(value);
}

function intDomain(where: string, { min, max }: Options): Domain {
  if (!isWhole(min) || !isWhole(max)) {
    fail(where, `min and max must be whole numbers, but are ${show(min)} and ${show(max)}.`);
  }
  if (min > max) fail(where, `the range ${min}..${max} is empty.`);
  if (!isWhole(max - min + 1)) fail(where, `the range ${min}..${max} has too many values; the most is 2^53 - 1.`);
  // Adding zero turns -0, which would not survive JSON, into 0.
  return { kind: "int", min: min + 0, max: max + 0 };
}

function enumDomain(where: string, { values }: Options): Domain {
  if (!Array.isArray(values) || values.length === 0) fail(where, "values must list at least one string or number.");
  const distinct = new Set<string | number>();
  for (const value of values as unknown[]) {
    if (typeof value !== "string" && !isWhole(value)) fail(where, `${show(value)} is not a string or a whole number.`);
    if (distinct.has(value)) fail(where, `the value ${show(value)} is listed twice.`);
    distinct.add(value);
  }
  return { kind: "enum", values: [...distinct] };
}
