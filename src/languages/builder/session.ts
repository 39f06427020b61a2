import { ModelError } from "../../support/errors";
import { checkSize } from "../../model/size";
import type { Value } from "../../model/types";
import type { Formulation } from "./formulation";

/** An expression or an update, which is built in vain unless something uses it. */
export interface Usable {
  readonly used: boolean;
}

const SWEEP_INTERVAL = 256;
/** A term, and the node it becomes, take about as much memory as so many nodes. */
const NODES_PER_TERM = 2;

/** What expressions report to the builder that is running, since they do not know which step they are meant for. */
export class Session {
  /** The first mistake. The step that uses it throws sooner; this is for when none does. */
  mistake: string | undefined;
  /** Advice on the JavaScript operator last applied to an expression, which may explain a strange operand. */
  advice: string | undefined;
  /** Constants are most of the leaves of a large model, so each is made once. */
  readonly literals = new Map<Value, Formulation>();
  /** How many were made since one last entered the model. They take memory before its size can show it. */
  looseTerms = 0;
  private built: Usable[] = [];
  private nextSweep = SWEEP_INTERVAL;

  track(usable: Usable): void {
    checkSize("expressions", ++this.looseTerms * NODES_PER_TERM);
    if (this.built.push(usable) < this.nextSweep) return;
    // Letting go of what is used keeps most terms from outliving their step.
    this.built = this.unused();
    this.nextSweep = this.built.length * 2 + SWEEP_INTERVAL;
  }

  unused(): Usable[] {
    return this.built.filter(({ used }) => !used);
  }
}

let current: Session | undefined;

export const currentSession = (): Session | undefined => current;

export function inSession<T>(session: Session, work: () => T): T {
  const outer = current;
  current = session;
  try {
    return work();
  } finally {
    current = outer;
  }
}

/** Records a mistake for the running builder and returns it. Throws if no builder is running. */
export function report(mistake: string): string {
  if (!current) throw new ModelError(mistake);
  current.mistake ??= mistake;
  return mistake;
}
