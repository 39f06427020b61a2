// Clauses as people write them: a few implications in the user's own names.
import type { Control } from "../model/protocol";
import type { Value } from "../model/types";
import { append } from "../support/collections";
import type { ReadableClause, Word } from "./types";

export const THREAD_NAMES = ["i", "j", "h", "g", "f", "e"];

type Words = readonly Word[];

/** A statement, worded both ways. */
export interface Fact {
  readonly yes: Words;
  readonly no: Words;
  /** Of the facts that a clause rules out together, the one with the highest rank is denied in the conclusion. */
  readonly rank: number;
}

/** These facts never hold together. */
export interface Denial {
  readonly quantifier: Words;
  readonly facts: readonly Fact[];
}

const enum Rank {
  Place,
  Holds,
  Differs,
}

export const named = (name: Value): Word => (typeof name === "number" ? String(name) : { name: String(name) });

export function joined(parts: readonly Words[], sign: string): Word[] {
  return parts.flatMap((part, at) => (at === 0 ? part : [sign, ...part]));
}

export function opposite({ yes, no }: Fact): Fact {
  return { yes: no, no: yes, rank: Rank.Differs };
}

export function relation(left: Words, [sign, negated]: readonly string[], right: Words): Fact {
  const rank = sign === "≠" ? Rank.Differs : Rank.Holds;
  return { yes: [...left, ` ${sign} `, ...right], no: [...left, ` ${negated} `, ...right], rank };
}

const braced = (items: readonly Words[]): Word[] => ["{", ...joined(items, ", "), "}"];

export function oneOf(subject: Words, values: readonly Value[]): Fact {
  const items = values.map((value) => [named(value)]);
  return items.length === 1 ? relation(subject, ["=", "≠"], items[0]) : relation(subject, ["∈", "∉"], braced(items));
}

/** The subject has one of `values`, out of all that it can have. */
export function valueFact(subject: Words, values: readonly Value[], domain: readonly Value[]): Fact {
  const rest = domain.filter((value) => !values.includes(value));
  if (typeof values[0] === "boolean") {
    const holds = { yes: subject, no: ["¬", ...subject], rank: Rank.Holds };
    return values[0] ? holds : opposite(holds);
  }
  if (Math.min(values.length, rest.length) > 1 && domain.every((value) => typeof value === "number")) {
    const [low, high] = [Math.min(...(values as number[])), Math.max(...(values as number[]))];
    if (rest.every((value) => Number(value) < low)) return relation(subject, ["≥", "<"], [named(low)]);
    if (rest.every((value) => Number(value) > high)) return relation(subject, ["≤", ">"], [named(high)]);
  }
  return rest.length < values.length ? opposite(oneOf(subject, rest)) : oneOf(subject, values);
}

/** The thread stands at one of `values`, by label where a whole statement is among them. */
export function placeFact(
  thread: Words,
  values: readonly Value[],
  domain: readonly Value[],
  labels: Control["labels"],
): Fact {
  const namesOf = (places: readonly Value[]): Value[] => {
    let left = places;
    const whole = [...labels]
      .sort((a, b) => b[1].length - a[1].length)
      .filter(([, inside]) => {
        if (inside.length === 0 || !inside.every((value) => left.includes(value))) return false;
        left = left.filter((value) => !inside.includes(value));
        return true;
      });
    const isPlain = (value: Value): boolean =>
      /^\w+$/.test(String(value)) && labels.every(([label]) => label !== value);
    return [...whole.map(([label]) => label), ...left.map((value) => (isPlain(value) ? value : `"${value}"`))];
  };
  const at = (places: readonly Value[]): Fact => {
    const items = places.map((place) => [named(place)]);
    const yes = [...thread, " at ", ...(items.length === 1 ? items[0] : braced(items))];
    return { yes, no: ["¬(", ...yes, ")"], rank: Rank.Place };
  };
  const [inside, outside] = [namesOf(values), namesOf(domain.filter((value) => !values.includes(value)))];
  return outside.length < inside.length ? opposite(at(outside)) : at(inside);
}

/** `for all i ≠ j: `, or nothing for no threads. */
export function forAll(threads: number, rising: boolean): Word[] {
  const names = THREAD_NAMES.slice(0, threads).map((name) => [name]);
  if (threads === 0) return [];
  if (threads > 2 && !rising) return ["for all distinct ", ...joined(names, ", "), ": "];
  return ["for all ", ...joined(names, rising ? " < " : " ≠ "), ": "];
}

/** `a[$0]` with the names of threads filled in. */
export function notationWords(notation: string, threads: Words): Word[] {
  return notation
    .split(/(\$\d|[[\]])/)
    .filter(Boolean)
    .map((part) =>
      /^\$\d$/.test(part) ? (threads[Number(part[1])] ?? named(part)) : /^[[\]]$/.test(part) ? part : named(part),
    );
}

export function textOf(words: Words): string {
  return words.map((word) => (typeof word === "string" ? word : word.name)).join("");
}

/** One implication for all the denials that share their premises. */
export function implications(denials: readonly Denial[]): ReadableClause[] {
  const groups = new Map<string, { start: Word[]; conclusion: Words }[]>();
  for (const { quantifier, facts } of denials) {
    const ranked = [...facts].sort((a, b) => a.rank - b.rank);
    const conclusion = ranked.pop()?.no ?? ["false"];
    const premises = ranked.map(({ yes }) => yes);
    const start = [...quantifier, ...joined(premises, " ∧ "), ...(ranked.length > 0 ? [" ⇒ "] : [])];
    append(groups, textOf(start), { start, conclusion });
  }
  return [...groups.values()].map((group) => {
    const conclusions = new Map(group.map(({ conclusion }) => [textOf(conclusion), conclusion]));
    const words = [...group[0].start, ...joined([...conclusions.values()], " ∧ ")];
    return { text: textOf(words), words };
  });
}
