// Loops over all ids. Between steps one stays a loop. Within an instant it becomes quantifiers, if its rounds do not
// depend on one another.
import type { Term } from "../../../model/protocol";
import * as t from "../../../model/terms";
import type { Syntax } from "../syntax";
import { contentOf, type Flow, Graph, Instant } from "./code";
import type { Exit, Frame, Outcome } from "./frame";
import { type Cell, isTerm, type Member, outside, specialise } from "./values";

const TANGLED = "the rounds of this loop over the threads depend on one another";

export const mentions = (term: Term, name: string): boolean =>
  [...t.subterms([term])].some((part) => part.op === "bound" && part.name === name);

/** Reads `body` for each id in turn, downwards only within an instant. It may jump to the frame's exits. */
export function forEachId(
  frame: Frame,
  body: (frame: Frame, id: Term) => void,
  syntax: Syntax,
  isDescending = false,
): void {
  const { code } = frame;
  if (!(code instanceof Graph)) return summarise(frame, code as Instant, body, syntax, isDescending);
  const counter = frame.store(t.constant(0), syntax, { name: "index" });
  const id = code.valueAt(counter);
  const head = code.emit({ op: "loop" }, frame.at(syntax));
  const [more, ended] = frame.branch(t.lt(id, t.SIZE), syntax);
  frame.join(more, syntax);
  // Within a round the counter is a constant.
  counter.cell.isFixed = true;
  body(frame, id);
  frame.write([[t.TRUE, counter]], t.plus(id, 1), syntax);
  for (const { tail } of code.take()) tail!.next = head;
  frame.join(ended, syntax);
}

/** What `make` gives for any id. It may have no effects. */
export function forAnyId(
  frame: Frame,
  name: string,
  make: (frame: Frame, id: Term) => Member,
  syntax: Syntax,
): (id: Term) => Member {
  const code = frame.code instanceof Instant ? frame.code : new Instant();
  const [failures, logged, cells] = [code.failures.length, code.log.length, frame.reading.cells.size];
  const start = code.flow;
  const made = make(frame.with({ code, isGeneric: true }), t.bound(name));
  const hasEffects = code.log.slice(logged).some(({ cell, isWrite }) => isWrite && cell.order < cells);
  if (hasEffects) outside(syntax, "this callback has effects");
  const failing = t.or(...code.failures.splice(failures).map(({ when }) => when));
  if (code !== frame.code && t.valueOf(failing) !== false) outside(syntax, "this callback may fail");
  if (code === frame.code && start) {
    code.flow = { ...start, store: code.flow?.store ?? start.store };
    code.check(t.not(t.some([name], failing)), frame.at(syntax), "doubt");
  }
  if (code !== frame.code && !(isTerm(made) && frame.isStable(made))) {
    outside(syntax, "this makes an array of n values over several steps");
  }
  return (id) => specialise(made, name, id);
}

function summarise(
  frame: Frame,
  code: Instant,
  body: (frame: Frame, id: Term) => void,
  syntax: Syntax,
  isDescending: boolean,
): void {
  const start = code.flow;
  if (!start) return;
  const name = frame.freshName();
  const id = t.bound(name);
  const older = frame.reading.cells.size;
  const round = (carried: readonly Cell[]): Round =>
    readRound(frame, code, start, carried, () => body(frame.with({ isGeneric: true }), id));

  // Constants may hide writes, so the cells that rounds pass on are found by reading until there are no more.
  let carried: Cell[] = [];
  let last = round(carried);
  for (;;) {
    const scalars = last.log
      .filter(({ cell, isWrite }) => isWrite && cell.order < older && cell.arity === 0)
      .map(({ cell }) => cell);
    const changed = scalars.filter(
      (cell) => last.next && !carried.includes(cell) && last.next.store.get(cell) !== start.store.get(cell),
    );
    if (changed.length === 0) break;
    last = round((carried = [...new Set([...carried, ...changed])]));
  }
  const { next, jumps, failures, log } = last;
  const arrays = new Set(
    log.filter(({ cell, isWrite }) => isWrite && cell.order < older && cell.arity > 0).map(({ cell }) => cell),
  );
  const isCarried = (term: Term): boolean => carried.some(({ key }) => mentions(term, key));
  const changes = next && [...arrays].some((cell) => next.store.get(cell) !== start.store.get(cell));
  if (jumps.length > 0 && (carried.length > 0 || changes)) outside(syntax, TANGLED);

  code.flow = start;
  for (const { when, syntax: cause } of failures) {
    if (isCarried(when)) outside(syntax, TANGLED);
    code.check(t.not(t.some([name], when)), frame.at(cause), "doubt");
  }
  if (jumps.length > 0) return search(frame, code, jumps, { name, older, isDescending }, syntax);
  if (!next || !code.flow) return void code.take();

  const store = new Map(start.store);
  for (const cell of carried) {
    const demand = (condition: Term): void => code.check(t.all([name], condition), frame.at(syntax), "doubt");
    const value = accumulated(cell, contentOf(start.store, cell), contentOf(next.store, cell), {
      name,
      isCarried,
      demand,
    });
    store.set(cell, value ?? outside(syntax, TANGLED));
  }
  for (const cell of arrays) {
    const uses = log.filter((each) => each.cell === cell);
    const own = uses[0].index.findIndex((_, position) => uses.every(({ index }) => index[position] === id));
    const content = contentOf(next.store, cell);
    if (own < 0 || isCarried(content)) outside(syntax, TANGLED);
    store.set(cell, t.substitute(content, { [name]: t.bound(`$${own}`) }));
  }
  code.log.push(...log);
  code.flow = { ...code.flow, store };
}

