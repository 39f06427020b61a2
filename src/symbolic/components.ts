import type { Edge } from "../bdd/edge";
import type { Action } from "./action";
import { AugmentedSystem } from "./augmented";
import { Transitions } from "./transitions";

/** Gives each component's initial states: those of the system, without the other processes' locals. */
export function componentStarts(augmented: AugmentedSystem): (process: number) => Edge {
  const { bdd } = augmented;
  const initial = augmented.initial();
  const locals = bdd.cube(augmented.localsOf.flatMap((_, process) => augmented.localVariables(process)));
  return (process) =>
    bdd.scope(() => bdd.exists(initial, bdd.exists(locals, bdd.cube(augmented.localVariables(process)))));
}

/**
 * Calls `visit` with the steps of G(P₁) ‖ … ‖ Pⱼ ‖ … ‖ G(Pₙ) for each j of `processes`. Halving the list lets the
 * components share their unions of guarantees, so N components need about 3N unions and not N².
 */
export function forEachComponent(
  augmented: AugmentedSystem,
  processes: readonly number[],
  guaranteeOf: (process: number) => Action[],
  visit: (process: number, steps: Transitions) => void,
): void {
  const { bdd } = augmented;
  const made: Transitions[] = [];
  const own = (transitions: Transitions): Transitions => made[made.push(transitions) - 1];
  const guarantee = (process: number): Transitions => own(bdd.briefly(() => Transitions.of(bdd, guaranteeOf(process))));
  const withUnion = (a: Transitions, b: Transitions, use: (union: Transitions) => void): void => {
    const union = Transitions.union(bdd, [a, b]);
    bdd.briefly(() => use(union));
    union.discard();
  };

  /** Some processes: what they guarantee together, and a way to visit their components in an environment. */
  const groupOf = (some: readonly number[]): { guarantee(): Transitions; descend(environment: Transitions): void } => {
    if (some.length === 1) {
      const descend = (environment: Transitions): void => {
        const steps = bdd.briefly(() => Transitions.of(bdd, augmented.actions(some[0])));
        withUnion(environment, steps, (component) => visit(some[0], component));
        steps.discard();
      };
      return { guarantee: () => guarantee(some[0]), descend };
    }
    const halves = [some.slice(0, some.length >> 1), some.slice(some.length >> 1)].map(groupOf);
    const parts = halves.map((half) => half.guarantee());
    return {
      guarantee: () => own(Transitions.union(bdd, parts)),
      descend: (environment) => halves.forEach((half, at) => withUnion(environment, parts[1 - at], half.descend)),
    };
  };

  const listed = new Set(processes);
  const others = [...augmented.localsOf.keys()].filter((process) => !listed.has(process));
  groupOf(processes).descend(own(Transitions.union(bdd, others.map(guarantee))));
  for (const transitions of made) transitions.discard();
}

/** The processes in the order of their locals, so that neighbours in the list have similar diagrams. */
export function topDown(augmented: AugmentedSystem, processes: readonly number[]): number[] {
  const levels = augmented.localsOf.map((_, process) => {
    const [first] = augmented.localVariables(process);
    return first === undefined ? -1 : augmented.bdd.levelOf(first);
  });
  return [...processes].sort((a, b) => levels[a] - levels[b]);
}
