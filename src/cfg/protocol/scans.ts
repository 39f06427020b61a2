// A loop over all ids within one step becomes quantifiers, if its rounds do not depend on one another.
import type { ProtocolTerm } from "../../model/protocol";
import * as t from "../../model/terms";
import { writesOf, type Graph, type Node } from "../graph";
import type { Cell } from "../heap";
import { outside } from "../origin";
import type { Sharing } from "./sharing";
import { blankOf, isBoolean, type Values } from "./values";
import { onTo, type Way } from "./ways";

const TANGLED = "the rounds of this loop over the threads depend on one another";

type Head = Node & { op: "scan" };

export interface Scan {
  readonly counter: Cell;
  /** The id that a round is about. */
  readonly id: ProtocolTerm;
}

/** An element that is read or written. */
export interface Use {
  readonly cell: Cell;
  readonly index: readonly ProtocolTerm[];
  readonly isWrite?: boolean;
}

/** What is needed of an execution. */
export interface Machinery {
  readonly graph: Graph;
  readonly values: Values;
  readonly sharing: Sharing;
  readonly unsupported: Node;
  readonly scans: Scan[];
  readonly uses: Use[];
  run(starts: readonly Way[], isEnd: (node: Node) => boolean): Way[];
  chooseThread(node: Node): ProtocolTerm;
}

/** One round, about any id. */
interface Round {
  readonly name: string;
  /** What stands for the value that the last round left, in each cell that a round may change. */
  readonly carried: ReadonlyMap<Cell, ProtocolTerm>;
  readonly ends: readonly Way[];
  readonly uses: readonly Use[];
}

export const nodesOf = ({ nodes }: Graph, head: Head): Node[] => nodes.slice(head.id + 1, head.otherwise!.id);

export function summarise(execution: Machinery, before: Way, head: Head): Way[] {
  const { values, sharing } = execution;
  const written = [...new Set(nodesOf(execution.graph, head).flatMap(writesOf))];
  const start = { ...before, store: new Map(before.store) };
  // A new array owes nothing to the last one.
  for (const cell of written) if (cell.ids[0] === head.counter) start.store.set(cell, blankOf(cell));
  const scalars = written.filter((cell) => cell.ids.length === 0 && sharing.isNeeded(cell, head));
  const { name, carried, ends, uses } = runRound(execution, start, head, scalars);
  const stand = new Set(carried.values());
  const isCarried = (term: ProtocolTerm): boolean => [...t.subterms([term])].some((part) => stand.has(part));
  const next = ends.find(({ node }) => node === head);
  const jumps = ends.filter(({ node }) => node !== head && node.op !== "fail");
  const arrays = [...new Set(uses.flatMap(({ cell, isWrite }) => (isWrite && isKept(cell) ? cell : [])))];
  const changed = arrays.filter((cell) => next && next.store.get(cell) !== start.store.get(cell));
  const failing = ends.flatMap(({ node, conditions }) => (node.op === "fail" ? t.and(...conditions) : []));
  if (failing.some(isCarried) || (jumps.length > 0 && carried.size + changed.length > 0)) outside(head.origin, TANGLED);

  const store = new Map(start.store);
  for (const [cell, last] of carried) {
    const rounds = { name, isCarried, demand: (condition: ProtocolTerm) => failing.push(t.not(condition)) };
    const value = accumulated(cell, values.contentOf(store, cell), last, values.contentOf(next!.store, cell), rounds);
    store.set(cell, value ?? outside(head.origin, TANGLED));
  }
  for (const cell of changed) {
    const indexes = uses.flatMap((use) => (use.cell === cell ? [use.index] : []));
    const isOwn = (id: ProtocolTerm): boolean => id.op === "bound" && id.name === name;
    const own = cell.ids.findIndex((_, at) => indexes.every((index) => isOwn(index[at])));
    const content = values.contentOf(next!.store, cell);
    if (own < 0 || isCarried(content)) outside(head.origin, TANGLED);
    store.set(cell, t.substitute(content, { [name]: t.bound(`$${own}`) }));
  }

  const fails = t.some([name], t.or(...failing));
  const goesOn = onTo({ ...start, store }, head.otherwise!, t.not(fails));
  return [
    ...onTo(start, execution.unsupported, fails),
    ...goesOn.flatMap((way) => (jumps.length > 0 ? search(execution, way, head, name, jumps) : next ? way : [])),
  ];

  /** It is not made anew in each round. */
  function isKept(cell: Cell): boolean {
    return cell.ids.includes(head.counter) || sharing.isNeeded(cell, head);
  }
}

