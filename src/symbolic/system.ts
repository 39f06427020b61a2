import { type Edge, FALSE, not, TRUE } from "../bdd/edge";
import type { Manager } from "../bdd/manager";
import type { Environment } from "../model/evaluator";
import { initialFault, invariantFault, stepFault } from "../model/faults";
import type { ModelError } from "../support/errors";
import { rootsOf } from "../model/graph";
import type { ExprId, Invariant, Model, Process, Step, Value } from "../model/types";
import { isPlainlySafe } from "../passes/plainly-safe";
import { Totals } from "../passes/totals";
import { type Action, compact, unclustered } from "./action";
import { Compiler } from "./compiler";
import { defaultOrder, type Order } from "./default-order";
import { Encoding, Time } from "./encoding";
import { orderFromNames } from "./named-order";
import { SlotReader } from "./slots";
import { Transitions } from "./transitions";

/** A settled order is sifted only once the diagrams are this large, and worse than quadratic. */
const LAST_RESORT_NODES = 4_000_000;

/** A model as diagrams. Making one throws a ModelError if any part of the model could fault, in any state. */
export class SymbolicSystem {
  readonly encoding: Encoding;
  readonly initial: Edge;
  /** By process and step. */
  readonly actions: readonly (readonly Action[])[];
  /** For each of the invariants asked for, the states that break it. */
  readonly violations: readonly Edge[];
  private readonly compiler: Compiler;
  /** Says where an expression faults. Absent if plainly none can. */
  private readonly totals: Totals | undefined;
  private readonly reader: SlotReader;
  private readonly readsNext: boolean;
  private processTransitions: Transitions[] | undefined;
  private allTransitions: Transitions | undefined;

  constructor(
    readonly bdd: Manager,
    readonly model: Model,
    invariants: readonly Invariant[],
    order?: readonly string[] | Order,
    private readonly faultsOnly = false,
  ) {
    const { bits, settled } = !order ? defaultOrder(model) : "bits" in order ? order : orderFromNames(model, order);
    if (settled) bdd.putOffSifting(Math.max(LAST_RESORT_NODES, bits.length ** 2));
    this.encoding = new Encoding(bdd, model, bits);
    this.totals = isPlainlySafe(model) ? undefined : new Totals(model, false);
    this.compiler = new Compiler(this.encoding, this.totals?.table.nodes ?? model.expressions);
    this.reader = new SlotReader(model);
    this.readsNext = model.expressions.some((node) => node.op === "next");
    this.initial = bdd.keep(bdd.briefly(() => this.compileInitial()));
    this.actions = model.processes.map((process) =>
      process.steps.map((step) => bdd.briefly(() => this.keptAction(process, step))),
    );
    this.violations = invariants.map((invariant) => bdd.keep(bdd.briefly(() => this.compileViolation(invariant))));
    this.compiler.clear();
  }

  /** Throws what making a system would, and builds no relation. */
  static refuseFaults(bdd: Manager, model: Model, invariants: readonly Invariant[]): void {
    new SymbolicSystem(bdd, model, invariants, undefined, true);
  }

  /** One for each process. */
  get byProcess(): readonly Transitions[] {
    return (this.processTransitions ??= this.actions.map((actions) => Transitions.of(this.bdd, actions)));
  }

  get transitions(): Transitions {
    return (this.allTransitions ??= Transitions.union(this.bdd, this.byProcess));
  }

  /** The states in which a condition holds. */
  where(condition: ExprId): Edge {
    return this.compiler.part(() => this.compiler.truth(condition));
  }

  /** Inputs under which the step leads from one state to the other, if it does. */
  inputsBetween(step: Step, state: readonly Value[], next: readonly Value[]): Value[] | undefined {
    const { bdd, encoding } = this;
    return bdd.briefly(() => {
      const both = bdd.and(encoding.encodeState(state), encoding.encodeState(next, Time.Next));
      const { conjuncts } = this.compileStep(step, () => undefined);
      const inputs = bdd.all(conjuncts.map((conjunct) => bdd.restrict(conjunct, both)));
      return inputs === FALSE ? undefined : encoding.decodeInputs(bdd.pick(inputs));
    });
  }

