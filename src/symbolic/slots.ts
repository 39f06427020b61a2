import type { ExprId, Input, Model, Variable } from "../model/types";

/** A variable's index, or an input's index plus the number of variables: anything that is given bits. */
export type Slot = number;

/** One bit of a slot's position in its domain; 0 is the least significant. */
export interface SlotBit {
  readonly slot: Slot;
  readonly bit: number;
  /** The slot has a bit for each position instead, and this one is set when the position is `bit`. */
  readonly oneHot?: true;
}

export function slotsOf(model: Model): readonly (Variable | Input)[] {
  return [...model.variables, ...model.inputs];
}

/** Finds the slots that expressions read, in time proportional to the part of the graph under them. */
export class SlotReader {
  private readonly seen: Int32Array;
  private walk = 0;

  constructor(private readonly model: Model) {
    this.seen = new Int32Array(model.expressions.length);
  }

  /** In the order in which they are first met, reading from left to right. */
  read(roots: readonly ExprId[]): Set<Slot> {
    const { model, seen } = this;
    const walk = ++this.walk;
    const slots = new Set<Slot>();
    const pending = [...roots].reverse();
    while (pending.length > 0) {
      const id = pending.pop()!;
      if (seen[id] === walk) continue;
      seen[id] = walk;
      const node = model.expressions[id];
      if ("args" in node) for (let i = node.args.length - 1; i >= 0; i--) pending.push(node.args[i]);
      else if ("variable" in node) slots.add(node.variable);
      else if (node.op === "input") slots.add(model.variables.length + node.input);
    }
    return slots;
  }
}
