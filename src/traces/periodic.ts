// What formulas and automata mean on a path that ends in a loop. It shares nothing with the engines' tableau.
import type { Compound } from "../model/formulas";
import { idsUnder } from "../model/graph";
import type { Automaton, Formula } from "../model/temporal";
import { memoized } from "../support/remembered";

/** A truth value for each moment: after the last of `values`, those from `loopStart` on repeat for ever. */
export interface Periodic {
  readonly values: readonly boolean[];
  readonly loopStart: number;
}

export type Atom = Exclude<Formula, Compound>;

/** Where a formula holds along a path, given where its atoms do. Their loops must be of one length. */
export function truthAlong(formula: Formula, truthOf: (atom: Atom) => Periodic, period: number): Periodic {
  const visit = memoized((part: Formula): Periodic =>
    "args" in part ? combine(part, part.args.map(visit), period) : truthOf(part),
  );
  return visit(formula);
}

function at({ values, loopStart }: Periodic, moment: number): boolean {
  return values[moment < values.length ? moment : loopStart + ((moment - loopStart) % (values.length - loopStart))];
}

const ALWAYS: Periodic = { values: [true], loopStart: 0 };

function negated({ values, loopStart }: Periodic): Periodic {
  return { values: values.map((value) => !value), loopStart };
}

const DUALS = { G: "F", V: "U", Z: "Y", H: "O", T: "S" } as const;

function combine({ op, within }: Pick<Compound, "op" | "within">, operands: Periodic[], period: number): Periodic {
  if (op in DUALS) {
    return negated(combine({ op: DUALS[op as keyof typeof DUALS], within }, operands.map(negated), period));
  }
  const [first, last] = [operands.length > 1 ? operands[0] : ALWAYS, operands[operands.length - 1]];
  const settled = operands.reduce((latest, { loopStart }) => Math.max(latest, loopStart), 0);
  const tabulate = (valueAt: (moment: number) => boolean, loopStart = settled): Periodic => ({
    values: Array.from({ length: loopStart + period }, (_, moment) => valueAt(moment)),
    loopStart,
  });
  const somewhere = (from: number, to: number): boolean => {
    for (let moment = from; moment <= to; moment++) if (at(last, moment)) return true;
    return false;
  };
  let carried = false;
  const carry = (moment: number): boolean => (carried = at(last, moment) || (at(first, moment) && carried));

  if (within && op === "F") return tabulate((now) => somewhere(now + within[0], now + within[1]));
  if (within && op === "O") {
    return tabulate((now) => somewhere(Math.max(0, now - within[1]), now - within[0]), settled + within[1]);
  }
  switch (op) {
    case "not":
      return negated(last);
    case "and":
      return tabulate((now) => operands.every((operand) => at(operand, now)));
    case "or":
      return tabulate((now) => operands.some((operand) => at(operand, now)));
    case "iff":
      return tabulate((now) => at(first, now) === at(last, now));
    case "X":
      return tabulate((now) => at(last, now + 1));
    case "Y":
      return tabulate((now) => now > 0 && at(last, now - 1), settled + 1);
    case "O":
    case "S":
      // One turn of the loop settles what the past can tell.
      return tabulate(carry, settled + period);
    case "F":
    case "U": {
      const values: boolean[] = new Array<boolean>(settled + 2 * period);
      for (let moment = values.length - 1; moment >= 0; moment--) values[moment] = carry(moment);
      return tabulate((now) => values[now]);
    }
    default:
      throw new TypeError(`${op} is not an operator of LTL`);
  }
}

/** Whether the automaton can pass through an accepting state again and again, given where each guard holds. */
export function accepts(
  automaton: Automaton,
  truthOf: (atom: Atom) => Periodic,
  length: number,
  loopStart: number,
): boolean {
  const edges = automaton.transitions.map((edge) => ({
    ...edge,
    when: truthOf({ op: "holds", condition: edge.guard }),
  }));
  // A run is its automaton state, doubled, plus one once it has seen an accepting state.
  const run = (state: number, from: number, to: number): number[] => {
    let runs = new Set([state * 2]);
    for (let moment = from; moment < to; moment++) {
      const open = edges.filter(({ when }) => at(when, moment));
      const onwards = (code: number): number[] =>
        open
          .filter((edge) => edge.from === code >> 1)
          .map(({ to }) => to * 2 + (code & 1 || +automaton.accepting.includes(to)));
      runs = new Set([...runs].flatMap(onwards));
    }
    return [...runs];
  };
  const turns = automaton.states.map((_, state) => run(state, loopStart, length));
  const reachedFrom = (states: readonly number[]): number[] => [
    ...idsUnder(states, (state) => turns[state].map((code) => code >> 1)),
  ];
  const entries = run(automaton.initial, 0, loopStart).map((code) => code >> 1);
  return reachedFrom(entries).some((state) =>
    turns[state].some((code) => code & 1 && reachedFrom([code >> 1]).includes(state)),
  );
}