  private compileInitial(): Edge {
    const { bdd, compiler, encoding, totals, model } = this;
    const refuse = (fault: Edge): void => this.refuse(fault, ({ state }) => initialFault(model, state));
    const variables = model.variables.map(({ init, domain }, slot) =>
      compiler.part(() => {
        if (init === undefined) return encoding.valid(slot, Time.Now);
        if (totals) refuse(compiler.truth(totals.misfit(init, domain)));
        return bdd.and(encoding.valid(slot, Time.Now), compiler.takes({ slot, time: Time.Now }, init));
      }),
    );
    return bdd.all([...variables, ...model.initial.map((id) => this.condition(id, refuse))]);
  }

  private compileViolation(invariant: Invariant): Edge {
    const refuse = (fault: Edge): void =>
      this.refuse(fault, ({ state }) => invariantFault(this.model, invariant, state));
    return not(this.condition(invariant.condition, refuse));
  }

  private keptAction(process: Process, step: Step): Action {
    const { bdd, model } = this;
    const refuse = (fault: Edge): void => this.refuse(fault, (example) => stepFault(model, process, step, example));
    const compiled = this.compileStep(step, refuse);
    if (this.faultsOnly) return compiled;
    const clustered = compact(bdd, compiled);
    const action = model.processes.length > 1 ? unclustered(bdd, clustered) : clustered;
    for (const conjunct of action.conjuncts) bdd.keep(conjunct);
    return action;
  }

  private compileStep(step: Step, refuse: (fault: Edge) => void): Action {
    const { bdd, compiler, encoding, totals, model } = this;
    const guard = this.condition(step.guard, refuse);
    const refuseIfEnabled = (fault: Edge): void => refuse(bdd.and(guard, fault));
    const updates = step.assignments.map(({ variable: slot, value }) =>
      compiler.part(() => {
        if (value === undefined) return encoding.valid(slot, Time.Next);
        if (totals) refuseIfEnabled(compiler.truth(totals.misfit(value, encoding.domains[slot])));
        if (this.faultsOnly) return TRUE;
        const update = compiler.takes({ slot, time: Time.Next }, value);
        return encoding.isOneHot(slot) ? update : bdd.and(encoding.valid(slot, Time.Next), update);
      }),
    );
    const constraints = (step.constraints ?? []).map((id) => this.condition(id, refuseIfEnabled));
    const written = step.assignments.flatMap(({ variable }) => encoding.variablesOf[variable]);

    const read = model.inputs.length > 0 ? [...this.reader.read(rootsOf(step))] : [];
    const inputs = read.filter((slot) => slot >= model.variables.length);
    const conjuncts = [guard, ...updates, ...constraints, ...inputs.map((slot) => encoding.valid(slot, Time.Now))];
    return {
      conjuncts: this.readsNext ? this.withKeptValues(conjuncts, new Set(written)) : conjuncts,
      written,
      hidden: inputs.flatMap((slot) => encoding.variablesOf[slot]),
    };
  }

  /** The next value of a variable that the step leaves alone is its current one. */
  private withKeptValues(conjuncts: readonly Edge[], written: ReadonlySet<number>): Edge[] {
    const { bdd } = this;
    return conjuncts.map((conjunct) => {
      const kept = bdd.support(conjunct).filter((variable) => variable & 1 && !written.has(variable - 1));
      const pairs = kept.map((variable) => [variable, variable - 1] as const);
      return pairs.length === 0 ? conjunct : bdd.rename(conjunct, pairs);
    });
  }

  private condition(id: ExprId, refuse: (fault: Edge) => void): Edge {
    return this.compiler.part(() => {
      if (this.totals) refuse(this.compiler.truth(this.totals.fault(id)));
      return this.compiler.truth(id);
    });
  }

  /** The interpreter puts a fault into words, given a state in which it happens. */
  private refuse(fault: Edge, explain: (example: Required<Environment>) => ModelError | undefined): void {
    const { encoding } = this;
    const possible = encoding.whereValid(fault);
    if (possible === FALSE) return;
    const example = this.bdd.pick(possible);
    const [state, next] = [encoding.decodeState(example, Time.Now), encoding.decodeState(example, Time.Next)];
    throw (
      explain({ state, next, inputs: encoding.decodeInputs(example) }) ??
      new Error(`internal error: the interpreter does not confirm a fault in ${this.model.name}`)
    );
  }
}
