import { append } from "../../support/collections";
import { Evaluator, type Valuation } from "../../model/evaluator";
import type { Position } from "../../model/trace";
import type { Model } from "../../model/types";

/** Groups a program's threads by where they stand. */
export function positionsIn(
  model: Model,
  state: Valuation,
  standingOf: (process: number) => Pick<Position, "place" | "locals">,
): Position[] {
  const evaluator = new Evaluator(model, { state });
  const labelsOf = new Map<number, string[]>();
  const finished = new Set<number>();
  for (const { at, value } of model.definitions ?? []) {
    if (!at || evaluator.outcome(value) !== true) continue;
    if (at.label === undefined) finished.add(at.process);
    else append(labelsOf, at.process, at.label);
  }
  const groups = new Map<string, Position & { processes: string[] }>();
  for (const [process, { name }] of model.processes.entries()) {
    const labels = labelsOf.get(process);
    const position = {
      ...standingOf(process),
      ...(labels && { labels }),
      ...(finished.has(process) && { finished: true as const }),
    };
    const key = JSON.stringify({ ...position, place: [position.place?.file, position.place?.line] });
    if (!groups.has(key)) groups.set(key, { processes: [], ...position });
    groups.get(key)!.processes.push(name);
  }
  return [...groups.values()];
}
