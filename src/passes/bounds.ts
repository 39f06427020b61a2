import { isArithmetic } from "../model/arithmetic";
import { calculateRoughly, hull, type Interval, NO_INTEGERS } from "../model/interval";
import type { Domain, ExprId, ExprNode, Value } from "../model/types";

/** The integers an expression may be, and whether it may be a symbol. */
export interface Bounds extends Interval {
  readonly symbol: boolean;
}

const between = (low: number, high: number): Bounds => ({ low, high, symbol: false });

function anyOf(parts: readonly Bounds[]): Bounds {
  return { ...parts.reduce(hull, NO_INTEGERS), symbol: parts.some(({ symbol }) => symbol) };
}

const boundsOfValue = (value: Value): Bounds =>
  typeof value === "string" ? { ...NO_INTEGERS, symbol: true } : between(Number(value), Number(value));

export function boundsOfDomain(domain: Domain): Bounds {
  if (domain.kind === "enum") return anyOf(domain.values.map(boundsOfValue));
  return domain.kind === "int" ? between(domain.min, domain.max) : between(0, 1);
}

/** Interval arithmetic over a growing graph of lowered expressions. */
export class BoundsTable {
  private readonly known: Bounds[] = [];

  constructor(
    private readonly nodes: readonly ExprNode[],
    private readonly domainOf: (node: ExprNode) => Domain,
  ) {}

  of(id: ExprId): Bounds {
    while (this.known.length <= id) this.known.push(this.infer(this.nodes[this.known.length]));
    return this.known[id];
  }

  private infer(node: ExprNode): Bounds {
    if (node.op === "const") return boundsOfValue(node.value);
    if (!("args" in node)) return boundsOfDomain(this.domainOf(node));
    const operands = node.args.map((arg) => this.known[arg]);
    if (node.op === "case") return anyOf(operands.filter((_, at) => at % 2 === 1 || at === operands.length - 1));
    if (!isArithmetic(node.op)) return between(0, node.op === "count" ? operands.length : 1);
    const { low, high } = calculateRoughly(node.op, operands[0], operands[1]);
    return between(low, high);
  }
}
