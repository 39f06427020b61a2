import { positionOf } from "../model/domain";
import { nodesUnder, rootsOf, stepsIn } from "../model/graph";
import type { ExprId, Invariant, Model, Process, Step } from "../model/types";
import { type Moves, suspectSteps, unchanged } from "./batches";
import { type Breach, type Escape, type Finding, Witness } from "./breach";
import { Diagrams, FALSE, not, type Ref, TRUE } from "./diagrams";
import { estimatesOf } from "./estimates";
import { type Layout, layOut } from "./layout";
import { cluster, findCounterexample } from "./search";
import { ofTruth, type BitValue, truthOf } from "./bit-values";
import { Translation } from "./translation";
import type { Certificate } from "./types";

const WIDE_BITS = 12;

/** What must hold for a step to be taken, and the levels whose next values that speaks of. */
interface Demands {
  readonly demands: readonly BitValue[];
  readonly moved: ReadonlySet<number>;
}

/**
 * The three things that a certificate's set of states must do. Its bits must be the model's. A variable that the set
 * does not depend on is loose: its new value is never worked out, and costly arithmetic on it is estimated first.
 */
export class Obligations {
  private readonly dd = new Diagrams();
  private readonly layout: Layout;
  private readonly witness: Witness;
  private readonly exact: Translation;
  /** For the states of the set, to try in turn: one with estimates, if there is anything to estimate, and the exact one. */
  private readonly translations: readonly Translation[];
  private readonly isLoose: readonly boolean[];
  private readonly readsNext: boolean;
  /** That the variables which are not loose have values. */
  private readonly inRange: Ref;
  /** The certificate's set, less the bit patterns that are no states. */
  private readonly invariant: Ref;
  private readonly tiedLevels: ReadonlySet<number>;

  constructor(
    private readonly model: Model,
    certificate: Certificate,
    tiesAll = false,
  ) {
    const { dd } = this;
    const layout = (this.layout = layOut(model, certificate));
    const refs = [FALSE, TRUE];
    for (const [bit, low, high] of certificate.nodes)
      refs.push(dd.node(layout.certificate[bit], refs[low], refs[high]));
    const levels = dd.levels(refs[certificate.root]);
    const isLoose = (this.isLoose = layout.variables.map((own) => !tiesAll && !own.some((level) => levels.has(level))));
    const tied = [...model.variables.keys()].filter((variable) => !isLoose[variable]);
    this.tiedLevels = new Set(tied.flatMap((variable) => layout.variables[variable]));
    this.readsNext = model.expressions.some(({ op }) => op === "next");
    this.witness = new Witness(model, layout);
    this.exact = new Translation(dd, model, layout);
    this.inRange = dd.all(tied.map((variable) => this.exact.inRange(variable, "var")));
    this.invariant = dd.and(refs[certificate.root], this.inRange);
    const estimates = estimatesOf(model, (variable) => isLoose[variable]);
    const known = new Map(tiesAll ? [] : tied.flatMap((variable) => this.fewValuesOf(variable)));
    const inSet = known.size > 0 ? new Translation(dd, model, layout, undefined, known) : this.exact;
    this.translations = estimates.size > 0 ? [new Translation(dd, model, layout, estimates, known), inSet] : [inSet];
  }

  /** The values that a wide variable has in the set. Sums of those alone are small diagrams in any order of the bits. */
  private fewValuesOf(variable: number): [number, Ref][] {
    const own = this.layout.variables[variable];
    if (own.length < WIDE_BITS) return [];
    const others = new Set([...this.tiedLevels].filter((level) => !own.includes(level)));
    return [[variable, this.dd.and(this.invariant, TRUE, others)]];
  }

  holdsInitially(): Breach | undefined {
    const [fixed, demands] = this.start();
    const found = this.escape(fixed, { demands, moved: new Set() });
    return found && this.witness.ofStart(found);
  }

  /** A reachable state that breaks the invariant, by a search of the checker's own. It needs `tiesAll`. */
  reachableBreach(invariant: Invariant): Breach | undefined {
    const { dd, exact } = this;
    const whole = (demands: readonly BitValue[]): Ref => dd.all(possibilities(dd, demands));
    const steps = stepsIn(this.model).map((step) => {
      const { demands, moved } = this.demandsOf(step, exact);
      return { relation: whole(demands), moved, next: new Set([...moved].map((level) => level + 1)) };
    });
    const holds = truthOf(exact.condition(invariant.condition));
    const [fixed, demands] = this.start();
    for (let reached = dd.and(fixed, whole(demands)), before = FALSE; reached !== before;) {
      const cube = dd.findOutside(reached, TRUE, holds);
      if (cube) return this.witness.ofProperty(invariant, cube).breach;
      before = reached;
      for (const { relation, moved, next } of steps)
        reached = dd.or(reached, dd.and(dd.and(reached, relation, moved), unchanged(dd, [...moved]), next));
    }
    return undefined;
  }

  /** The initial states: what constants say of them, and the rest. */
  private start(): [Ref, BitValue[]] {
    const { dd, model, exact } = this;
    const demands = this.conditions(exact, model.initial);
    // Constants never make a conjunction grow, so they need no clustering.
    const fixed = [this.inRange];
    model.variables.forEach(({ init, domain }, variable) => {
      const node = init === undefined ? undefined : model.expressions[init];
      const position = node?.op === "const" ? positionOf(domain, node.value) : -1;
      if (position >= 0) return void fixed.push(exact.isAt(variable, "var", position));
      if (this.isLoose[variable]) demands.push(ofTruth(exact.inRange(variable, "var")));
      if (init !== undefined) demands.push(exact.assignment(exact.variable(variable, "var"), domain, init));
    });
    return [dd.all(fixed), demands];
  }

