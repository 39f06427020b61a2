import { Bundles } from "./bundles";
import { type Edge, FALSE, Op, TRUE } from "./edge";
import { fold } from "./fold";
import { Memory } from "./memory";
import { Relation } from "./relation";
import type { Skeleton } from "./skeleton";
import { solve } from "./solve";
import { countAssignments, largestCount, leastAssignment, levelsOfNodes } from "./traverse";

/** A variable and the value it must have. */
export type Literal = readonly [variable: number, value: boolean];

/**
 * The operations on bare edges, as the engines use them. Operands must be held: see {@link Memory} for the rule.
 * Complementing is `not` in edge.ts, and needs no manager.
 */
export class Manager extends Memory {
  private calls = 0;
  /** Where on the stack the sets of the saturation under way begin. */
  private saturatingFrom: number | undefined;

  variable(variable: number): Edge {
    return this.run(() => this.table.make(this.levelOf(variable), FALSE, TRUE));
  }

  /** The conjunction of literals on distinct variables. */
  minterm(literals: readonly Literal[]): Edge {
    return this.run(() => {
      const keys = Int32Array.from(literals, ([variable, value]) => this.levelOf(variable) * 2 + Number(value)).sort();
      let f = TRUE;
      for (let i = keys.length - 1; i >= 0; i--) {
        f = keys[i] & 1 ? this.table.make(keys[i] >> 1, FALSE, f) : this.table.make(keys[i] >> 1, f, FALSE);
      }
      return f;
    });
  }

  /** A set of distinct variables, in the form that quantification takes. */
  cube(variables: readonly number[]): Edge {
    return this.minterm(variables.map((variable) => [variable, true]));
  }

  and(f: Edge, g: Edge): Edge {
    if (f < 2) return f === FALSE ? FALSE : this.hold(g);
    if (g < 2) return g === FALSE ? FALSE : this.hold(f);
    return this.apply(Op.And, f, g, 0);
  }

  or(f: Edge, g: Edge): Edge {
    return this.and(f ^ 1, g ^ 1) ^ 1;
  }

  /** f ∧ ¬g. */
  without(f: Edge, g: Edge): Edge {
    return this.and(f, g ^ 1);
  }

  xor(f: Edge, g: Edge): Edge {
    return this.apply(Op.Xor, f, g, 0);
  }

  iff(f: Edge, g: Edge): Edge {
    return this.xor(f, g) ^ 1;
  }

  ite(f: Edge, g: Edge, h: Edge): Edge {
    return this.apply(Op.Ite, f, g, h);
  }

  all(operands: readonly Edge[]): Edge {
    return fold(this.table, operands, TRUE, (f, g) => this.and(f, g));
  }

  any(operands: readonly Edge[]): Edge {
    return fold(this.table, operands, FALSE, (f, g) => this.or(f, g));
  }

  exists(f: Edge, cube: Edge): Edge {
    return this.apply(Op.Exists, f, cube, 0);
  }

  /** Quantifies every variable that is not in the cube. */
  project(f: Edge, cube: Edge): Edge {
    return this.apply(Op.Project, f, cube, 0);
  }

  andExists(f: Edge, g: Edge, cube: Edge): Edge {
    return this.apply(Op.AndExists, f, g, cube);
  }

  /** A function that agrees with `f` wherever `care` holds; for a conjunction of literals, the cofactor. */
  restrict(f: Edge, care: Edge): Edge {
    return this.apply(Op.Restrict, f, care, 0);
  }

  /** Replaces variables by variables, all at once. */
  rename(f: Edge, pairs: readonly (readonly [from: number, to: number])[]): Edge {
    return this.run(() => {
      this.table.renaming = new Map(pairs.map(([from, to]) => [this.levelOf(from), this.levelOf(to)]));
      return solve(this.table, Op.Rename, f, ++this.calls, 0);
    });
  }

  /** Replaces every next-state variable by its current-state twin. */
  unprime(f: Edge): Edge {
    return this.apply(Op.Unprime, f, 0, 0);
  }

