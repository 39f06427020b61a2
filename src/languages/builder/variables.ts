import { positionOf } from "../../model/domain";
import type { Single } from "../../model/evaluator";
import { strayValue } from "../../model/faults";
import { printDomain } from "../../model/print";
import type { Domain } from "../../model/types";
import { NO_OWNER } from "../../model/typing";
import { refuseSurplus, strict } from "./arity";
import { asInteger, choice, Expr, fault, invalid, lift, literal, range } from "./expr";
import { mismatch, show } from "./operands";
import { currentSession, report } from "./session";
import { BOOLEAN, shapeOfDomain, union, type Shape } from "./shape";
import { Formulation, type Origin } from "./formulation";

/** The object behind the public `Update`. */
export class Write {
  readonly isUpdate = true;
  used = false;

  /** Without a value, any value of the domain. */
  constructor(
    readonly target: Target,
    readonly value: Expr | undefined,
  ) {
    if (value) value.used = true;
    currentSession()?.track(this);
  }

  toString(): string {
    return `${this.target.label} := ${this.value?.toString() ?? "any"}`;
  }
}

/** What can be assigned. */
abstract class Target extends Expr {
  abstract readonly label: string;
  abstract readonly domain: Domain;

  set(value: unknown): Write {
    return new Write(this, valueFor(this, value));
  }

  setAny(): Write {
    return new Write(this, this instanceof ElementExpr ? anyValue(this.domain) : undefined);
  }
}

refuseSurplus(Target, ["set", "setAny"]);

export class VariableExpr extends Target {
  readonly label: string;
  readonly domain: Domain;

  constructor(
    origin: Origin,
    readonly variable: number,
    shape?: Shape,
  ) {
    const { name, domain, owner = NO_OWNER } = origin.variables[variable];
    super({ op: "var", variable }, [], shape ?? shapeOfDomain(domain));
    this.label = name;
    this.domain = domain;
    this.origin = origin;
    this.owner = owner;
  }
}

/** An element that an index may select, and the condition under which it does. */
export interface Candidate {
  readonly element: VariableExpr;
  readonly when: Expr;
}

/** The element of an array at an index that depends on the state. */
export class ElementExpr extends Target {
  readonly domain: Domain;

  /** `outside` is the fault for when no candidate is selected, unless the index's bounds rule that out. */
  constructor(
    private readonly array: string,
    private readonly index: Expr,
    readonly candidates: readonly Candidate[],
    readonly outside: Expr | undefined,
  ) {
    const parts = candidates.flatMap(({ when, element }) => [when, element]);
    if (outside) parts.push(outside);
    // The last test is implied, but one test must stay, to pass on a fault in the index itself.
    else if (candidates.length > 1) parts.splice(-2, 1);
    else parts.push(parts[1]);
    super("case", parts, union(candidates.map(({ element }) => element.shape)));
    this.domain = candidates[0].element.domain;
  }

  get label(): string {
    return `${this.array}[${show(this.index)}]`;
  }

  override toString(): string {
    return this.label;
  }
}

/** The elements as an array whose `at` takes expressions. `first` is the index of `elements[0]`. */
export function arrayOf(name: string, elements: VariableExpr[], first = 0): readonly VariableExpr[] {
  const at = strict("at", (index: unknown) => elementAt(name, elements, first, index));
  return Object.freeze(Object.defineProperty(elements, "at", { value: at }));
}

function elementAt(name: string, elements: readonly VariableExpr[], first: number, position: unknown): Expr {
  const last = first + elements.length - 1;
  if (typeof position === "number" && elements[position - first]) return elements[position - first];
  const index = asInteger(position);
  if (index.mistake || typeof position === "number") {
    const broken = new VariableExpr(elements[0].origin as Origin, elements[0].variable);
    const reason = index.mistake ?? `${show(index)} is outside ${first}..${last}.`;
    broken.mistake = report(`as an index of ${name}, ${reason}`);
    return broken;
  }
  // An index that is always outside keeps the nearest element as its candidate: its step may never be taken.
  const [from, to] = [index.shape.min, index.shape.max].map((bound) => Math.max(first, Math.min(last, bound)));
  const candidates = elements
    .slice(from - first, to - first + 1)
    .map((element, at) => ({ element, when: new Expr("eq", [index, literal(from + at)], BOOLEAN) }));
  const mayMiss = index.shape.min < first || index.shape.max > last;
  // The reason has no process's name in it, so that copies of a process stay copies.
  const reason = `an index of ${name} is outside ${first}..${last}`;
  return new ElementExpr(name, index, candidates, mayMiss ? fault(reason, elements[0].shape) : undefined);
}

export function anyValue(domain: Domain): Expr {
  if (domain.kind === "int") return range(domain.min, domain.max);
  return choice(domain.kind === "bool" ? [false, true] : domain.values);
}

/** A value to be given to `target`, checked as far as can be without looking at states. */
export function valueFor(target: Target, given: unknown): Expr {
  const value = lift(given, target);
  const mistake = mismatch(target, value);
  if (mistake) return invalid(mistake);
  const stray = strayConstant(value, target.domain);
  if (stray === undefined) return value;
  return invalid(`${target.label} cannot hold ${stray}, which is outside ${printDomain(target.domain)}.`);
}

/** A constant outside the domain that a value or a choice offers whatever the state. */
function strayConstant({ head, operands }: Formulation, domain: Domain): Single | undefined {
  if (head === "set") return operands.map((member) => strayConstant(member, domain)).find((v) => v !== undefined);
  if (typeof head !== "object") return undefined;
  if (head.op === "const") return positionOf(domain, head.value) < 0 ? head.value : undefined;
  return head.op === "range" ? strayValue(head, domain) : undefined;
}
