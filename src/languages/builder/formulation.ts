import { ExpressionTable } from "../../model/expression-table";
import { operandsFirst } from "../../model/graph";
import { printExpression } from "../../model/print";
import type { ExprId, ExprNode, Input, Operator, Variable } from "../../model/types";
import { jointOwner, NO_OWNER } from "../../model/typing";
import type { Shape } from "./shape";

/** The system that a term's variables belong to. */
export interface Origin {
  readonly name: string;
  readonly variables: readonly Variable[];
  readonly inputs: readonly Input[];
  /** The nodes that were there before any term was built. */
  readonly expressions: readonly ExprNode[];
}

/** A node of its own, or the id of one among its origin's expressions, or an operator on the term's operands. */
export type Head = ExprNode | ExprId | Operator;

const TEXT_LENGTH = 80;

/** An expression as the user builds it. It enters a model's graph only when a step or an invariant uses it. */
export class Formulation {
  origin: Origin | undefined;
  /** The process whose locals it reads. */
  owner = NO_OWNER;
  /** What is wrong with it or with an operand. This is told where it is used, so that the error can name the step. */
  mistake: string | undefined;
  isChoice = false;
  used = false;
  private table: ExpressionTable | undefined;
  private id: ExprId = 0;

  constructor(
    readonly head: Head,
    readonly operands: readonly Formulation[],
    readonly shape: Shape,
  ) {
    for (const operand of operands) {
      operand.used = true;
      this.mistake ??= operand.mistake;
      this.origin ??= operand.origin;
      if (operand.origin && operand.origin !== this.origin) this.mistake ??= fromTwoSystems(operands, operand);
      this.owner = jointOwner(this.owner, operand.owner);
    }
  }

  addTo(table: ExpressionTable): ExprId {
    if (this.table === table) return this.id;
    const isAdded = (term: Formulation): boolean => term.table === table;
    operandsFirst<Formulation>(this, operandsOf, isAdded, (term) => term.addHeadTo(table));
    return this.id;
  }

  /** A variable that it reads and that is local to a process other than this one. */
  localOutside(process: number): Formulation | undefined {
    const isOutside = (term: Formulation): boolean => term.owner !== NO_OWNER && term.owner !== process;
    if (!isOutside(this)) return undefined;
    let found = this.operands.find(isOutside) ?? this;
    while (found.operands.length > 0) found = found.operands.find(isOutside) as Formulation;
    return found;
  }

  toString(): string {
    if (this.mistake) return "an invalid expression";
    const { expressions = [], variables = [], inputs = [] } = this.origin ?? {};
    const table = new ExpressionTable(expressions);
    const id = this.addTo(table);
    return printExpression({ expressions: table.nodes, variables, inputs }, id, TEXT_LENGTH);
  }

  private addHeadTo(table: ExpressionTable): void {
    const { head } = this;
    const operands = this.operands.map((operand) => operand.id);
    this.id =
      typeof head === "number" ? head : typeof head === "object" ? table.add(head) : table.apply(head, operands);
    this.table = table;
  }
}

const operandsOf = (term: Formulation): readonly Formulation[] => term.operands;

export function fromAnotherSystem(term: Formulation): string {
  return `${String(term)} belongs to another system ("${term.origin?.name}"); each system declares its own variables.`;
}

function fromTwoSystems(operands: readonly Formulation[], stranger: Formulation): string {
  const first = operands.find((operand) => operand.origin);
  return `${String(first)} and ${String(stranger)} belong to different systems; each system declares its own variables.`;
}
