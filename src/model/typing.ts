import { ModelError } from "../support/errors";
import { ARITHMETIC, type ArithmeticOperator, isArithmetic } from "./arithmetic";
import { isResult } from "./graph";
import type { Domain, ExprId, ExprNode, Model, Operator, Value, Variable } from "./types";

/** Bits that say what an expression may be and what it reads. A fault has none, and so fits anywhere. */
export const Trait = { boolean: 1, integer: 2, symbol: 4, set: 8, readsStep: 16 } as const;

export const VALUES = Trait.boolean | Trait.integer | Trait.symbol;
export const NO_OWNER = -1;
const SEVERAL_OWNERS = -2;

/** What an operator takes and gives, and how many operands if that is fixed. `case` and `set` give what they take. */
type Signature = readonly [operands: number, result: number, arity?: number];

const ON_INTEGERS: Signature = [Trait.integer, Trait.integer, 2];
const SIGNATURES: Readonly<Record<Exclude<Operator, ArithmeticOperator>, Signature>> = {
  not: [Trait.boolean, Trait.boolean, 1],
  and: [Trait.boolean, Trait.boolean],
  or: [Trait.boolean, Trait.boolean],
  count: [Trait.boolean, Trait.integer],
  eq: [VALUES, Trait.boolean, 2],
  lt: [Trait.integer, Trait.boolean, 2],
  le: [Trait.integer, Trait.boolean, 2],
  case: [Trait.boolean, 0],
  set: [0, Trait.set],
  in: [VALUES, Trait.boolean, 2],
};

export const OPERATORS = [...Object.keys(SIGNATURES), ...ARITHMETIC] as Operator[];

/** The types of a model's expressions, and whose locals they read. */
export class Typing {
  readonly traits: Uint8Array;
  readonly owners: Int32Array;

  /** Throws a `ModelError` at the first expression that is malformed or ill-typed. */
  constructor(readonly model: Model) {
    this.traits = new Uint8Array(model.expressions.length);
    this.owners = new Int32Array(model.expressions.length).fill(NO_OWNER);
    for (const [id, node] of model.expressions.entries()) this.traits[id] = this.infer(id, node);
  }

  has(id: ExprId, trait: number): boolean {
    return (this.traits[id] & trait) !== 0;
  }

  /** Whether the expression has no values, and is no set, beyond what `allowed` says. */
  fits(id: ExprId, allowed: number): boolean {
    return (this.traits[id] & (VALUES | Trait.set) & ~allowed) === 0;
  }

  private infer(id: ExprId, node: ExprNode): number {
    const { variables, inputs } = this.model;
    if ("args" in node) return this.inferOperation(id, node.op, node.args);
    if (node.op === "const") return traitOfValue(node.value);
    if (node.op === "fault") return 0;
    if (node.op === "range") return node.min <= node.max ? Trait.integer | Trait.set : refuse(id, "is an empty range");
    const read: Variable = node.op === "input" ? inputs[node.input] : variables[node.variable];
    const { domain, owner = NO_OWNER } = read ?? refuse(id, `names no ${node.op === "input" ? "input" : "variable"}`);
    this.owners[id] = owner;
    return traitsOfDomain(domain) | (node.op === "var" ? 0 : Trait.readsStep);
  }

  private inferOperation(id: ExprId, op: Operator, args: readonly ExprId[]): number {
    const [wanted, result, arity = args.length] = isArithmetic(op) ? ON_INTEGERS : SIGNATURES[op];
    if (args.some((arg) => arg >= id)) refuse(id, "has an operand that does not come before it");
    const miscounted = op === "case" ? arity % 2 === 0 : op === "set" ? arity === 0 : arity !== args.length;
    if (miscounted) refuse(id, `cannot apply ${op} to that many operands`);
    let traits = result;
    for (const [at, arg] of args.entries()) {
      const isOffered = op === "set" || (op === "case" && isResult(args, at));
      const mayBeAnything = isOffered || (op === "in" && at === 1);
      if (!mayBeAnything && !this.fits(arg, wanted)) refuse(id, `applies ${op} to the wrong type`);
      traits |= isOffered ? this.traits[arg] : this.traits[arg] & Trait.readsStep;
      this.owners[id] = jointOwner(this.owners[id], this.owners[arg]);
    }
    const isMixed = traits & Trait.boolean && traits & (Trait.integer | Trait.symbol);
    return isMixed ? refuse(id, "mixes booleans and other values") : traits;
  }
}

/** Whose locals an expression reads, if its parts read those of `a` and of `b`. */
export function jointOwner(a: number, b: number): number {
  return a === NO_OWNER ? b : b === NO_OWNER || a === b ? a : SEVERAL_OWNERS;
}

function traitOfValue(value: Value): number {
  if (typeof value === "boolean") return Trait.boolean;
  return typeof value === "number" ? Trait.integer : Trait.symbol;
}

export function traitsOfDomain(domain: Domain): number {
  if (domain.kind !== "enum") return domain.kind === "bool" ? Trait.boolean : Trait.integer;
  return domain.values.reduce<number>((traits, value) => traits | traitOfValue(value), 0);
}

function refuse(id: ExprId, reason: string): never {
  throw new ModelError(`expressions[${id}] ${reason}`);
}
