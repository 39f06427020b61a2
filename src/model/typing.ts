import { ModelError } from "../support/errors";
import { ARITY } from "./schema";
import type { Domain, ExprId, ExprNode, Model, Operator, Value } from "./types";

/** Bits that say what an expression may be and what it reads. A fault has none, and so fits anywhere. */
export const Trait = { boolean: 1, integer: 2, symbol: 4, set: 8, readsStep: 16 } as const;

const VALUES = Trait.boolean | Trait.integer | Trait.symbol;
export const NO_OWNER = -1;
const SEVERAL_OWNERS = -2;

/** The types of a model's expressions, and whose locals they read. */
export class Typing {
  readonly traits: Uint8Array;
  readonly owners: Int32Array;

  /** Throws a `ModelError` at the first expression that is malformed or ill-typed. */
  constructor(private readonly model: Model) {
    this.traits = new Uint8Array(model.expressions.length);
    this.owners = new Int32Array(model.expressions.length).fill(NO_OWNER);
    for (const [id, node] of model.expressions.entries()) this.traits[id] = this.infer(id, node);
  }

  /** Whether the expression has no values, and is no set, beyond what `allowed` says. */
  fits(id: ExprId, allowed: number): boolean {
    return (this.traits[id] & (VALUES | Trait.set) & ~allowed) === 0;
  }

  private infer(id: ExprId, node: ExprNode): number {
    switch (node.op) {
      case "const":
        return traitOfValue(node.value);
      case "var":
      case "next": {
        const { domain, owner = NO_OWNER } = this.model.variables[node.variable] ?? refuse(id, "names no variable");
        this.owners[id] = owner;
        return traitsOfDomain(domain) | (node.op === "next" ? Trait.readsStep : 0);
      }
      case "input":
        return traitsOfDomain((this.model.inputs[node.input] ?? refuse(id, "names no input")).domain) | Trait.readsStep;
      case "range":
        return node.min <= node.max ? Trait.integer | Trait.set : refuse(id, "is an empty range");
      case "fault":
        return 0;
      default:
        return this.inherit(id, node.args) | this.inferOperation(id, node.op, node.args);
    }
  }

  private inherit(id: ExprId, args: readonly ExprId[]): number {
    let traits = 0;
    for (const arg of args) {
      if (arg >= id) refuse(id, "has an operand that does not come before it");
      traits |= this.traits[arg] & Trait.readsStep;
      const owner = this.owners[arg];
      if (owner === NO_OWNER || owner === this.owners[id]) continue;
      this.owners[id] = this.owners[id] === NO_OWNER ? owner : SEVERAL_OWNERS;
    }
    return traits;
  }

  private inferOperation(id: ExprId, op: Operator, args: readonly ExprId[]): number {
    const miscounted = op === "case" ? args.length % 2 === 0 : op === "set" && args.length === 0;
    if (miscounted || args.length !== (ARITY[op] ?? args.length))
      refuse(id, `cannot apply ${op} to that many operands`);
    const demand = (operands: readonly ExprId[], allowed: number): void => {
      if (!operands.every((operand) => this.fits(operand, allowed))) refuse(id, `applies ${op} to the wrong type`);
    };
    switch (op) {
      case "not":
      case "and":
      case "or":
      case "count":
        demand(args, Trait.boolean);
        return op === "count" ? Trait.integer : Trait.boolean;
      case "eq":
      case "in":
        demand(op === "eq" ? args : [args[0]], VALUES);
        return Trait.boolean;
      case "set":
        return this.unite(id, args) | Trait.set;
      case "case": {
        const isCondition = (at: number): boolean => at % 2 === 0 && at < args.length - 1;
        const conditions = args.filter((_, at) => isCondition(at));
        const results = args.filter((_, at) => !isCondition(at));
        demand(conditions, Trait.boolean);
        return this.unite(id, results);
      }
      default:
        demand(args, Trait.integer);
        return op === "lt" || op === "le" ? Trait.boolean : Trait.integer;
    }
  }

  private unite(id: ExprId, alternatives: readonly ExprId[]): number {
    const traits = alternatives.reduce((union, alternative) => union | this.traits[alternative], 0);
    if (traits & Trait.boolean && traits & (Trait.integer | Trait.symbol))
      refuse(id, "mixes booleans and other values");
    return traits;
  }
}

function traitOfValue(value: Value): number {
  if (typeof value === "boolean") return Trait.boolean;
  return typeof value === "number" ? Trait.integer : Trait.symbol;
}

function traitsOfDomain(domain: Domain): number {
  if (domain.kind !== "enum") return domain.kind === "bool" ? Trait.boolean : Trait.integer;
  return domain.values.reduce<number>((traits, value) => traits | traitOfValue(value), 0);
}

function refuse(id: ExprId, reason: string): never {
  throw new ModelError(`expressions[${id}] ${reason}`);
}
