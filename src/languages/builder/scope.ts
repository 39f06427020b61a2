import { namedBy, spell } from "../../model/paths";
import { checkSize } from "../../model/size";
import type { Domain, Path } from "../../model/types";
import { NO_OWNER } from "../../model/typing";
import { refuseSurplus } from "./arity";
import { checkName, checkOptions, fail, type Draft } from "./draft";
import { choice } from "./expr";
import { show } from "./operands";
import { shapeOfDomain, type Shape, type Kind } from "./shape";
import { arrayOf, valueFor, VariableExpr } from "./variables";

type Options = Record<string, unknown>;
type Named = ReturnType<typeof namedBy>;

const OPTIONS = { bool: ["init"], int: ["min", "max", "init"], enum: ["values", "init"] };
const DOMAINS = { bool: (): Domain => ({ kind: "bool" }), int: intDomain, enum: enumDomain };

/** Where variables are declared: the system, or one of its processes. */
export class Scope {
  constructor(
    protected readonly draft: Draft,
    /** How errors refer to this scope. */
    protected readonly where: string,
    protected readonly owner = NO_OWNER,
    /** The name of its process, if it is one. */
    private readonly outer: Path = [],
  ) {}

  bool(name: unknown, init?: unknown): VariableExpr {
    return this.scalar("bool", name, { init });
  }
  int(name: unknown, options: unknown): VariableExpr {
    return this.scalar("int", name, options);
  }
  enum(name: unknown, options: unknown): VariableExpr {
    return this.scalar("enum", name, options);
  }
  boolArray(name: unknown, options: unknown): readonly VariableExpr[] {
    return this.array("bool", name, options);
  }
  intArray(name: unknown, options: unknown): readonly VariableExpr[] {
    return this.array("int", name, options);
  }
  enumArray(name: unknown, options: unknown): readonly VariableExpr[] {
    return this.array("enum", name, options);
  }

  private scalar(kind: Kind, name: unknown, given: unknown): VariableExpr {
    checkName(this.where, "a variable", name);
    const where = `${this.where}, variable ${name}`;
    const options = checkOptions(where, given, OPTIONS[kind]);
    return this.declare(where, this.named(name), DOMAINS[kind](where, options), options.init);
  }

  /** A name may itself end in indices, as that of a row `m[0]` does. */
  private named(name: string, ...indices: number[]): Named {
    const [stem, ...written] = name.split(/(?<=.)(?=(?:\[(?:0|-?[1-9]\d{0,8})\])+$)/);
    const path = [...this.outer, stem, ...written.map((index) => Number(index.slice(1, -1))), ...indices];
    return path.length > this.outer.length + 1 ? namedBy(path) : { name: spell(path) };
  }

  private declare(where: string, { name, path }: Named, domain: Domain, init: unknown, shape?: Shape): VariableExpr {
    const { draft, owner } = this;
    draft.claim(where, name);
    checkSize("variables", draft.variables.length + 1);
    // Spreading here would slow the building of a large model.
    const declared = path ? { name, path, domain } : { name, domain };
    if (owner !== NO_OWNER) Object.assign(declared, { owner });
    const variable = new VariableExpr(draft, draft.variables.push(declared) - 1, shape);
    if (init === undefined) return variable;
    const value = valueFor(variable, Array.isArray(init) ? choice(init) : init);
    draft.check(where, value, owner);
    Object.assign(declared, { init: value.addTo(draft.table) });
    return variable;
  }

  private array(kind: Kind, name: unknown, given: unknown): readonly VariableExpr[] {
    checkName(this.where, "a variable", name);
    const where = `${this.where}, variable ${name}`;
    const options = checkOptions(where, given, ["length", ...OPTIONS[kind]]);
    const domain = DOMAINS[kind](where, options);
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

const isWhole = (value: unknown): value is number => Number.isSafeInteger(value);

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
