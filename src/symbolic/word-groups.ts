import { assignmentsIn } from "../model/graph";
import { append } from "../support/collections";
import { domainBits } from "../model/domain";
import type { Model } from "../model/types";
import { type Slot, slotsOf } from "./slots";

const NARROWEST = 4;

/**
 * The integer slots whose bits should be interleaved, each with its group: those that are compared with, added to or
 * copied into one another. Kept apart, k words of w bits cost about 2^w nodes; interleaved, about 2^k.
 */
export function wordGroups(model: Model): Map<Slot, readonly Slot[]> {
  const widths = slotsOf(model).map(({ domain }) => (domain.kind === "int" ? domainBits(domain) : 0));
  const groups = new Map<Slot, readonly Slot[]>();
  if (widths.filter((width) => width >= NARROWEST).length < 2) return groups;

  const parent = [...widths.keys()];
  const find = (slot: Slot): Slot => {
    while (parent[slot] !== slot) slot = parent[slot] = parent[parent[slot]];
    return slot;
  };
  const NONE = -1;
  const unite = (a: Slot, b: Slot): Slot => (a === NONE || b === NONE ? Math.max(a, b) : (parent[find(a)] = find(b)));
  const word = (slot: Slot): Slot => (widths[slot] >= NARROWEST ? slot : NONE);

  // For each expression, one of the words that its value is made from.
  const source: Slot[] = [];
  for (const node of model.expressions) {
    if ("variable" in node) source.push(word(node.variable));
    else if (node.op === "input") source.push(word(model.variables.length + node.input));
    else if (!("args" in node)) source.push(NONE);
    else {
      const joined = node.args.reduce((slot, arg) => unite(slot, source[arg]), NONE);
      source.push(["eq", "lt", "le", "in"].includes(node.op) ? NONE : joined);
    }
  }
  for (const [slot, { init }] of model.variables.entries()) if (init !== undefined) unite(word(slot), source[init]);
  for (const { variable, value } of assignmentsIn(model)) if (value !== undefined) unite(word(variable), source[value]);

  const members = new Map<Slot, Slot[]>();
  for (const slot of parent.keys()) {
    if (word(slot) !== NONE) append(members, find(slot), slot);
  }
  for (const group of members.values()) {
    const width = group.reduce((widest, slot) => Math.max(widest, widths[slot]), 0);
    const worthwhile = width > 12 || group.length <= (width >= 8 ? 4 * width : width);
    if (group.length > 1 && worthwhile) for (const slot of group) groups.set(slot, group);
  }
  return groups;
}
