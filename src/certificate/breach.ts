import { valueAt } from "../model/domain";
import { Evaluator, Fault, partsOf } from "../model/evaluator";
import { stepFault } from "../model/faults";
import { isStep, toInputs, toState } from "../model/interpreter";
import type { Input, Invariant, Model, Process, State, Step, Value } from "../model/types";
import type { Cube } from "./diagrams";
import type { Layout } from "./layout";
import type { CertificateRejected } from "./types";

/** A state that shows a condition to be false. */
export type Breach = Omit<CertificateRejected, "format" | "valid" | "property"> & { readonly state: State };

/** A breach that the diagrams found, and whether the interpreter agrees that it is one. */
export interface Finding {
  readonly breach: Breach;
  isConfirmed(): boolean;
}

/** Bits under which a step, or the initial condition, leaves the set or faults. */
export interface Escape {
  readonly cube: Cube;
  readonly fault: boolean;
}

const FAULT = "a value out of range, a zero divisor or no case that applies";

/** Puts what the diagrams found in the model's own terms. */
export class Witness {
  constructor(
    private readonly model: Model,
    private readonly layout: Layout,
  ) {}

  ofStart({ cube, fault }: Escape): Breach {
    const reason = fault ? `the initial condition meets ${FAULT}` : "an initial state is outside the certificate";
    return { condition: "initial", reason, state: toState(this.model, this.valuation(cube)) };
  }

  ofProperty({ name, condition }: Invariant, cube: Cube): Finding {
    const state = this.valuation(cube);
    const reason = `a state of the certificate breaks ${name}`;
    return {
      breach: { condition: "property", reason, state: toState(this.model, state) },
      isConfirmed: () => new Evaluator(this.model, { state }).outcome(condition) !== true,
    };
  }

  ofStep(process: Process, step: Step, { cube, fault }: Escape, moved: ReadonlySet<number>): Finding {
    const { model, layout } = this;
    const [state, next] = [this.valuation(cube), this.valuation(cube, moved)];
    const transition = { state, next, inputs: decode(model.inputs, layout.inputs, cube) };
    // The diagrams leave out the new values that the set does not depend on.
    const evaluator = new Evaluator(model, transition);
    for (const { variable, value } of step.assignments) {
      if (value === undefined || layout.variables[variable].every((level) => moved.has(level))) continue;
      const offer = evaluator.outcome(value);
      const [some] = offer instanceof Fault ? [next[variable]] : partsOf(offer);
      next[variable] = typeof some === "object" ? some.min : (some as Value);
    }
    const outcome = fault ? `meets ${FAULT} in a state of the certificate` : "leads out of the certificate";
    const faults = (): boolean => stepFault(model, process, step, transition) !== undefined;
    return {
      breach: {
        condition: "step",
        reason: `step ${step.name} of ${process.name} ${outcome}`,
        state: toState(model, state),
        process: process.name,
        step: step.name,
        ...(model.inputs.length > 0 && { inputs: toInputs(model, transition.inputs) }),
        ...(!fault && { next: toState(model, next) }),
      },
      isConfirmed: () => (fault ? faults() : !faults() && isStep(model, step, transition)),
    };
  }

  private valuation(cube: Cube, moved?: ReadonlySet<number>): Value[] {
    const levels = this.layout.variables.map((own) => own.map((level) => (moved?.has(level) ? level + 1 : level)));
    return decode(this.model.variables, levels, cube);
  }
}

function decode(variables: readonly Input[], levels: Layout["variables"], cube: Cube): Value[] {
  return variables.map(({ domain }, index) => {
    const position = levels[index].reduce((sum, level, bit) => (cube.get(level) ? sum + 2 ** bit : sum), 0);
    return valueAt(domain, position);
  });
}