  keptBySteps(): Breach | undefined {
    const steps = this.model.processes.flatMap((process) => process.steps.map((step) => ({ process, step })));
    const moves = steps.map(({ step }) => this.movesOf(step));
    for (const at of suspectSteps(this.dd, this.invariant, moves)) {
      const breach = this.keptBy(steps[at].process, steps[at].step);
      if (breach) return breach;
    }
    return undefined;
  }

  impliesProperty(invariant: Invariant): Breach | undefined {
    const { dd } = this;
    const ranges = dd.all(this.rangesOfLoose([invariant.condition]));
    return this.firstReal((translation) => {
      const demand = translation.condition(invariant.condition);
      const cube = dd.findOutside(this.invariant, ranges, dd.and(truthOf(demand), not(demand.fault)));
      return cube && this.witness.ofProperty(invariant, cube);
    });
  }

  private keptBy(process: Process, step: Step): Breach | undefined {
    return this.firstReal((translation) => {
      const needed = this.demandsOf(step, translation);
      const found = this.escape(this.invariant, needed);
      return found && this.witness.ofStep(process, step, found, needed.moved);
    });
  }

  /** A breach found with estimates counts only if the interpreter confirms it. */
  private firstReal(find: (translation: Translation) => Finding | undefined): Breach | undefined {
    for (const translation of this.translations) {
      const found = find(translation);
      if (!found || translation === this.translations.at(-1) || found.isConfirmed()) return found?.breach;
    }
    return undefined;
  }

  /** The step as one diagram over the bits that matter to the set, if that is small. */
  private movesOf(step: Step): Moves | undefined {
    const { dd, tiedLevels } = this;
    const { demands, moved } = this.demandsOf(step, this.translations[0]);
    const [whole, ...rest] = cluster(dd, possibilities(dd, demands));
    if (rest.length > 0) return undefined;
    const projected = (f: Ref): Ref =>
      dd.and(f, TRUE, new Set([...dd.levels(f)].filter((level) => !tiedLevels.has(level & ~1))));
    const fault = dd.and(whole, dd.any(demands.map((demand) => demand.fault)));
    const own = new Set([...moved].filter((level) => tiedLevels.has(level)));
    return { relation: projected(whole), moved: own, fault: projected(fault) };
  }

  private demandsOf(step: Step, translation: Translation): Demands {
    const { dd, model, layout } = this;
    const demands = this.conditions(translation, [step.guard, ...(step.constraints ?? [])]);
    const moved = new Set<number>();
    for (const { variable, value } of step.assignments) {
      const { domain } = model.variables[variable];
      if (this.isLoose[variable] && !this.readsNext) {
        if (value !== undefined) demands.push(ofTruth(TRUE, translation.misfit(domain, value)));
        continue;
      }
      for (const level of layout.variables[variable]) moved.add(level);
      demands.push(ofTruth(translation.inRange(variable, "next")));
      if (value !== undefined)
        demands.push(translation.assignment(translation.variable(variable, "next"), domain, value));
    }
    if (this.readsNext) {
      // A variable that the step does not assign keeps its value, should something read its next one.
      const read = demands.flatMap((demand) => [truthOf(demand), demand.fault].flatMap((f) => [...dd.levels(f)]));
      for (const level of new Set(read)) {
        if (level % 2 === 1 && !moved.has(level - 1)) demands.push(ofTruth(unchanged(dd, [level - 1])));
      }
    }
    const inputRanges = model.inputs.map(({ domain }, input) =>
      translation.values.inRange(domain, layout.inputs[input]),
    );
    for (const range of [...inputRanges, ...this.rangesOfLoose(rootsOf(step))]) demands.push(ofTruth(range));
    return { demands, moved };
  }

  private rangesOfLoose(roots: readonly ExprId[]): Ref[] {
    if (this.tiedLevels.size === this.layout.certificate.length) return [];
    return [...nodesUnder(this.model.expressions, roots)].flatMap((node) =>
      "variable" in node && this.isLoose[node.variable] ? this.exact.inRange(node.variable, "var") : [],
    );
  }

  /** A way to meet all the demands and leave the set, or to have one fault while none is false. */
  private escape(start: Ref, { demands, moved }: Demands): Escape | undefined {
    const { dd } = this;
    const conditions = possibilities(dd, demands);
    const question = { start, conditions, goal: this.invariant, moved, goalLevels: this.tiedLevels };
    for (const { fault } of demands) {
      // Most faults lie in bit patterns that are no states, and `start` alone rules those out.
      if (!dd.findOutside(start, fault, FALSE)) continue;
      const cube = findCounterexample(dd, { ...question, conditions: [fault, ...conditions], goal: FALSE });
      if (cube) return { cube, fault: true };
    }
    const cube = findCounterexample(dd, question);
    return cube && { cube, fault: false };
  }

  /** Splits conjunctions, which can be too large to build. */
  private conditions(translation: Translation, roots: readonly ExprId[]): BitValue[] {
    const parts = new Set(roots);
    const demands: BitValue[] = [];
    for (const id of parts) {
      const node = this.model.expressions[id];
      if (node.op === "and") node.args.forEach((arg) => parts.add(arg));
      else demands.push(translation.condition(id));
    }
    return demands;
  }
}

/** Where each condition is not false. */
function possibilities(dd: Diagrams, demands: readonly BitValue[]): Ref[] {
  return demands.map((demand) => dd.or(truthOf(demand), demand.fault)).filter((f) => f !== TRUE);
}
