import { domainBits, domainSize, valueAt } from "../model/domain";
import { assignmentsIn } from "../model/graph";
import type { Model } from "../model/types";
import { forceOrder } from "./force";
import { type Slot, type SlotBit, SlotReader, slotsOf } from "./slots";
import { rankProcesses, type Usage, usageOf } from "./usage";
import { wordGroups } from "./word-groups";

export interface Order {
  readonly bits: readonly SlotBit[];
  /** Whether the structure leaves so little open that sifting is more likely to spoil the order than to improve it. */
  readonly settled: boolean;
}

/** The choices that the structure leaves open. */
export interface Style {
  /** Where the variables that many processes write go. Default: narrow and indexed ones below, the others above. */
  readonly hubs?: "above" | "below";
  /** Give a variable in which processes leave their names a bit for each name, beside that process. */
  readonly oneHot?: boolean;
  /** Pull together the variables that a step uses together, whoever they belong to. */
  readonly force?: boolean;
  /** Take the processes, or the variables of a single one, from the last to the first. */
  readonly reversed?: boolean;
  /** Default: whether the structure leaves little open. */
  readonly settled?: boolean;
}

const NARROW_BITS = 3;
const FEW_BITS = 16;
const MOST_ONE_HOT = 40;

/**
 * An order from the model's structure. Processes that share variables become neighbours. A variable that one process
 * owns or mostly writes goes with that process; one that two share goes between them; one that more share goes above
 * them all or below. Wide integers that are used together have their bits interleaved.
 */
export function defaultOrder(model: Model, style: Style = {}): Order {
  const count = model.processes.length;
  const usage = usageOf(model);
  const rank = rankProcesses(model, usage).map((at) => (style.reversed ? count - 1 - at : at));
  const place = usage.map(({ touchers, home }, slot) => {
    const isLocal = model.variables[slot]?.owner !== undefined;
    if (home !== undefined)
      return 3 * rank[home] + (model.processes[home].programCounter === slot ? 0.5 : isLocal ? 1 : 2);
    if (touchers.length === 0) return -1;
    const ranks = touchers.map((process) => rank[process]);
    if (ranks.length === 2 && Math.abs(ranks[0] - ranks[1]) === 1) return 3 * Math.max(ranks[0], ranks[1]);
    return 3 * ranks.reduce((a, b) => Math.min(a, b));
  });
  const hubs = [...model.variables.keys()].filter((slot) => isHub(usage[slot]));
  const oneHot = new Set(style.oneHot ? hubs.filter((slot) => isSigned(model, usage[slot], slot)) : []);
  const isBinary = (slot: Slot): boolean => !oneHot.has(slot);
  for (const slot of sinking(model, hubs.filter(isBinary), usage, place, style)) {
    place[slot] = 3 * usage[slot].touchers.reduce((lowest, process) => Math.max(lowest, rank[process] + 1), 0);
  }

  let slots = declarationOrder(model);
  if (count > 1) slots.sort((a, b) => place[a] - place[b]);
  if (style.force) slots = forceOrder(model, slots);
  if (count === 1 && style.reversed) slots.reverse();
  const named = [...oneHot].flatMap((slot) => {
    const { domain } = model.variables[slot];
    return Array.from({ length: domainSize(domain) }, (_, bit) => {
      const signer = usage[slot].signers!.get(valueAt(domain, bit)) ?? -1;
      return { bit: { slot, bit, oneHot: true } as const, place: 3 * (rank[signer] ?? count) + 2.5 };
    });
  });
  const binary = spreadBits(model, slots.filter(isBinary));
  return {
    bits: named.length === 0 ? binary : mergeByPlace(binary, place, named),
    settled: style.settled ?? (named.length > 0 || isSettled(model, usage, rank, place)),
  };
}

function isHub({ home, touchers, writers }: Usage): boolean {
  return home === undefined && touchers.length > 2 && writers.length > 1;
}

/** Whether most of a variable's values are each written by one process. Remembering which costs a node for each. */
function isSigned(model: Model, { signers }: Usage, slot: Slot): boolean {
  const size = domainSize(model.variables[slot].domain);
  const writers = new Set([...(signers?.values() ?? [])].filter((process) => process >= 0));
  return size <= MOST_ONE_HOT && writers.size > 2 && writers.size >= size / 2;
}

