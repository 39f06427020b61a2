import type { Edge } from "../bdd/edge";
import type { Manager } from "../bdd/manager";
import { append } from "../support/collections";
import { positionOf } from "../model/domain";
import type { AugmentedSystem, LocalValue } from "./augmented";
import type { Copy } from "./copies";

interface Member extends Copy {
  /** The BDD variables of its locals and its auxiliaries, matching those of the other members. */
  readonly variables: readonly number[];
}

/** Processes of an augmented system that can trade places. The first stands for them all. */
export class Orbit {
  private constructor(
    private readonly bdd: Manager,
    readonly members: readonly Member[],
  ) {}

  /** Copies stay together if they expose the same predicates and the initial states treat them alike. */
  static partition(augmented: AugmentedSystem, groups: readonly (readonly Copy[])[]): Orbit[] {
    const { bdd, encoding, initial } = augmented.system;
    return groups.flatMap((group) => {
      const alike = new Map<string, Member[]>();
      for (const { process, locals } of group) {
        const exposed = augmented.exposedBy[process]
          .map(({ variable, value, auxiliary }) => ({
            local: locals.indexOf(variable),
            position: positionOf(encoding.domains[variable], value),
            auxiliary,
          }))
          .sort((a, b) => a.local - b.local || a.position - b.position);
        const key = exposed.map(({ local, position }) => `${local}=${position}`).join();
        const own = locals.flatMap((local) => encoding.variablesOf[local]);
        append(alike, key, { process, locals, variables: [...own, ...exposed.map((p) => p.auxiliary)] });
      }
      return [...alike.values()].flatMap((members) => {
        const top = ({ variables }: Member): number => (variables.length === 0 ? 0 : bdd.levelOf(variables[0]));
        members.sort((a, b) => top(a) - top(b));
        const orbit = new Orbit(bdd, members);
        return orbit.preserves(initial) ? [orbit] : members.map((member) => new Orbit(bdd, [member]));
      });
    });
  }

  get representative(): number {
    return this.members[0].process;
  }

  /** The set with the representative and the member at this index exchanged. */
  exchange(set: Edge, index: number): Edge {
    if (index === 0) return set;
    return this.bdd.rename(set, [...this.moving(0, index), ...this.moving(index, 0)]);
  }

  /** Whether every permutation of the members leaves the set as it is: one exchange and one rotation generate them. */
  preserves(set: Edge): boolean {
    const { bdd, members } = this;
    if (members.length === 1) return true;
    const rotation = members.flatMap((_, index) => this.moving((index + 1) % members.length, index));
    return bdd.briefly(() => this.exchange(set, 1) === set && bdd.rename(set, rotation) === set);
  }

  /** The representative's predicates, for every member. */
  spread(predicates: readonly LocalValue[]): LocalValue[] {
    const own = this.members[0].locals;
    return this.members.flatMap(({ locals }) =>
      predicates.map(({ variable, value }) => ({ variable: locals[own.indexOf(variable)], value })),
    );
  }

  private moving(from: number, to: number): [number, number][] {
    return this.members[from].variables.map((variable, at) => [variable, this.members[to].variables[at]]);
  }
}