/** Cells that no whole round changes are not carried after all, so the round is run again with their values. */
function runRound(execution: Machinery, start: Way, head: Head, scalars: readonly Cell[]): Round {
  const { values, scans } = execution;
  const name = values.freshName();
  const carried = new Map(scalars.map((cell) => [cell, t.read(values.freshName())]));
  const store = new Map([...start.store, ...carried, [head.counter, t.bound(name)]]);
  const earlier = execution.uses.length;
  scans.push({ counter: head.counter, id: t.bound(name) });
  let ends: Way[];
  try {
    ends = execution.run(
      [{ node: head.next!, conditions: [], store }],
      ({ id }) => id <= head.id || id >= head.otherwise!.id,
    );
  } finally {
    scans.pop();
  }
  const next = ends.find(({ node }) => node === head);
  const changed = scalars.filter((cell) => next && next.store.get(cell) !== carried.get(cell));
  if (changed.length === scalars.length) return { name, carried, ends, uses: execution.uses.slice(earlier) };
  execution.uses.length = earlier;
  return runRound(execution, start, head, changed);
}

/** A loop that does nothing until some round jumps out of it. */
function search(execution: Machinery, way: Way, head: Head, name: string, jumps: readonly Way[]): Way[] {
  const leaves = t.or(...jumps.map(({ conditions }) => t.and(...conditions)));
  const isFound = t.some([name], leaves);
  const kept = ({ node, store }: Way): [Cell, ProtocolTerm][] =>
    [...store].filter(([cell]) => execution.sharing.isNeeded(cell, node));
  const missed = onTo(way, head.otherwise!, t.not(isFound));
  const [only, another] = jumps;
  if (!another && kept(only).every(([, term]) => !t.mentions(term, name))) {
    return [...onTo({ ...way, store: new Map(kept(only)) }, only.node, isFound), ...missed];
  }
  const [id, first] = [t.bound(name), execution.chooseThread(head)];
  const there = (term: ProtocolTerm): ProtocolTerm => t.substitute(term, { [name]: first });
  const isFirst = t.all([name], t.implies(leaves, head.isDescending ? t.le(id, first) : t.le(first, id)));
  const found = onTo(way, head, isFound).flatMap((finding) =>
    jumps.flatMap((jump) => {
      const store = new Map(kept(jump).map(([cell, term]) => [cell, there(term)]));
      return onTo({ ...finding, store }, jump.node, t.and(isFirst, there(t.and(...jump.conditions))));
    }),
  );
  return [...found, ...missed];
}

interface Rounds {
  readonly name: string;
  isCarried(term: ProtocolTerm): boolean;
  /** Leaves it to the proof to show that a condition holds in every round. */
  demand(condition: ProtocolTerm): void;
}

/** A cell's value after all rounds, if each leaves it as the `last` did, or else sets it to one value, or adds one. */
function accumulated(
  cell: Cell,
  before: ProtocolTerm,
  last: ProtocolTerm,
  round: ProtocolTerm,
  { name, isCarried, demand }: Rounds,
): ProtocolTerm | undefined {
  if (isBoolean(cell.term)) {
    const [ifTrue, ifFalse] = [t.TRUE, t.FALSE].map((value) =>
      t.rewrite(round, (term) => (term === last ? value : term)),
    );
    if (isCarried(ifTrue) || isCarried(ifFalse)) return undefined;
    if (t.valueOf(ifFalse) === false) return t.and(before, t.all([name], ifTrue));
    return t.valueOf(ifTrue) === true ? t.or(before, t.some([name], ifFalse)) : undefined;
  }
  const changes = t.leaves(round).filter(([, value]) => value !== last);
  const when = t.or(...changes.map(([condition]) => condition));
  if (isCarried(when)) return undefined;
  const isAlike = (value: ProtocolTerm): boolean =>
    value === changes[0][1] || t.valueOf(t.eq(value, changes[0][1])) === true;
  if (changes.every(([, value]) => isAlike(value) && !isCarried(value) && !t.mentions(value, name))) {
    return changes.length === 0 ? before : t.ite(t.some([name], when), changes[0][1], before);
  }
  const counted: ProtocolTerm[] = [];
  for (const [condition, value] of changes) {
    const amount = value.op === "add" ? value.args[1 - value.args.indexOf(last)] : undefined;
    if (!amount || isCarried(amount)) return undefined;
    for (const [also, added] of t.leaves(amount)) {
      const [isZero, isOne] = [0, 1].map((number) => t.eq(added, t.constant(number)));
      if (t.valueOf(t.or(isZero, isOne)) === false) return undefined;
      demand(t.implies(t.and(condition, also), t.or(isZero, isOne)));
      counted.push(t.and(condition, also, isOne));
    }
  }
  return { op: "add", args: [before, { op: "tally", name, args: [t.or(...counted)] }] };
}