function mergeByPlace(
  bits: readonly SlotBit[],
  place: readonly number[],
  others: { bit: SlotBit; place: number }[],
): SlotBit[] {
  others.sort((a, b) => a.place - b.place);
  let taken = 0;
  const above = (limit: number): SlotBit[] => {
    const from = taken;
    while (taken < others.length && others[taken].place < limit) taken++;
    return others.slice(from, taken).map(({ bit }) => bit);
  };
  return [...bits.flatMap((bit) => [...above(place[bit.slot]), bit]), ...above(Infinity)];
}

/**
 * The hubs that go below their processes. An array does, so that its index stands above it. A lock or a flag is cheap
 * to remember on the way down, and there it lets saturation run each process round its whole cycle without returning
 * to the top. Wider state is too much to remember.
 */
function sinking(model: Model, hubs: Slot[], usage: readonly Usage[], place: readonly number[], style: Style): Slot[] {
  if (style.hubs) return style.hubs === "below" ? hubs : [];
  const bitsAt = new Map<number, number>();
  for (const slot of hubs.filter((hub) => !usage[hub].isIndexed)) {
    bitsAt.set(place[slot], (bitsAt.get(place[slot]) ?? 0) + domainBits(model.variables[slot].domain));
  }
  return hubs.filter((slot) => usage[slot].isIndexed || bitsAt.get(place[slot])! <= NARROW_BITS);
}

/** Whether each process has few bits, and nearly all sharing is among neighbours or among everybody. */
function isSettled(model: Model, usage: readonly Usage[], rank: readonly number[], place: readonly number[]): boolean {
  const count = model.processes.length;
  const bitsAt = new Map<number, number>();
  let strayBits = 0;
  slotsOf(model).forEach(({ domain }, slot) => {
    const ranks = usage[slot].touchers.map((process) => rank[process]).sort((a, b) => a - b);
    bitsAt.set(place[slot], (bitsAt.get(place[slot]) ?? 0) + domainBits(domain));
    if (ranks.length <= count / 2 && ranks[ranks.length - 1] - ranks[0] > ranks.length) strayBits += domainBits(domain);
  });
  return count > 2 && strayBits <= FEW_BITS / 2 && [...bitsAt.values()].every((bits) => bits <= FEW_BITS);
}

/** The variables as declared, with each input just above the first variable whose new value reads it. */
function declarationOrder(model: Model): Slot[] {
  const variables = model.variables.length;
  const place = slotsOf(model).map((_, slot) => (slot < variables ? slot : Infinity));
  if (model.inputs.length > 0) {
    const reader = new SlotReader(model);
    for (const { variable, value } of assignmentsIn(model)) {
      for (const slot of reader.read(value === undefined ? [] : [value])) {
        if (slot >= variables) place[slot] = Math.min(place[slot], variable - 0.5);
      }
    }
  }
  const placeOf = (slot: Slot): number => (place[slot] === Infinity ? -1 : place[slot]);
  return [...place.keys()].sort((a, b) => placeOf(a) - placeOf(b));
}

/** Most significant bit first. A group of words goes where its last member is, below what controls them all. */
function spreadBits(model: Model, slots: readonly Slot[]): SlotBit[] {
  const widths = slotsOf(model).map(({ domain }) => domainBits(domain));
  const groupOf = wordGroups(model);
  const waiting = new Map<readonly Slot[], Slot[]>();
  const order: SlotBit[] = [];
  for (const slot of slots) {
    const group = groupOf.get(slot);
    const members = group ? [...(waiting.get(group) ?? []), slot] : [slot];
    if (group && members.length < group.length) {
      waiting.set(group, members);
      continue;
    }
    const width = members.reduce((widest, member) => Math.max(widest, widths[member]), 0);
    for (let bit = width - 1; bit >= 0; bit--) {
      for (const member of members) if (bit < widths[member]) order.push({ slot: member, bit });
    }
  }
  return order;
}
