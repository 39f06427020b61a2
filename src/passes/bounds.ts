import type { Domain, ExprId, ExprNode, Value } from "../model/types";

/** The integers an expression may be (none when `low` exceeds `high`), and whether it may be a symbol. */
export interface Bounds {
  readonly low: number;
  readonly high: number;
  readonly symbol: boolean;
}

const between = (low: number, high: number): Bounds => ({ low, high, symbol: false });
const NOTHING = between(Infinity, -Infinity);

function hull(parts: readonly Bounds[]): Bounds {
  return parts.reduce(
    (a, b) => ({ low: Math.min(a.low, b.low), high: Math.max(a.high, b.high), symbol: a.symbol || b.symbol }),
    NOTHING,
  );
}

const boundsOfValue = (value: Value): Bounds =>
  typeof value === "string" ? { ...NOTHING, symbol: true } : between(Number(value), Number(value));

export function boundsOfDomain(domain: Domain): Bounds {
  if (domain.kind === "enum") return hull(domain.values.map(boundsOfValue));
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
    const [a, b] = operands;
    switch (node.op) {
      case "count":
        return between(0, operands.length);
      case "case":
        return hull(operands.filter((_, at) => at % 2 === 1 || at === operands.length - 1));
      case "add":
        return between(a.low + b.low, a.high + b.high);
      case "sub":
        return between(a.low - b.high, a.high - b.low);
      case "mul":
        return hull([a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high].map(boundsOfValue));
      case "div": {
        const most = Math.max(-a.low, a.high);
        return between(a.low >= 0 && b.low >= 0 ? 0 : -most, most);
      }
      case "mod": {
        const most = Math.max(-b.low, b.high, 1) - 1;
        return between(Math.max(-most, Math.min(a.low, 0)), Math.min(most, Math.max(a.high, 0)));
      }
      case "min":
      case "max":
        return between(Math[node.op](a.low, b.low), Math[node.op](a.high, b.high));
      default:
        return between(0, 1);
    }
  }
}
