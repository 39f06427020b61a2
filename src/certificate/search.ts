import { type Cube, type Diagrams, FALSE, not, type Ref, TRUE } from "./diagrams";

const CLUSTER_NODES = 1000;

export interface Question {
  /** Where to look. It may be large, and is not measured. */
  readonly start: Ref;
  readonly conditions: readonly Ref[];
  /** Over the current state. */
  readonly goal: Ref;
  /** The levels that the goal reads from the next state instead. */
  readonly moved: ReadonlySet<number>;
  /** The levels that the goal may depend on. */
  readonly goalLevels: ReadonlySet<number>;
}

/**
 * A cube of `start` that meets every condition but misses the goal. The conditions of a large synchronous step
 * cannot be conjoined whole, so they are taken in clusters, and each bit is forgotten after its last use.
 */
export function findCounterexample(dd: Diagrams, question: Question): Cube | undefined {
  const { start, goal, moved, goalLevels } = question;
  if (question.conditions.includes(FALSE)) return undefined;
  const readByGoal = (level: number): boolean =>
    goal !== FALSE && goalLevels.has(level & ~1) && moved.has(level & ~1) === (level % 2 === 1);
  const clusters = cluster(dd, question.conditions);
  const lastUse = new Map([...moved].map((level) => [level, 0]));
  clusters.forEach((part, index) => dd.levels(part).forEach((level) => lastUse.set(level, index)));
  const forgotten = clusters.map(() => new Set<number>());
  for (const [level, index] of lastUse) if (!readByGoal(level)) forgotten[index].add(level);

  const stages = [start];
  const last = clusters.length - 1;
  for (let i = 0; i < last; i++) stages.push(dd.and(stages[i], clusters[i], forgotten[i]));
  let cube = dd.findOutside(stages[last], clusters[last], goal, moved);
  for (let i = last - 1; cube && i >= 0; i--) {
    const known = dd.all([...cube].map(([level, set]) => dd.node(level, FALSE, TRUE) ^ (set ? 0 : 1)));
    cube = dd.findOutside(stages[i], clusters[i], not(known))!;
  }
  return cube;
}

/** Conjoins neighbours, from the top of the order down, while the result stays small. There is at least one cluster. */
export function cluster(dd: Diagrams, conditions: readonly Ref[]): Ref[] {
  const [first = TRUE, ...others] = [...conditions].sort((f, g) => dd.level(f) - dd.level(g));
  const clusters = [first];
  for (const condition of others) {
    const last = clusters.pop()!;
    const joined = dd.size(last) + dd.size(condition) <= CLUSTER_NODES ? dd.and(last, condition) : undefined;
    if (joined !== undefined && dd.size(joined) <= CLUSTER_NODES) clusters.push(joined);
    else clusters.push(last, condition);
  }
  return clusters;
}
