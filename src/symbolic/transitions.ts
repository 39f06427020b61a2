import { type Edge, FALSE, TRUE } from "../bdd/edge";
import type { Manager } from "../bdd/manager";
import type { Relation } from "../bdd/relation";
import type { Action } from "./action";
import { ClusteredRelation } from "./clustered-relation";

/** The steps of one or more processes, without those that change nothing. It holds its nodes until discarded. */
export class Transitions {
  private constructor(
    private readonly bdd: Manager,
    private readonly relation: Relation,
    private readonly clustered: readonly ClusteredRelation[],
    /** Whether the steps are this object's own, and not those of other transitions that it unites. */
    private readonly ownsSteps: boolean,
  ) {}

  static of(bdd: Manager, actions: readonly Action[]): Transitions {
    const relations: Relation[] = [];
    const clustered: ClusteredRelation[] = [];
    for (const action of actions) {
      if (action.written.length === 0) continue;
      if (action.conjuncts.length > 1) clustered.push(new ClusteredRelation(bdd, action));
      else relations.push(bdd.briefly(() => bdd.relation(action.conjuncts[0], action.written, true)));
    }
    return new Transitions(bdd, bdd.union(relations), clustered, true);
  }

  /** The parts must outlive the union. */
  static union(bdd: Manager, parts: readonly Transitions[]): Transitions {
    const relation = bdd.union(parts.map((part) => part.relation));
    const clustered = parts.flatMap((part) => part.clustered);
    return new Transitions(bdd, relation, clustered, false);
  }

  /** The image under each part in turn, which never forms the union of their relations. */
  static imageUnderEach(bdd: Manager, parts: readonly Transitions[]): (set: Edge) => Edge {
    const relations = parts.map((part) => part.relation);
    const clustered = parts.flatMap((part) => part.clustered);
    return (set) => bdd.scope(() => addEach(bdd, bdd.imageUnderEach(set, relations), clustered, (r) => r.image(set)));
  }

  /** New states are all there; states of `set` itself may be missing. The same goes for `preimage`. */
  image(set: Edge): Edge {
    const { bdd } = this;
    return bdd.scope(() => addEach(bdd, bdd.image(set, this.relation), this.clustered, (r) => r.image(set)));
  }

  preimage(set: Edge): Edge {
    const { bdd } = this;
    return bdd.scope(() => addEach(bdd, bdd.preimage(set, this.relation), this.clustered, (r) => r.preimage(set)));
  }

  /**
   * Everything reachable from `set`, or that reaches it, without leaving `within`, of which `set` is a part. Steps too
   * large to saturate with are chained between saturations.
   */
  closure(set: Edge, within = TRUE, backwards = false): Edge {
    const { bdd, clustered, relation } = this;
    const saturate = (from: Edge): Edge => bdd.saturate(from, relation, within, backwards);
    const mark = bdd.mark();
    let reached = saturate(set);
    const expanded = clustered.map(() => FALSE);
    for (let turn = 0, idle = 0; idle < clustered.length; turn = (turn + 1) % clustered.length) {
      const frontier = bdd.without(reached, expanded[turn]);
      expanded[turn] = reached;
      const next = backwards ? clustered[turn].preimage(frontier) : clustered[turn].image(frontier);
      const found = bdd.without(bdd.and(next, within), reached);
      if (found !== FALSE) reached = saturate(bdd.or(reached, found));
      idle = found === FALSE ? idle + 1 : 0;
      bdd.release(mark, [reached, ...expanded]);
    }
    return reached;
  }

  discard(): void {
    this.bdd.discard(this.relation);
    if (!this.ownsSteps) return;
    for (const part of this.relation.parts ?? []) this.bdd.discard(part);
    for (const part of this.clustered) part.discard();
  }
}

function addEach<T>(bdd: Manager, start: Edge, items: readonly T[], setOf: (item: T) => Edge): Edge {
  const mark = bdd.mark();
  return items.reduce((sum, item) => {
    const larger = bdd.or(sum, setOf(item));
    bdd.release(mark, [larger]);
    return larger;
  }, start);
}
