import type { ExprId } from "../../model/types";
import { append } from "../../support/collections";
import type { Clause } from "./behaviour";
import { FAULT, type Graph } from "./graph";
import type { Source } from "./source";

/** Constraints on a step, and the unassigned variables that it may change. */
export interface Move {
  readonly constraints: readonly ExprId[];
  readonly loose: readonly number[];
}

/** Beyond this many copied assignments and constraints, a disjunction is better left whole. */
const MOST_COPIES = 1_000_000;

/**
 * What TRANS says of each process. A conjunct `next(x) = x` on an unassigned variable is not kept as a constraint:
 * the step leaves `x` out instead, so that the engines see how little it touches.
 */
export class Trans {
  /** TRANS as it reads for any process that it does not name, and as written for those that it does. */
  private readonly common: { id: ExprId; except: ReadonlySet<number> }[] = [];
  private readonly named = new Map<number, ExprId[]>();
  private readonly looseEverywhere: number[] = [];
  private readonly looseByProcess = new Map<number, number[]>();

  constructor(
    private readonly graph: Graph,
    source: Source,
    clauses: readonly Clause[],
    private readonly unassigned: ReadonlySet<number>,
  ) {
    const looseOnlyIn = new Map<number, number[]>();
    const whenOthersRun = graph.whenRunning(-1);
    for (const { id, at } of clauses.flatMap(({ id, at }) => graph.conjuncts(id).map((part) => ({ id: part, at })))) {
      const except = new Set(graph.processesNamed(id));
      source.spend(except.size ** 2, at);
      for (const process of except) append(this.named, process, id);
      const isExcepted = (process: number): boolean => except.has(process);
      for (const part of graph.conjuncts(whenOthersRun(id))) {
        const variable = this.heldStill(part);
        if (variable === undefined) this.common.push({ id: part, except });
        else looseOnlyIn.set(variable, (looseOnlyIn.get(variable) ?? [...except]).filter(isExcepted));
      }
    }
    for (const variable of unassigned) {
      const processes = looseOnlyIn.get(variable);
      if (processes) for (const process of processes) append(this.looseByProcess, process, variable);
      else this.looseEverywhere.push(variable);
    }
  }

  /** How many constraints and variables go into the step of every process. */
  get sharedSize(): number {
    return this.common.length + this.looseEverywhere.length;
  }

  moveOf(process: number): Move {
    const { graph } = this;
    const whenRunning = graph.whenRunning(process);
    const constraints = this.common.filter(({ except }) => !except.has(process)).map(({ id }) => id);
    const loose = [...this.looseEverywhere, ...(this.looseByProcess.get(process) ?? [])];
    const own = (this.named.get(process) ?? []).flatMap((id) => graph.conjuncts(whenRunning(id)));
    return this.narrowed({ constraints, loose }, own);
  }

  /**
   * One move per disjunct, if a constraint is a disjunction whose parts hold most variables still: that is how
   * interleaving is written without `process`. `copied` counts what else each of the steps would have to repeat.
   */
  alternatives(move: Move, copied: number): Move[] {
    const { graph } = this;
    for (const id of move.loose.length > 0 ? move.constraints : []) {
      const node = graph.nodes[id];
      if (node.op !== "or" || graph.has(id, FAULT)) continue;
      if (node.args.length * (copied + move.constraints.length + move.loose.length / 16) > MOST_COPIES) continue;
      const parts = graph.parts("or", id).map((disjunct) => graph.conjuncts(disjunct));
      const held = parts.flat().filter((part) => this.heldStill(part) !== undefined).length;
      if (2 * held < parts.length * move.loose.length) continue;
      const rest = { ...move, constraints: move.constraints.filter((other) => other !== id) };
      return parts.map((conjuncts) => this.narrowed(rest, conjuncts));
    }
    return [move];
  }

  private narrowed(move: Move, conjuncts: readonly ExprId[]): Move {
    const held = new Set(conjuncts.map((id) => this.heldStill(id)));
    const constraints = new Set([...move.constraints, ...conjuncts.filter((id) => this.heldStill(id) === undefined)]);
    return { constraints: [...constraints], loose: move.loose.filter((variable) => !held.has(variable)) };
  }

  private heldStill(id: ExprId): number | undefined {
    const { nodes } = this.graph;
    const node = nodes[id];
    if (node.op !== "eq") return undefined;
    const [a, b] = [nodes[node.args[0]], nodes[node.args[1]]];
    const holds = "variable" in a && "variable" in b && a.variable === b.variable && a.op !== b.op;
    return holds && this.unassigned.has(a.variable) ? a.variable : undefined;
  }
}
