import { calculate, isArithmetic } from "./arithmetic";
import { NodeIndex } from "./node-index";
import type { ExprId, ExprNode, Operator, Place, Value } from "./types";

/**
 * An expression graph under construction, in which equal nodes are one node. The constructors expect well-typed
 * operands, and fold constants only where that neither hides a fault nor adds one.
 */
export class ExpressionTable {
  readonly nodes: ExprNode[];
  private readonly index: NodeIndex;

  /** The nodes of `existing` keep their ids. */
  constructor(existing: readonly ExprNode[] = []) {
    this.nodes = existing.slice();
    this.index = new NodeIndex(this.nodes);
    for (const [id, node] of existing.entries()) this.index.findOrEnter(node, id);
  }

  /** The id of this node, as it is. Of two operator nodes that differ only in place, the first is kept. */
  add(node: ExprNode): ExprId {
    const id = this.index.findOrEnter(node, this.nodes.length);
    if (id === this.nodes.length) this.nodes.push(node);
    return id;
  }

  constant(value: Value): ExprId {
    // -0 would not survive JSON.
    return this.add({ op: "const", value: value === 0 ? 0 : value });
  }

  variable(variable: number): ExprId {
    return this.add({ op: "var", variable });
  }

  /** The node's value, if it is a constant. */
  constantOf(id: ExprId): Value | undefined {
    const node = this.nodes[id];
    return node.op === "const" ? node.value : undefined;
  }

  not(operand: ExprId): ExprId {
    const node = this.nodes[operand];
    if (node.op === "const") return this.constant(!node.value);
    return node.op === "not" ? node.args[0] : this.add({ op: "not", args: [operand] });
  }

  and(operands: readonly ExprId[]): ExprId {
    return this.junction("and", operands, false);
  }

  or(operands: readonly ExprId[]): ExprId {
    return this.junction("or", operands, true);
  }

  /** Any operator. `args` may become part of the node, so the caller must not change it afterwards. */
  apply(op: Operator, args: readonly ExprId[], place?: Place): ExprId {
    if (op === "not") return this.not(args[0]);
    if (op === "and" || op === "or") return this[op](args);
    if (op === "count") return this.count(args, place);
    if (op === "case") return this.cases(args, place);
    if (op === "set") {
      const members = [...new Set(args)];
      return members.length === 1 ? members[0] : this.operation(op, members, place);
    }
    const value = this.fold(op, args[0], args[1]);
    return value === undefined ? this.operation(op, args, place) : this.constant(value);
  }

  private operation(op: Operator, args: readonly ExprId[], place: Place | undefined): ExprId {
    return this.add(place ? { op, args, place } : { op, args });
  }

  private junction(op: "and" | "or", operands: readonly ExprId[], decisive: boolean): ExprId {
    const open = new Set<ExprId>();
    for (const operand of operands) {
      const value = this.constantOf(operand);
      if (value === decisive) return operand;
      if (value === undefined) open.add(operand);
    }
    const args = [...open];
    if (args.length === 0) return this.constant(!decisive);
    return args.length === 1 ? args[0] : this.add({ op, args });
  }

  private count(operands: readonly ExprId[], place: Place | undefined): ExprId {
    const args = operands.filter((operand) => this.constantOf(operand) !== false);
    if (args.every((operand) => this.constantOf(operand) === true)) return this.constant(args.length);
    return this.operation("count", args, place);
  }

  private cases(parts: readonly ExprId[], place: Place | undefined): ExprId {
    const args: ExprId[] = [];
    let at = 0;
    for (; at < parts.length - 1; at += 2) {
      const holds = this.constantOf(parts[at]);
      if (holds === undefined) args.push(parts[at], parts[at + 1]);
      else if (holds) break;
    }
    const otherwise = parts[Math.min(at + 1, parts.length - 1)];
    if (args.length === 0) return otherwise;
    args.push(otherwise);
    return this.operation("case", args, place);
  }

  private fold(op: Operator, left: ExprId, right: ExprId): Value | undefined {
    const a = this.constantOf(left);
    if (a === undefined) return undefined;
    if (op === "in") return this.contains(right, a);
    const b = this.constantOf(right);
    if (b === undefined) return undefined;
    if (op === "eq") return a === b;
    if (typeof a !== "number" || typeof b !== "number") return undefined;
    if (!isArithmetic(op)) return op === "lt" ? a < b : a <= b;
    const result = calculate(op, a, b);
    return typeof result === "number" ? result : undefined;
  }

  private contains(set: ExprId, value: Value): boolean | undefined {
    const node = this.nodes[set];
    if (node.op === "const") return node.value === value;
    if (node.op === "range") return typeof value === "number" && node.min <= value && value <= node.max;
    if (node.op !== "set") return undefined;
    const members = node.args.map((member) => this.constantOf(member));
    return members.includes(undefined) ? undefined : members.includes(value);
  }
}
