import { type Edge, FALSE, not } from "../../bdd/edge";
import { holds } from "../../model/formulas";
import { idsUnder } from "../../model/graph";
import type { Automaton } from "../../model/types";
import { memoized } from "../../support/remembered";
import { hasBit, Time } from "../../symbolic/encoding";
import { infinitelyOften, type Requirement } from "./fair-hull";
import { inTheLimit, type NormalFormula } from "./normal-form";
import type { PathSystem } from "./path-system";

/** An automaton as diagrams, which moves with every step of the system and accepts the paths that break a property. */
export interface Observer {
  readonly bits: readonly number[];
  readonly initial: Edge;
  /** Over the system's state before the step, and the bits before and after it. */
  readonly relation: Edge;
  readonly acceptance: readonly Requirement[];
}

/**
 * A tableau with one bit for each claim that is handed from one moment to the next: `owed`, that a term holds now;
 * `postponed`, that an until which was due before is still to be fulfilled; `past`, that a term held a moment ago.
 */
export function tableauOf(paths: PathSystem, whole: NormalFormula): Observer {
  const { bdd } = paths;
  const conjuncts = whole.op === "and" ? whole.args : [whole];
  const assumed = conjuncts.map(asRequirement);
  const roots = conjuncts.filter((_, at) => !assumed[at]);
  const claims = claimsOf(roots);
  const bits = paths.spareBits(claims.size);
  const bitOf = new Map([...claims.keys()].map((key, at) => [key, bits[at]]));
  const bit = (claim: Claim, time: Time): Edge => bdd.variable(bitOf.get(keyOf(claim))! + time);

  const meaning = memoized((term: NormalFormula): Edge => {
    const { op, args } = term;
    if (op === "state") return term.states;
    if (op === "and" || op === "or") return op === "and" ? bdd.all(args.map(meaning)) : bdd.any(args.map(meaning));
    const claim = claimOf(term)!;
    const handed = bit(claim, claim.kind === "past" ? Time.Now : Time.Next);
    if (args.length === 1) return handed;
    const [left, right] = args.map(meaning);
    return op === "U" || op === "S" ? bdd.or(right, bdd.and(left, handed)) : bdd.and(right, bdd.or(left, handed));
  });
  const rules = [...claims.values()].map((claim) => {
    if (claim.kind !== "past") return bdd.or(not(bit(claim, Time.Now)), meaning(claim.term));
    const remembered = bit(claim, Time.Next);
    return claim.term.looksAhead
      ? bdd.or(not(remembered), meaning(claim.term))
      : bdd.iff(remembered, meaning(claim.term));
  });

  // Owing more than is needed accepts no more paths, and only multiplies the states.
  const allowed = bdd.all(rules);
  const mark = bdd.mark();
  let relation = allowed;
  for (const claim of claims.values()) {
    if (claim.kind === "past") continue;
    const owed = bit(claim, Time.Next);
    relation = bdd.without(relation, bdd.and(owed, bdd.restrict(allowed, not(owed))));
    bdd.release(mark, [relation]);
  }

  const atFirst = new Set(roots.map((root) => keyOf(claimOfRoot(root))));
  const postponed = [...claims.values()].filter(({ kind }) => kind === "postponed");
  return {
    bits,
    initial: bdd.minterm([...claims].map(([key, { atStart }]) => [bitOf.get(key)!, atStart ?? atFirst.has(key)])),
    relation,
    acceptance: [
      ...postponed.map((claim) => infinitelyOften(not(bit(claim, Time.Now)))),
      ...assumed.flatMap((requirement) => requirement ?? []),
    ],
  };
}

interface Claim {
  readonly kind: "owed" | "postponed" | "past";
  readonly term: NormalFormula;
  /** Of the past: what is said of the moment before the first. */
  readonly atStart?: boolean;
}

function keyOf({ kind, term, atStart }: Claim): string {
  return `${kind} ${term.id} ${atStart}`;
}

function claimOf(term: NormalFormula): Claim | undefined {
  const { op, args } = term;
  if (op === "X" || op === "V") return { kind: "owed", term: op === "X" ? args[0] : term };
  if (op === "Y" || op === "Z") return { kind: "past", term: args[0], atStart: op === "Z" };
  if (op === "S" || op === "T") return { kind: "past", term, atStart: op === "T" };
  return op === "U" ? { kind: "postponed", term } : undefined;
}

function claimOfRoot(term: NormalFormula): Claim {
  return { kind: term.op === "U" ? "postponed" : "owed", term };
}

/** Depth first, so that the bits of related terms are neighbours. */
function claimsOf(roots: readonly NormalFormula[]): Map<string, Claim> {
  const claims = new Map<string, Claim>();
  for (const root of roots) {
    const below = [...idsUnder([root], ({ args }) => args.toReversed())].flatMap((term) => claimOf(term) ?? []);
    for (const claim of [claimOfRoot(root), ...below]) claims.set(keyOf(claim), claim);
  }
  return claims;
}

/** `G F p` and `F G q | G F p` are fairness constraints in all but name, and need no bits. */
function asRequirement(term: NormalFormula): Requirement | undefined {
  const alternatives = term.op === "or" && term.args.length === 2 ? term.args : [term];
  const [states] = alternatives.flatMap((part) => inTheLimit(part, "V") ?? []);
  const [settles] = alternatives.flatMap((part) => inTheLimit(part, "U") ?? []);
  if (states === undefined) return undefined;
  if (alternatives.length === 1) return infinitelyOften(states);
  return settles === undefined ? undefined : { request: not(settles), states, movers: [] };
}

/** A Büchi automaton, with its state in binary. */
export function encodeAutomaton(paths: PathSystem, automaton: Automaton): Observer {
  const { bdd } = paths;
  const bits = paths.spareBits(Math.ceil(Math.log2(automaton.states.length)));
  const is = (state: number, time = Time.Now): Edge =>
    bdd.minterm(bits.map((variable, bit) => [variable + time, hasBit(state, bit)]));
  const edges = automaton.transitions.map(({ from, to, guard }) =>
    bdd.all([is(from), is(to, Time.Next), paths.truth(holds(guard))]),
  );
  const accepting = automaton.accepting.reduce((some, state) => bdd.or(some, is(state)), FALSE);
  return { bits, initial: is(automaton.initial), relation: bdd.any(edges), acceptance: [infinitelyOften(accepting)] };
}
