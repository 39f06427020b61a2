import type { Edge } from "../bdd/edge";
import type { Manager } from "../bdd/manager";
import { rootsOf } from "../model/graph";
import type { ExprId, Model } from "../model/types";

/** For each expression, whether it is used in more than one place. */
export function sharedExpressions(model: Model): (id: ExprId) => boolean {
  const uses = new Int32Array(model.expressions.length);
  for (const node of model.expressions) if ("args" in node) for (const arg of node.args) uses[arg]++;
  for (const { steps } of model.processes) for (const step of steps) for (const id of rootsOf(step)) uses[id]++;
  return (id) => uses[id] > 1;
}

/** What expressions compiled to. Shared ones are remembered until `clear`, the others until `endPart`. */
export class Memo<T> {
  private readonly results: (T | undefined)[];
  private readonly shared: ExprId[] = [];
  private readonly passing: ExprId[] = [];

  constructor(
    private readonly bdd: Manager,
    expressions: number,
    private readonly isShared: (id: ExprId) => boolean,
    private readonly edgesOf: (result: T) => readonly Edge[],
    private readonly compile: (id: ExprId) => T,
  ) {
    this.results = new Array<T | undefined>(expressions).fill(undefined);
  }

  get(id: ExprId): T {
    const known = this.results[id];
    if (known !== undefined) return known;
    const mark = this.bdd.mark();
    const result = (this.results[id] = this.compile(id));
    for (const edge of this.edgesOf(result)) this.bdd.keep(edge);
    this.bdd.release(mark);
    (this.isShared(id) ? this.shared : this.passing).push(id);
    return result;
  }

  endPart(): void {
    this.forget(this.passing);
  }

  clear(): void {
    this.endPart();
    this.forget(this.shared);
  }

  private forget(ids: ExprId[]): void {
    for (const id of ids.splice(0)) {
      for (const edge of this.edgesOf(this.results[id]!)) this.bdd.drop(edge);
      this.results[id] = undefined;
    }
  }
}
