import { append } from "../../support/collections";
import { Evaluator, type Valuation } from "../../model/evaluator";
import type { Position } from "../../model/trace";
import type { Model } from "../../model/types";

/** Groups a program's threads by where they stand. Its definitions `p.at.label` and `p.done` tell labels and the end. */
export function positionsIn(
  model: Model,
  state: Valuation,
  standingOf: (process: number) => Pick<Position, "place" | "locals">,
): Position[] {
  const evaluator = new Evaluator(model, { state });
  const labelsOf = new Map<string, string[]>();
  const finished = new Set<string>();
  for (const { name, value } of model.definitions ?? []) {
    const [, thread, label] = /^(.+)\.(?:at\.(.+)|done)$/.exec(name) ?? [];
    if (thread === undefined || evaluator.outcome(value) !== true) continue;
    if (label === undefined) finished.add(thread);
    else append(labelsOf, thread, label);
  }
  const groups = new Map<string, Position & { processes: string[] }>();
  for (const [process, { name }] of model.processes.entries()) {
    const labels = labelsOf.get(name);
    const position = {
      ...standingOf(process),
      ...(labels && { labels }),
      ...(finished.has(name) && { finished: true as const }),
    };
    const key = JSON.stringify({ ...position, place: [position.place?.file, position.place?.line] });
    if (!groups.has(key)) groups.set(key, { processes: [], ...position });
    groups.get(key)!.processes.push(name);
  }
  return [...groups.values()];
}