  /** The relation that `formula` describes, under which only the `written` current-state variables change. */
  relation(formula: Edge, written: readonly number[], mustMove = false): Relation {
    const relation = new Relation(formula, this.cube(written), mustMove);
    this.relations.add(relation);
    return relation;
  }

  /** The parts must outlive the union. */
  union(parts: readonly Relation[]): Relation {
    const relation = new Relation(FALSE, TRUE, false, parts);
    this.relations.add(relation);
    return relation;
  }

  discard(relation: Relation): void {
    this.relations.delete(relation);
  }

  image(set: Edge, relation: Relation): Edge {
    return this.run(() => solve(this.table, Op.Image, set, this.skeletonOf(relation), 0));
  }

  preimage(set: Edge, relation: Relation): Edge {
    return this.run(() => solve(this.table, Op.Image, set, this.skeletonOf(relation), 1));
  }

  /** The union of the images under each relation, without forming the union of the relations. */
  imageUnderEach(set: Edge, relations: readonly Relation[]): Edge {
    const { table } = this;
    return this.run(() => {
      table.bundles = new Bundles(table);
      const bundle = table.bundles.of(relations.map((relation) => this.skeletonOf(relation)));
      return solve(table, Op.ImageUnderEach, set, bundle, ++this.calls);
    });
  }

  /** What steps lead to from `set` or, `backwards`, come from, without leaving `within`, of which `set` is a part. */
  saturate(set: Edge, relation: Relation, within = TRUE, backwards = false): Edge {
    const op = backwards ? Op.SaturateBack : Op.Saturate;
    return this.run(() => {
      const skeleton = this.skeletonOf(relation);
      this.saturatingFrom = this.mark();
      try {
        return solve(this.table, op, set, skeleton, within);
      } finally {
        this.saturatingFrom = undefined;
      }
    });
  }

  get isSaturating(): boolean {
    return this.saturatingFrom !== undefined;
  }

  /** Roughly how many states the saturation under way has found; none if there is none. */
  headway(): number {
    return largestCount(this.table, this.table.stack.slice(this.saturatingFrom ?? Infinity), this.order.length);
  }

  /** How many assignments to `variables` satisfy `f`, which must depend on no others. */
  count(f: Edge, variables: readonly number[]): bigint {
    const levels = variables.map((variable) => this.levelOf(variable));
    return countAssignments(this.table, f, levels);
  }

  /** The variables that are true in one satisfying assignment. */
  pick(f: Edge): Set<number> {
    if (f === FALSE) throw new RangeError("there is no assignment to pick");
    return new Set(leastAssignment(this.table, f).map((level) => this.variableAt(level)));
  }

  evaluate(f: Edge, valueOf: (variable: number) => boolean): boolean {
    const { table } = this;
    while (f > 1) f = valueOf(this.variableAt(table.level(f))) ? table.high(f) : table.low(f);
    return f === TRUE;
  }

  /** The variables that `f` depends on, from the top of the order down. */
  support(f: Edge): number[] {
    const levels = new Set(levelsOfNodes(this.table, f));
    return [...levels].sort((a, b) => a - b).map((level) => this.variableAt(level));
  }

  /** Nodes in the diagram, the terminal included. */
  size(f: Edge): number {
    return levelsOfNodes(this.table, f).length + 1;
  }

  private apply(op: Op, a: Edge, b: Edge, c: Edge): Edge {
    return this.run(() => solve(this.table, op, a, b, c));
  }

  private skeletonOf(relation: Relation): Skeleton {
    const { table } = this;
    const { formula, written, mustMove, parts } = relation;
    if (relation.skeleton !== undefined) return relation.skeleton;
    if (!parts) return (relation.skeleton = solve(table, Op.Skeleton, formula, written, Number(mustMove)));
    const skeletons = parts.map((part) => this.skeletonOf(part));
    return (relation.skeleton = this.briefly(() =>
      fold(table, skeletons, FALSE, (r, s) => solve(table, Op.Union, r, s, 0)),
    ));
  }
}
