import { choicesOf, rootsOf } from "../model/graph";
import type { ExprNode, Model, Value } from "../model/types";
import { type Slot, SlotReader, slotsOf } from "./slots";

/** How the processes use a slot. */
export interface Usage {
  readonly touchers: number[];
  readonly writers: number[];
  /** The process that owns it, or does most of the writing. */
  home?: number;
  /** Whether some step may or may not write it, as with an element of an array under an index. */
  isIndexed: boolean;
  /** If it is only ever given constants: for each, the process that gives it, or -1 if several do. */
  signers?: Map<Value, number>;
}

/** How much less a write under an index says about where a variable belongs. */
const INDEXED_WEIGHT = 0.1;

export function usageOf(model: Model): Usage[] {
  const usage = slotsOf(model).map((): Usage => ({ touchers: [], writers: [], isIndexed: false }));
  const weights = new Map<Slot, { total: number; most: number }>();
  const computed = new Set<Slot>();
  const reader = new SlotReader(model);
  model.processes.forEach(({ steps }, process) => {
    const written = new Map<Slot, number>();
    for (const { assignments } of steps) {
      const shared = assignments.filter(({ variable }) => model.variables[variable].owner === undefined).length;
      for (const { variable, value } of assignments) {
        const isShared = model.variables[variable].owner === undefined && model.processes.length > 1;
        const choices =
          isShared && value !== undefined ? choicesOf(model.expressions, value).map((id) => model.expressions[id]) : [];
        const others = choices.filter((node) => node.op !== "var" || node.variable !== variable);
        const isIndexed = others.length < choices.length;
        usage[variable].isIndexed ||= isIndexed;
        written.set(variable, (written.get(variable) ?? 0) + (isIndexed ? INDEXED_WEIGHT : 1) / (shared || 1));
        if (choices.length === 0 || !sign(usage[variable], others, process)) computed.add(variable);
      }
    }
    if (written.size === 0) return;
    const touched = reader.read(steps.flatMap(rootsOf));
    for (const [slot, weight] of written) {
      const { total, most } = weights.get(slot) ?? { total: 0, most: 0 };
      weights.set(slot, { total: total + weight, most: Math.max(most, weight) });
      if (weight > most) usage[slot].home = process;
      usage[slot].writers.push(process);
      touched.add(slot);
    }
    for (const slot of touched) usage[slot].touchers.push(process);
  });
  for (const [slot, { total, most }] of weights) if (most < 0.7 * total) usage[slot].home = undefined;
  for (const slot of computed) usage[slot].signers = undefined;
  model.variables.forEach(({ owner }, slot) => (usage[slot].home = owner ?? usage[slot].home));
  return usage;
}

/** Tells whether the choices are all constants. */
function sign(usage: Usage, choices: readonly ExprNode[], process: number): boolean {
  for (const node of choices) {
    if (node.op === "fault") continue;
    if (node.op !== "const") return false;
    usage.signers ??= new Map();
    usage.signers.set(node.value, (usage.signers.get(node.value) ?? process) === process ? process : -1);
  }
  return true;
}

/** Each process's place in a depth-first walk along shared variables, ignoring those that most processes share. */
export function rankProcesses(model: Model, usage: readonly Usage[]): number[] {
  const count = model.processes.length;
  const links = model.processes.map((): Slot[] => []);
  usage.forEach(({ touchers }, slot) => {
    if (touchers.length < 2 || touchers.length > Math.max(2, count / 2)) return;
    for (const process of touchers) links[process].push(slot);
  });
  const rank = new Array<number>(count).fill(-1);
  const followed = new Set<Slot>();
  let ranked = 0;
  for (const process of dispatchers(model, usage)) rank[process] = ranked++;
  // Starting from the least connected process walks a chain from one end.
  const starts = [...rank.keys()].sort((a, b) => links[a].length - links[b].length);
  for (const start of starts) {
    const pending = [start];
    while (pending.length > 0) {
      const process = pending.pop()!;
      if (rank[process] >= 0) continue;
      rank[process] = ranked++;
      const closeness = new Map<number, number>();
      for (const slot of links[process]) {
        if (followed.has(slot)) continue;
        followed.add(slot);
        const { touchers } = usage[slot];
        for (const other of touchers) closeness.set(other, (closeness.get(other) ?? 0) + 1 / touchers.length);
      }
      const closestLast = [...closeness].sort(([a, near], [b, far]) => near - far || b - a);
      for (const [other] of closestLast) pending.push(other);
    }
  }
  return rank;
}

/** The few processes, such as a clock or a scheduler, that write to the variables of most others. */
function dispatchers({ processes }: Model, usage: readonly Usage[]): number[] {
  const visited = new Map<number, Set<number>>();
  for (const { home, writers } of usage) {
    if (home === undefined) continue;
    for (const writer of writers)
      if (writer !== home) visited.set(writer, (visited.get(writer) ?? new Set()).add(home));
  }
  const found = [...visited].flatMap(([process, homes]) => (homes.size > processes.length / 2 ? process : []));
  return found.length <= processes.length / 3 ? found : [];
}
