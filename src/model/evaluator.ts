import { calculate, type Integer } from "./arithmetic";
import type { ExprId, ExprNode, Model, Operator, Place, Value } from "./types";

/** Values by variable index, or by input index. */
export type Valuation = readonly Value[];

/** What an expression can read. */
export interface Environment {
  readonly state: Valuation;
  readonly next?: Valuation;
  readonly inputs?: Valuation;
}

/** The outcome of an expression that has no value. */
export class Fault {
  constructor(
    readonly reason: string,
    readonly place?: Place,
  ) {}
}

/** One value. A bigint is an integer too large for a number, and so outside every domain. */
export type Single = Value | bigint;

export interface Range {
  readonly min: number;
  readonly max: number;
}

/** A free choice, kept as the tree it was written as, so that nested sets are never copied. */
type Union = readonly Offer[];

/** A value or a set of values. */
export type Offer = Single | Range | Union;

export type Outcome = Offer | Fault;

type Operation = Extract<ExprNode, { args: unknown }>;

/** The values and ranges that make up an offer. */
export function partsOf(offer: Offer): (Single | Range)[] {
  if (!Array.isArray(offer)) return [offer as Single | Range];
  const reached = new Set<Offer>([offer]);
  for (const part of reached) if (Array.isArray(part)) for (const member of part as Union) reached.add(member);
  return [...reached].filter((part): part is Single | Range => !Array.isArray(part));
}

export function offers(offer: Offer, value: Single): boolean {
  return partsOf(offer).some((part) =>
    typeof part === "object" ? typeof value === "number" && part.min <= value && value <= part.max : part === value,
  );
}

/** Evaluates expressions in one environment: each node at most once, only where needed, and without recursion. */
export class Evaluator {
  private readonly outcomes = new Map<ExprId, Outcome>();

  constructor(
    private readonly model: Model,
    private readonly environment: Environment,
  ) {}

  outcome(root: ExprId): Outcome {
    const ids = [root];
    /** For each id on the stack, which operand it needs next. */
    const cursors = [0];
    while (ids.length > 0) {
      const top = ids.length - 1;
      const node = this.model.expressions[ids[top]];
      let outcome = this.outcomes.get(ids[top]);
      if (outcome === undefined && "args" in node) {
        cursors[top] = this.advance(node, cursors[top]);
        const needed = node.args[cursors[top]];
        if (needed !== undefined && !this.outcomes.has(needed)) {
          ids.push(needed);
          cursors.push(0);
          continue;
        }
        outcome = needed === undefined ? this.combine(node) : this.outcomes.get(needed);
      }
      this.outcomes.set(ids[top], outcome ?? this.leaf(node as Exclude<ExprNode, Operation>));
      ids.pop();
      cursors.pop();
    }
    return this.outcomes.get(root) as Outcome;
  }

  /** The operands that the outcome of an evaluated node rests on. */
  causes(id: ExprId): readonly ExprId[] {
    const node = this.model.expressions[id];
    if (!("args" in node)) return [];
    const stop = this.advance(node, 0);
    if (node.op === "case") return node.args.filter((_, at) => at === stop || (at < stop && at % 2 === 0));
    if (stop < node.args.length) return [node.args[stop]];
    const faulty = node.args.find((arg) => this.outcomes.get(arg) instanceof Fault);
    if (faulty !== undefined) return [faulty];
    const isZeroDivisor = this.outcomes.get(id) instanceof Fault;
    return isZeroDivisor ? [node.args[1]] : node.args;
  }

  /** Moves past known operands, to one that is unknown or whose outcome is the node's own, or else to the end. */
  private advance({ op, args }: Operation, from: number): number {
    let at = from;
    while (at < args.length) {
      const outcome = this.outcomes.get(args[at]);
      if (outcome === undefined) break;
      if (op !== "case") {
        if (outcome === DECISIVE[op]) break;
        at++;
      } else if (at % 2 === 1 || at === args.length - 1 || outcome instanceof Fault) break;
      else at += outcome ? 1 : 2;
    }
    return at;
  }

  private combine({ op, args, place }: Operation): Outcome {
    const operands = args.map((arg) => this.outcomes.get(arg) as Outcome);
    const fault = operands.find((operand) => operand instanceof Fault);
    if (fault) return fault;
    const [a, b] = operands as Integer[];
    if (op === "not") return !a;
    if (op === "and" || op === "or") return op === "and";
    if (op === "eq") return a === b;
    if (op === "lt" || op === "le") return op === "lt" ? a < b : a <= b;
    if (op === "count") return operands.filter(Boolean).length;
    if (op === "set" || op === "case") return operands as Union;
    if (op === "in") return offers(b, a);
    return calculate(op, a, b) ?? new Fault("a divisor is zero", place);
  }

  private leaf(node: Exclude<ExprNode, Operation>): Outcome {
    const { state, next, inputs } = this.environment;
    if ("variable" in node) return (node.op === "var" ? state : given(next, "next state"))[node.variable];
    if (node.op === "input") return given(inputs, "inputs")[node.input];
    if (node.op === "fault") return new Fault(node.reason, node.place);
    return node.op === "const" ? node.value : node;
  }
}

const DECISIVE: Partial<Record<Operator, boolean>> = { and: false, or: true };

function given(valuation: Valuation | undefined, what: string): Valuation {
  if (!valuation) throw new Error(`The expression reads the ${what}, which the caller did not give.`);
  return valuation;
}