interface Round {
  readonly next?: Flow;
  readonly jumps: readonly (Outcome & { readonly exit: Exit })[];
  readonly failures: Instant["failures"];
  readonly log: Instant["log"];
}

/** Reads one round on the side. What it is given in the carried cells goes by their keys. */
function readRound({ exits }: Frame, code: Instant, start: Flow, carried: readonly Cell[], body: () => void): Round {
  const [failures, logged, arrived] = [
    code.failures.length,
    code.log.length,
    exits.map(({ arrivals }) => arrivals.length),
  ];
  const given = carried.map((cell): [Cell, Term] => [
    cell,
    cell.isBoolean ? t.eq(t.bound(cell.key), t.TRUE) : t.bound(cell.key),
  ]);
  code.flow = { conditions: [], store: new Map([...start.store, ...given]) };
  body();
  const jumps = exits.flatMap((exit, at) => exit.arrivals.splice(arrived[at]).map((outcome) => ({ ...outcome, exit })));
  const log = code.log.splice(logged);
  code.log.push(...log.filter(({ isWrite }) => !isWrite));
  return { next: code.take()[0], jumps, failures: code.failures.splice(failures), log };
}

interface Scan {
  /** Of the id that a round is about. */
  readonly name: string;
  /** How many cells there were before the loop. */
  readonly older: number;
  readonly isDescending: boolean;
}

/** A loop that does nothing until some round jumps out of it. */
function search(
  frame: Frame,
  code: Instant,
  jumps: Round["jumps"],
  { name, older, isDescending }: Scan,
  syntax: Syntax,
): void {
  const leaves = t.or(...jumps.map(({ flow }) => t.and(...flow.conditions)));
  const [found, missed] = frame.branch(t.some([name], leaves), syntax);
  const kept = ({ store }: Flow): [Cell, Term][] => [...store].filter(([cell]) => cell.order < older);
  const [{ flow, value, exit }] = jumps;
  const isAlike =
    jumps.length === 1 &&
    isTerm(value) &&
    [value, ...kept(flow).map(([, term]) => term)].every((term) => !mentions(term, name));
  for (const { conditions } of found) {
    if (isAlike) exit.arrivals.push({ flow: { conditions, store: new Map(kept(flow)) }, value });
    else {
      const first = frame.chooseThread(syntax);
      const there = (term: Term): Term => t.substitute(term, { [name]: first });
      const isFirst = t.all(
        [name],
        t.implies(leaves, isDescending ? t.le(t.bound(name), first) : t.le(first, t.bound(name))),
      );
      for (const jump of jumps) {
        const store = new Map(kept(jump.flow).map(([cell, term]) => [cell, there(term)]));
        const way = [...conditions, isFirst, there(t.and(...jump.flow.conditions))];
        jump.exit.arrivals.push({
          flow: { conditions: way, store },
          value: specialise(jump.value, name, first) as Term,
        });
      }
    }
  }
  for (const jump of jumps)
    for (const [cell] of kept(jump.flow))
      if (jump.flow.store.get(cell) !== found[0]?.store.get(cell))
        code.log.push({ kind: "location", cell, index: [], isWrite: true });
  frame.join(missed, syntax);
}

interface Rounds extends Pick<Scan, "name"> {
  isCarried(term: Term): boolean;
  /** Leaves it to the proof to show that a condition holds in every round. */
  demand(condition: Term): void;
}

/** A cell's value after all rounds, if each leaves it alone or else sets it to one value, or adds one to it. */
function accumulated(cell: Cell, before: Term, round: Term, { name, isCarried, demand }: Rounds): Term | undefined {
  if (cell.isBoolean) {
    const [ifTrue, ifFalse] = [t.TRUE, t.FALSE].map((value) => t.substitute(round, { [cell.key]: value }));
    if (isCarried(ifTrue) || isCarried(ifFalse)) return undefined;
    if (t.valueOf(ifFalse) === false) return t.and(before, t.all([name], ifTrue));
    return t.valueOf(ifTrue) === true ? t.or(before, t.some([name], ifFalse)) : undefined;
  }
  const isCarry = (term: Term): boolean => term.op === "bound" && term.name === cell.key;
  const changes = t.leaves(round).filter(([, value]) => !isCarry(value));
  const when = t.or(...changes.map(([condition]) => condition));
  if (isCarried(when)) return undefined;
  if (changes.every(([, value]) => value === changes[0][1] && !isCarried(value) && !mentions(value, name))) {
    return changes.length === 0 ? before : t.ite(t.some([name], when), changes[0][1], before);
  }
  const counted: Term[] = [];
  for (const [condition, value] of changes) {
    const amount = value.op === "add" ? value.args[1 - value.args.findIndex(isCarry)] : undefined;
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
