import { type Edge, FALSE } from "../../bdd/edge";
import { toState } from "../../model/interpreter";
import { omit } from "../../support/collections";
import type { LocalValue } from "../../symbolic/augmented";
import type { Abstraction } from "./abstraction";
import type { Goal, Job } from "../engine";
import { describePredicate } from "./strategies";
import type { Round } from "../types";

/** Keeps a goal's counts of rounds and predicates and, on request, the account of each round. */
export class RoundLog {
  /** The round under way, counted from 1. */
  round = 1;
  private readonly rounds: Round[] = [];
  private readonly counts = { refinements: 0, predicates: 0, predecessorRounds: 0 };

  /** `startedAt` is when the first round's work began. */
  constructor(
    private readonly job: Job,
    private readonly goal: Goal,
    private startedAt: number,
  ) {}

  /** `suspects` are the error states in the join. */
  record(
    outcome: Round["outcome"],
    { join, components }: Abstraction,
    suspects: Edge,
    { exposed = [], predecessors = FALSE }: { exposed?: readonly LocalValue[]; predecessors?: Edge } = {},
  ): void {
    const { bdd, options, system, traits } = this.job;
    const { encoding, model } = system;
    if (outcome === "predicates") this.counts.refinements++;
    if (outcome === "predecessors") this.counts.predecessorRounds++;
    this.counts.predicates += exposed.length;
    if (options.explain) {
      this.rounds.push({
        round: this.round,
        components,
        joinStates: String(encoding.countStates(join)),
        errorStates: String(encoding.countStates(suspects)),
        ...(suspects !== FALSE && { spurious: toState(model, encoding.pickState(suspects)) }),
        exposed: exposed.map((predicate) => describePredicate(model, predicate)),
        predecessors: String(encoding.countStates(predecessors)),
        outcome,
        seconds: (performance.now() - this.startedAt) / 1000,
        joinNodes: bdd.size(join),
        peakNodes: bdd.peakNodes,
      });
    }
    // In a run that fails, an error state of an earlier round may well have been reachable.
    const rounds = outcome === "fail" ? this.rounds.map((round) => omit(round, "spurious")) : this.rounds;
    this.goal.details = { ...(traits.refines && this.counts), ...(options.explain && { rounds }) };
    this.startedAt = performance.now();
    this.round++;
  }
}
