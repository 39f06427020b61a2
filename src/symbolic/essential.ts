import { type Edge, FALSE, not } from "../bdd/edge";
import { functionsBottomUp } from "../bdd/traverse";
import { append } from "../support/collections";
import { positionOf } from "../model/domain";
import type { Value } from "../model/types";
import type { LocalValue } from "./augmented";
import { type Encoding, Time } from "./encoding";

/**
 * The essential predicates of some locals with respect to a set S: the values that l takes in
 * S ∧ ∃l. (l in its range ∧ ¬S). With `inside`, the state that changing l leads to must lie in that set.
 */
export function essentialValues(encoding: Encoding, set: Edge, locals: readonly number[], inside?: Edge): LocalValue[] {
  const { bdd } = encoding;
  if (locals.length === 0) return [];
  return bdd.briefly(() => {
    const piecesOf = inside === undefined ? piecesReading(encoding, set, locals) : undefined;
    return locals.flatMap((variable, at) =>
      bdd.briefly(() => {
        const bits = bdd.cube(encoding.variablesOf[variable]);
        const inRange = encoding.valid(variable, Time.Now);
        const mark = bdd.mark();
        let values = FALSE;
        for (const piece of piecesOf?.[at] ?? [set]) {
          const canLeave = bdd.andExists(inside ?? inRange, not(piece), bits);
          values = bdd.or(values, bdd.project(bdd.and(piece, canLeave), bits));
          bdd.release(mark, [values]);
          if (values === inRange) break;
        }
        return valuesIn(encoding, variable, values).map((value) => ({ variable, value }));
      }),
    );
  });
}

/**
 * For each variable, what is left of the set once the bits above the variable are fixed, in every way that leaves
 * something depending on it. Those bits play no part in the test, so one walk spares every variable the way down.
 */
function piecesReading(encoding: Encoding, set: Edge, variables: readonly number[]): Edge[][] {
  const { bdd } = encoding;
  const { table } = bdd;
  const enteredFrom = new Map<Edge, number>([[set, -1]]);
  const byLevel = new Map<number, Edge[]>();
  for (const f of functionsBottomUp(table, set)) {
    const level = table.level(bdd.hold(f));
    append(byLevel, level, f);
    for (const child of [table.low(f), table.high(f)])
      enteredFrom.set(child, Math.min(level, enteredFrom.get(child) ?? level));
  }
  return variables.map((variable) => {
    const levels = encoding.variablesOf[variable].map((bit) => bdd.levelOf(bit));
    const [top, bottom] = [Math.min(...levels), Math.max(...levels)];
    const pieces: Edge[] = [];
    for (let level = top; level <= bottom; level += 2) {
      for (const f of byLevel.get(level) ?? []) if (enteredFrom.get(f)! < top) pieces.push(f);
    }
    return pieces;
  });
}

/** The values in a set over one variable's bits, in the order of its domain. */
function valuesIn(encoding: Encoding, variable: number, set: Edge): Value[] {
  const { bdd } = encoding;
  const domain = encoding.domains[variable];
  const values: Value[] = [];
  const mark = bdd.mark();
  for (let rest = set; rest !== FALSE; bdd.release(mark, [rest])) {
    const value = encoding.decode(bdd.pick(rest), variable, Time.Now);
    values.push(value);
    rest = bdd.without(rest, encoding.is(variable, Time.Now, value));
  }
  return values.sort((a, b) => positionOf(domain, a) - positionOf(domain, b));
}
