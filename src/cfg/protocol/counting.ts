// A count of threads that is compared with a small number becomes quantifiers: "at most one" is "no two".
import type { ProtocolTerm } from "../../model/protocol";
import * as t from "../../model/terms";
import type { Value } from "../../model/types";

type Tally = Extract<ProtocolTerm, { name: string; args: unknown }>;

/** A sum of counts, each with its sign, a multiple of N and a rest. */
interface Sum {
  tallies: [sign: number, tally: Tally][];
  sizes: number;
  rest: ProtocolTerm;
}

/** A count of more threads than this takes too many quantifiers, and too long to confirm. */
export const MOST_COUNTED = 6;

/** `valuesOf` lists what a term may be, if that is the same few values for every N. */
export function withoutCounts(
  root: ProtocolTerm,
  valuesOf: (term: ProtocolTerm) => readonly Value[] | undefined,
): ProtocolTerm {
  let names = 0;
  const atLeast = (tallies: readonly Tally[], least: number): ProtocolTerm => {
    if (least <= 0 || tallies.length === 0) return t.constant(least <= 0);
    const [{ name, args }, ...others] = tallies;
    const shares = Array.from({ length: least + 1 }, (_, share) => share).slice(others.length > 0 ? 0 : least);
    return t.or(
      ...shares.map((share) => {
        const ids = Array.from({ length: share }, () => `${name}.${names++}`);
        const each = ids.map((id) => t.substitute(args[0], { [name]: t.bound(id) }));
        return t.and(t.some(ids, t.and(t.distinct(ids), ...each)), atLeast(others, least - share));
      }),
    );
  };
  const hasTally = (term: ProtocolTerm): boolean => [...t.subterms([term])].some(({ op }) => op === "tally");
  const expand = (term: ProtocolTerm): ProtocolTerm => {
    if ((term.op !== "eq" && term.op !== "lt" && term.op !== "le") || !term.args.some(hasTally)) return term;
    if (term.args.some((arg) => typeof t.valueOf(arg) === "string"))
      return term.op === "eq" && term.args.some(({ op }) => op === "tally" || op === "add") ? t.FALSE : term;
    const sum: Sum = { tallies: [], sizes: 0, rest: t.constant(0) };
    term.args.forEach((arg, side) => gather(sum, arg, side === 0 ? 1 : -1));
    // N less those that do is those that do not.
    if (sum.tallies.length === 1 && sum.sizes === -sum.tallies[0][0]) {
      const [[sign, tally]] = sum.tallies;
      [sum.tallies, sum.sizes] = [[[-sign, { ...tally, args: [t.not(tally.args[0])] }]], 0];
    }
    const sign = sum.tallies[0]?.[0];
    const values = hasTally(sum.rest) ? undefined : valuesOf(sum.rest);
    if (!values || sum.sizes !== 0 || sum.tallies.some(([other]) => other !== sign)) return term;
    if (values.some((value) => typeof value !== "number" || -sign * value > MOST_COUNTED)) return term;
    const tallies = sum.tallies.map(([, tally]) => tally);
    const reaches = (least: number): ProtocolTerm => atLeast(tallies, least);
    // The comparison is of `sign * count + value` with 0.
    const holds = (even: number): ProtocolTerm => {
      if (term.op === "eq") return t.and(reaches(even), t.not(reaches(even + 1)));
      return sign > 0
        ? t.not(reaches(term.op === "lt" ? even : even + 1))
        : reaches(term.op === "lt" ? even + 1 : even);
    };
    return values
      .map((value) => holds(-sign * Number(value)))
      .reduceRight((rest, each, at) => t.ite(t.eq(sum.rest, t.constant(values[at])), each, rest));
  };
  return t.rewrite(root, expand);
}

function gather(sum: Sum, term: ProtocolTerm, sign: number): void {
  if (term.op === "add" || term.op === "sub") {
    gather(sum, term.args[0], sign);
    gather(sum, term.args[1], term.op === "add" ? sign : -sign);
  } else if (term.op === "tally") sum.tallies.push([sign, term]);
  else if (term.op === "size") sum.sizes += sign;
  else if (term.op === "const") sum.rest = t.plus(sum.rest, sign * Number(term.value));
  else sum.rest = { op: sign > 0 ? "add" : "sub", args: [sum.rest, term] };
}
