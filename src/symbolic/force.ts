import { rootsOf } from "../model/graph";
import type { Model } from "../model/types";
import { type Slot, SlotReader } from "./slots";

const ROUNDS = 30;

/**
 * FORCE (Aloul, Markov and Sakallah): each slot moves to the mean centre of the steps that touch it, and the order in
 * which those steps span the least is kept. A step that is a process's only one counts as its assignments.
 */
export function forceOrder(model: Model, start: readonly Slot[]): Slot[] {
  const reader = new SlotReader(model);
  const events = model.processes
    .flatMap(({ steps }) =>
      steps.flatMap((step) =>
        steps.length > 1 ? step : step.assignments.map((one) => ({ ...step, assignments: [one] })),
      ),
    )
    .map((step) => [...new Set([...reader.read(rootsOf(step)), ...step.assignments.map(({ variable }) => variable)])])
    .filter((slots) => slots.length > 1);

  const position: number[] = [];
  let best = { order: [...start], span: Infinity };
  for (let round = 0, order = best.order; round < ROUNDS; round++) {
    order.forEach((slot, at) => (position[slot] = at));
    const pull = position.map((at) => at * 1e-6);
    const weight = position.map(() => 1e-6);
    let span = 0;
    for (const slots of events) {
      const places = slots.map((slot) => position[slot]).sort((a, b) => a - b);
      const centre = places.reduce((sum, at) => sum + at) / slots.length;
      span += (places[places.length - 1] - places[0]) / slots.length;
      // A step that touches nearly everything says little about any one slot.
      for (const slot of slots) {
        pull[slot] += centre / slots.length;
        weight[slot] += 1 / slots.length;
      }
    }
    if (span < best.span) best = { order, span };
    order = order.toSorted((a, b) => pull[a] / weight[a] - pull[b] / weight[b]);
  }
  return best.order;
}
