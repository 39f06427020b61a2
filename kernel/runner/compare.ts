import { InputError } from "../../src/support/errors";
import { FACT_FIELDS, FACTS_MIME, type Fact } from "../../src/view/facts";
import { printable } from "../../src/support/printable";
import { hasTag, INJECTED, type Cell, type Notebook } from "../notebook";

export interface Comparison {
  readonly compared: number;
  /** Those of the compared results that this run did not compute, but read from a run file. */
  readonly reused: number;
  readonly differences: readonly string[];
  /** Results that either run stopped, or left out, at a limit. Where limits fall depends on the machine. */
  readonly limited: number;
  /** Results that only one run has because their parameters differ. */
  readonly unmatched: number;
  /** Answers to temporal properties, in a notebook that was saved when they were all skipped. */
  readonly unsaved: number;
}

/** Compares the answers in two runs of one notebook, cell by cell. */
export function compareAnswers(saved: Notebook, fresh: Notebook, parametersChanged: boolean): Comparison {
  const result = { compared: 0, reused: 0, differences: [] as string[], limited: 0, unmatched: 0, unsaved: 0 };
  const freshCells = ownCells(fresh);
  const savedCells = ownCells(saved);
  const savedTemporal = savedCells.some((cell) => factsOf(cell).some(({ temporal }) => temporal));
  savedCells.forEach((cell, index) => {
    const [before, after] = [cell, freshCells[index]].map((run) => byKey(factsOf(run)));
    const differ = (key: string, what: string): number =>
      result.differences.push(`cell ${index + 1}, ${printable(key)}: ${what}`);
    for (const key of new Set([...before.keys(), ...after.keys()])) {
      const [was, now] = [before.get(key), after.get(key)];
      if ((was && isLimit(was)) || (now && isLimit(now))) {
        result.limited++;
      } else if (was && now) {
        result.compared++;
        if (now.reused) result.reused++;
        for (const field of FACT_FIELDS.filter((name) => was.values[name] !== now.values[name])) {
          differ(key, `${field} was ${was.values[field] ?? "absent"}, now ${now.values[field] ?? "absent"}`);
        }
      } else if (skippedAfterLimit((was ?? now)!, was ? after : before)) {
        result.limited++;
      } else if (!was && now?.temporal && !savedTemporal) {
        result.unsaved++;
      } else if (parametersChanged) {
        result.unmatched++;
      } else {
        differ(key, was ? "saved, but not produced now" : "produced now, but not saved");
      }
    }
  });
  return result;
}

function ownCells({ cells }: Notebook): Cell[] {
  return cells.filter((cell) => !hasTag(cell, INJECTED));
}

function isLimit({ values }: Fact): boolean {
  return values.verdict === "limit";
}

/** Whether the run that lacks a fact has a limit on the same series at some size, after which a sweep skips. */
function skippedAfterLimit({ key }: Fact, run: ReadonlyMap<string, Fact>): boolean {
  const series = (name: string): string => name.replace(/ n=\d+/, "").replace(/ \/ [^/]*$/, "");
  return [...run.values()].some((fact) => isLimit(fact) && series(fact.key) === series(key));
}

/** A key that a cell shows several times is matched in order. */
function byKey(facts: readonly Fact[]): Map<string, Fact> {
  const seen = new Map<string, number>();
  return new Map(
    facts.map((fact) => {
      const time = (seen.get(fact.key) ?? 0) + 1;
      seen.set(fact.key, time);
      return [time === 1 ? fact.key : `${fact.key} (#${time})`, fact];
    }),
  );
}

function factsOf({ outputs = [] }: Cell): Fact[] {
  return outputs.flatMap((output) => {
    const data = "data" in output ? output.data : {};
    const other = Object.keys(data).find((mime) => mime.startsWith("application/vnd.tmmc.facts."));
    if (other === undefined) return [];
    if (!(FACTS_MIME in data)) throw new InputError(`the saved answers are of a newer kind (${other}); update tmmc`);
    const facts = (data[FACTS_MIME] as { facts?: Fact[] } | null)?.facts;
    if (Array.isArray(facts) && facts.every((fact) => typeof fact?.key === "string" && fact.values)) return facts;
    throw new InputError(`the saved answers are damaged: an output's ${FACTS_MIME} is not a list of facts`);
  });
}
