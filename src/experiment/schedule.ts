import { headingOf, keyOf, savedRows, withNotes } from "./heading";
import type { Built, Unbuilt } from "./family-models";
import { FinishedRuns, isWanted } from "./finished-runs";
import { forwardAbort } from "../run/live";
import { type Measure, type Measurement, summarise, type Trial } from "./measure";
import { ANY_PROPERTY } from "../run/build";
import { limitResult } from "../run/job";
import { selectProperties } from "../run/options";
import type { Row, SweepProgress } from "./row";
import { RunFile } from "./run-file";
import { SweepError } from "./sweep-error";
import type { SweepOptions } from "./sweep-options";
import type { Instance, PlannedRun } from "./sweep-plan";
import { timingOf, type Timing } from "./timing";
import { prepare } from "../run/warnings";

interface Underway {
  readonly model: string;
  readonly stopper: AbortController;
  phase?: string;
}

/** Works through a sweep's runs in order, leaving out those that are saved or lie beyond a limit. */
export class Schedule {
  private readonly finished: FinishedRuns;
  private readonly underway = new Map<PlannedRun, Underway>();
  private readonly timing: Timing;
  private file?: RunFile;
  /** Only the latest is kept: a model's runs are consecutive, and large models are large. */
  private latest?: { instance: Instance; built: Promise<Built | Unbuilt> };

  constructor(
    private readonly runs: readonly PlannedRun[],
    private readonly options: SweepOptions,
  ) {
    this.finished = new FinishedRuns(runs.length);
    this.timing = timingOf(options, runs.length);
  }

  async run(measure: Measure, lanes: number, stopper: AbortController): Promise<Row[]> {
    if (this.options.out !== undefined) this.file = new RunFile(this.options.out);
    const pending = this.runs.values();
    const lane = async (): Promise<void> => {
      for (const run of pending) {
        if (stopper.signal.aborted) return;
        await this.perform(run, measure, stopper).catch((error) => stopper.abort(error));
      }
    };
    await Promise.all(Array.from({ length: Math.min(lanes, this.runs.length) }, lane));
    stopper.signal.throwIfAborted();
    return [...this.finished.report().rows];
  }

  /** Ends the sweep for a reason outside its models, handing over the rows so far. */
  halt(error: Error, stopper: AbortController): void {
    stopper.abort(new SweepError(error.message, this.finished.report().rows));
  }

  progress(): SweepProgress {
    return this.finished.report(
      [...this.underway].map(([{ instance, series }, { model, phase }]) => {
        return { model, n: instance.n, label: series.setup.label, phase };
      }),
    );
  }

  private report(): void {
    this.options.onProgress?.(this.progress());
  }

  private build(instance: Instance): Promise<Built | Unbuilt> {
    if (this.latest?.instance !== instance) this.latest = { instance, built: instance.models.at(instance.n) };
    return this.latest.built;
  }

  private async perform(run: PlannedRun, measure: Measure, sweep: AbortController): Promise<void> {
    if (!isWanted(run)) return;
    const built = await this.build(run.instance);
    if ("limit" in built) {
      const rows = isWanted(run) ? this.unbuiltRows(run, built) : [];
      this.finished.add(run, rows);
      return this.announce(rows);
    }
    const heading = headingOf(run, built.model.name, built.hash, this.timing);
    const { options, warnings } = prepare(built.model, { ...run.series.setup.options, engine: heading.engine });
    const saved = savedRows(this.file, heading, built.model, selectProperties(built.model, options.properties));
    const trial = { model: built.model, options, buildSeconds: built.seconds, ...this.timing };
    const measured = saved.includes(undefined) ? await this.measure(run, trial, measure, sweep.signal) : [];
    if (!measured) return;
    const skipped = built.model.skipped.map(({ property, reason }) => `${property} is skipped: ${reason}`);
    const notes = [...built.warnings, ...warnings, ...skipped];
    const rows = saved.map((row, i) =>
      withNotes(row ?? { ...heading, ...measured[i], reused: false }, notes, built.familyHash),
    );
    const fresh = rows.filter((row) => !row.reused);
    this.finished.add(run, rows);
    try {
      if (fresh.length > 0) this.file?.append(keyOf(heading), fresh);
    } catch (error) {
      this.halt(error as Error, sweep);
    }
    this.announce(rows);
  }

  /** They are not saved, since no hash says what they are about. */
  private unbuiltRows(run: PlannedRun, { limit, name, properties, seconds }: Unbuilt): Row[] {
    const heading = headingOf(run, name, "", this.timing);
    const names = run.series.setup.options.properties ?? properties ?? [ANY_PROPERTY];
    const results = names.map((property) => limitResult(property, limit, { seconds, peakNodes: 0 }));
    return results.map((result) => ({ ...heading, ...summarise([result], 0), reused: false }));
  }

  private announce(rows: readonly Row[]): void {
    for (const [other, { stopper }] of this.underway) if (!isWanted(other)) stopper.abort();
    for (const row of rows) this.options.onRow?.(row);
    this.report();
  }

  /** Gives nothing if a smaller size hit a limit meanwhile. */
  private async measure(
    run: PlannedRun,
    trial: Trial,
    measure: Measure,
    signal: AbortSignal,
  ): Promise<Measurement[] | undefined> {
    if (!isWanted(run)) return undefined;
    const underway: Underway = { model: trial.model.name, stopper: new AbortController() };
    const unlink = forwardAbort(signal, underway.stopper);
    this.underway.set(run, underway);
    try {
      return await measure(trial, underway.stopper.signal, (phase) => {
        underway.phase = phase;
        this.report();
      });
    } catch (error) {
      if (isWanted(run)) throw error;
      return undefined;
    } finally {
      this.underway.delete(run);
      unlink();
    }
  }
}
