// A protocol seen through a window on a few threads, as diagrams.
import { type Edge, FALSE } from "../bdd/edge";
import type { Relation } from "../bdd/relation";
import { bind } from "../passes/instance";
import { type ProtocolVariable, tuples } from "../model/protocol";
import { remembered } from "../support/remembered";
import { Evaluation, type Extent, where } from "./evaluation";
import type { Fragment, Need } from "./fragment";
import type { SlotCell, Slots } from "./slots";

/** A rule, with its parameters in certain slots. */
export interface Move {
  readonly parameters: readonly number[];
  readonly enabled: Edge;
  readonly relation: Relation;
  readonly writes: ReadonlySet<SlotCell>;
  /** Where it may give a variable a value outside its domain. Such steps are not in the relation. */
  readonly overflows: readonly { readonly variable: ProtocolVariable; readonly states: Edge }[];
}

export class Window implements Extent {
  readonly cells: readonly SlotCell[];
  readonly valid: Edge;
  private readonly moves = new Map<Need, Map<string, Move | undefined>>();

  constructor(
    private readonly slots: Slots,
    private readonly fragment: Fragment,
    readonly size: number,
    readonly closed: boolean,
  ) {
    const { bdd } = slots;
    this.cells = slots.cells(size);
    this.valid = bdd.keep(bdd.briefly(() => slots.valid(size, closed)));
  }

  initial(): Edge {
    const { slots, fragment } = this;
    const { bdd } = slots;
    const possible = new Evaluation(slots, fragment, this, new Set()).of(fragment.protocol.initial, {});
    return bdd.andExists(this.valid, where(possible, true), bdd.cube(slots.choiceBits));
  }

  /** The rule for each choice of parameters that `wanted` accepts and that its guard allows. */
  movesOf(rule: Need, wanted: (parameters: readonly number[]) => boolean = () => true): Move[] {
    const made = remembered(this.moves, rule, () => new Map<string, Move | undefined>());
    return tuples(this.size, rule.parameters.length).flatMap((parameters) => {
      if (!wanted(parameters)) return [];
      const compile = (): Move | undefined => this.slots.bdd.briefly(() => this.compile(rule, parameters));
      return remembered(made, String(parameters), compile) ?? [];
    });
  }

  private compile(rule: Need, parameters: readonly number[]): Move | undefined {
    const { slots, fragment, size } = this;
    const { bdd } = slots;
    const evaluation = new Evaluation(slots, fragment, this, rule.shown);
    const chosen = bind(rule.parameters, parameters);
    const guard = where(evaluation.of(rule.guard, chosen, true), true);
    if (guard === FALSE) return undefined;
    const anyChoice = (states: Edge): Edge => bdd.keep(bdd.andExists(guard, states, bdd.cube(slots.choiceBits)));

    const effects: Edge[] = [];
    const writes = new Set<SlotCell>();
    const overflows: Move["overflows"][number][] = [];
    for (const update of rule.updates) {
      const variable = fragment.variable(update.variable);
      const ranging = update.index.filter((name) => !rule.parameters.includes(name));
      for (const others of tuples(size, ranging.length)) {
        const threads = { ...chosen, ...bind(ranging, others) };
        const index = update.index.map((name) => threads[name]);
        const values = [...evaluation.assigned(update.value, threads, variable)];
        const now = values.map(([value]) => slots.holds(variable, index, value, size));
        const misfit = bdd.any(values.flatMap(([, states], at) => (now[at] === FALSE ? states : [])));
        if (misfit !== FALSE) overflows.push({ variable, states: anyChoice(misfit) });
        if (misfit === FALSE && values.every(([, states], at) => bdd.without(states, now[at]) === FALSE)) continue;
        effects.push(
          bdd.any(values.map(([value, states]) => bdd.and(states, slots.holds(variable, index, value, size, 1)))),
        );
        for (const cell of slots.cellsOf(variable, index, size)) writes.add(cell);
      }
    }
    const written = [...writes].flatMap(({ bits }) => bits);
    const relation = bdd.relation(anyChoice(bdd.all(effects)), written);
    return { parameters, enabled: anyChoice(guard), relation, writes, overflows };
  }
}
