import { ExpressionTable } from "../../model/expression-table";
import { bottomUp, idsUnder, nodesUnder, operandsOf } from "../../model/graph";
import type { ExprId, ExprNode } from "../../model/types";

/** What an expression contains, as bits. */
export const STATE = 1;
export const NEXT = 2;
export const INPUT = 4;
export const RUNNING = 8;
export const FAULT = 16;

/** An expression table that knows what each node contains. Nothing here recurses, since graphs may be very deep. */
export class Graph extends ExpressionTable {
  private readonly contents: number[] = [];

  /** `running` is held as an input with a negative index, until each process's step fixes its value. */
  running(process: number): ExprId {
    return this.add({ op: "input", input: ~process });
  }

  has(id: ExprId, what: number): boolean {
    while (this.contents.length <= id) this.contents.push(this.contentsOf(this.nodes[this.contents.length]));
    return (this.contents[id] & what) !== 0;
  }

  /** The leaves of one kind under a node. */
  leaves(root: ExprId, what: number): ExprNode[] {
    if (!this.has(root, what)) return [];
    const below = (id: ExprId): ExprId[] => operandsOf(this.nodes[id]).filter((operand) => this.has(operand, what));
    return [...nodesUnder(this.nodes, [root], below)].filter((node) => !("args" in node));
  }

  /** A function that replaces the leaves of one kind, and remembers its work from call to call. */
  substitution(what: number, replace: (leaf: ExprNode) => ExprId): (root: ExprId) => ExprId {
    return bottomUp<ExprId>(
      this.nodes,
      (node, operands) => ("args" in node ? this.apply(node.op, operands, node.place) : replace(node)),
      (id) => (this.has(id, what) ? undefined : id),
    );
  }

  /** Fixes every `running`: true for this process and false for the others. */
  whenRunning(process: number): (root: ExprId) => ExprId {
    return this.substitution(RUNNING, (leaf) => this.constant(processOf(leaf) === process));
  }

  /** The processes whose `running` an expression reads. */
  processesNamed(root: ExprId): number[] {
    return this.leaves(root, RUNNING).map(processOf);
  }

  /** The operands of nested `and`s or `or`s. One that may fault stays whole, since a part may excuse another's fault. */
  parts(op: "and" | "or", root: ExprId): ExprId[] {
    const isSplit = (id: ExprId): boolean => this.nodes[id].op === op && !this.has(id, FAULT);
    return [...idsUnder([root], (id) => (isSplit(id) ? operandsOf(this.nodes[id]) : []))].filter((id) => !isSplit(id));
  }

  conjuncts(root: ExprId): ExprId[] {
    return this.constantOf(root) === true ? [] : this.parts("and", root);
  }

  private contentsOf(node: ExprNode): number {
    if (node.op === "var") return STATE;
    if (node.op === "next") return NEXT;
    if (node.op === "input") return node.input < 0 ? RUNNING : INPUT;
    if (node.op === "fault") return FAULT;
    let contents = (node.op === "div" || node.op === "mod") && !this.constantOf(node.args[1]) ? FAULT : 0;
    for (const operand of operandsOf(node)) contents |= this.contents[operand];
    return contents;
  }
}

export const variableOf = (leaf: ExprNode): number => (leaf as { variable: number }).variable;
const processOf = (running: ExprNode): number => ~(running as { input: number }).input;
