// One attempt at a proof for every N, with clauses of one width. It runs in a worker.
import { FALSE } from "../bdd/edge";
import { Run } from "../engines/run";
import type { EngineHooks } from "../engines/types";
import { Outside, type Protocol, type Safety } from "../model/protocol";
import type { Limits } from "../support/limits";
import { Fragment } from "./fragment";
import { withLandmarks } from "./landmarks";
import { Slots } from "./slots";
import { clauseAsTerm, clausesInWords } from "./statement";
import type { ProofResult } from "./types";
import { type Obstacle, type ViewClause, Views } from "./views";

export interface Attempt {
  readonly protocol: Protocol;
  readonly properties: readonly string[];
  readonly from: number;
  readonly width: number;
  /** How many BDD operations it may take. */
  readonly work: number;
}

export interface AttemptResult extends ProofResult {
  /** With `unknown`: whether to try again, with wider clauses or with more work. */
  readonly lacked?: "width" | "work";
}

type Answer = Pick<AttemptResult, "verdict" | "reason" | "lacked" | "invariant" | "vacuous">;

export function run(attempt: Attempt, limits: Limits, hooks: EngineHooks): AttemptResult[] {
  const clock = new Run({ ...limits, engine: "saturation", reorder: false }, hooks, undefined);
  const results = new Map<string, AttemptResult>();
  const decide = (property: string, answer: Answer): void => {
    if (results.has(property)) return;
    const figures = { seconds: clock.seconds, peakNodes: clock.bdd.peakNodes };
    results.set(property, { property, kind: "invariant", ...answer, ...figures });
    hooks.onResult?.(results.get(property)!);
  };
  const reason = `the search for clauses about ${attempt.width} threads at a time grew too large`;
  let unfinished: Answer = { verdict: "unknown", reason, lacked: "work" };
  try {
    clock.bdd.within(attempt.work, () => (search(attempt, clock, decide), FALSE));
  } catch (error) {
    if (!(error instanceof Outside)) throw error;
    unfinished = { verdict: "unknown", reason: error.reason };
  }
  for (const property of attempt.properties) decide(property, unfinished);
  return [...results.values()];
}

/** Guesses the views of the smallest instances, and looks further only for the properties that this does not prove. */
function search(attempt: Attempt, clock: Run, decide: (property: string, answer: Answer) => void): void {
  const { from, width } = attempt;
  const wanted = attempt.protocol.properties.filter(({ name }) => attempt.properties.includes(name));
  const protocol = withLandmarks({ ...attempt.protocol, properties: wanted });
  const fragment = new Fragment(protocol);
  clock.phase(`guessing from ${width} threads`);
  const views = new Views(new Slots(clock.bdd, protocol.variables, fragment.ordered), fragment, from, width);
  const open = new Set<Safety>(protocol.properties);
  for (const helpers of [0, 1, Infinity]) {
    if (open.size === 0) return;
    if (helpers > 0) clock.phase(`enlarging the guess about ${width} threads`);
    if (helpers > 0 && !views.enlarge(helpers)) continue;
    for (const property of open) {
      clock.phase(`looking for clauses that prove ${property.name}`);
      const found = clock.bdd.briefly(() => clausesFor(views, property, helpers === 0));
      if (!found) continue;
      open.delete(property);
      if (found instanceof Outside) decide(property.name, { verdict: "unknown", reason: found.reason });
      else if (!Array.isArray(found)) decide(property.name, obstructed(found, width));
      else decide(property.name, { ...proved(attempt, property.name, found), ...(views.isEmpty && { vacuous: true }) });
    }
  }
  if (open.size > 0) throw new Error("internal error: the strongest invariant is not inductive");
}

/** While the guess is small, bold clauses may be false where cautious ones would do. */
function clausesFor(views: Views, property: Safety, isSmall: boolean): ReturnType<Views["prove"]> | Outside {
  try {
    return views.prove(property, true) ?? (isSmall ? views.prove(property, false) : undefined);
  } catch (error) {
    if (error instanceof Outside) return error;
    throw error;
  }
}

function proved({ protocol, from }: Attempt, property: string, found: readonly ViewClause[]): Answer {
  const clauses = clausesInWords(found);
  const general = { from, terms: found.map(clauseAsTerm) };
  const invariant = { format: "tmmc-invariant", version: 1, model: protocol.name, property, clauses, general } as const;
  return { verdict: "pass", invariant };
}

function obstructed({ overflow }: Obstacle, width: number): Answer {
  const lack = `no invariant about ${width} threads at a time`;
  const why = overflow
    ? `keeps ${overflow.variable.name} in a range that is the same for every n`
    : "implies it, so a proof would have to count threads or to say that one exists";
  const { reason } = new Outside(`${lack} ${why}`, overflow?.rule.place);
  return { verdict: "unknown", reason, lacked: "width" };
}
