import { createHash } from "node:crypto";
import { modelHash } from "../model/hash";
import type { Model } from "../model/types";
import { VERSION } from "../support/version";
import { forwardAbort } from "./live";
import type { Measure } from "./measure";
import { selectProperties } from "./options";
import type { Row, SweepProgress } from "./row";
import { RunFile } from "./run-file";
import { SweepError } from "./sweep-error";
import type { SweepOptions } from "./sweep-options";
import type { Instance, PlannedRun } from "./sweep-plan";

interface Built {
  readonly model: Model;
  readonly hash: string;
}

interface Underway {
  readonly model: string;
  readonly stopper: AbortController;
  phase?: string;
}

/** What a row says about its run, before anything is measured. */
type Heading = Pick<Row, "model" | "n" | "engine" | "label" | "params" | "options" | "modelHash">;

/** Works through a sweep's runs in order, leaving out those that are saved or lie beyond a limit. */
export class Schedule {
  private readonly finished = new Map<PlannedRun, readonly Row[]>();
  private readonly underway = new Map<PlannedRun, Underway>();
  private readonly repetitions: number;
  private readonly warmup: number;
  private file?: RunFile;
  /** Only the latest is kept: a model's runs are consecutive, and large models are large. */
  private latest?: { instance: Instance; built: Promise<Built> };

  constructor(
    private readonly runs: readonly PlannedRun[],
    private readonly options: SweepOptions,
  ) {
    this.repetitions = options.repetitions ?? 1;
    this.warmup = Number(options.warmup ?? 0);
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
    return this.rows();
  }

  /** Ends the sweep for a reason outside its models, handing over the rows so far. */
  halt(error: Error, stopper: AbortController): void {
    stopper.abort(new SweepError(error.message, this.rows()));
  }

  progress(): SweepProgress {
    const wanted = this.runs.filter(isWanted);
    return {
      total: this.runs.length,
      finished: wanted.filter((run) => this.finished.has(run)).length,
      skipped: this.runs.length - wanted.length,
      running: [...this.underway].map(([{ instance, series }, { model, phase }]) => {
        return { model, n: instance.n, label: series.setup.label, phase };
      }),
      rows: this.rows(),
    };
  }

  /** Runs that overtook a smaller size's limit are left out, so that the rows do not depend on timing. */
  private rows(): Row[] {
    return this.runs.filter(isWanted).flatMap((run) => this.finished.get(run) ?? []);
  }

  private report(): void {
    this.options.onProgress?.(this.progress());
  }

  private build(instance: Instance): Promise<Built> {
    if (this.latest?.instance !== instance) {
      this.latest = { instance, built: instance.build().then((model) => ({ model, hash: modelHash(model) })) };
    }
    return this.latest.built;
  }

  private async perform(run: PlannedRun, measure: Measure, sweep: AbortController): Promise<void> {
    if (!isWanted(run)) return;
    const built = await this.build(run.instance);
    const { options } = run.series.setup;
    const heading = this.headingOf(run, built);
    const key = keyOf(heading);
    // A function may close over anything, so nothing shows that it is still the one that a saved row was run with.
    const readable = typeof options.strategy === "function" ? undefined : this.file;
    const saved = selectProperties(built.model, options.properties).map((name) => readable?.find(key, name));
    if (saved.every((row): row is Row => row !== undefined)) return this.finish(run, saved);

    const measured = await this.measure(run, built.model, measure, sweep.signal);
    if (!measured) return;
    const rows = measured.map((fields, index): Row => saved[index] ?? { ...heading, ...fields, reused: false });
    try {
      this.file?.append(
        key,
        rows.filter((row) => !row.reused),
      );
    } catch (error) {
      this.finished.set(run, rows);
      this.halt(error as Error, sweep);
    }
    this.finish(run, rows);
  }

  /** Gives nothing if a smaller size hit a limit meanwhile. */
  private async measure(
    run: PlannedRun,
    model: Model,
    measure: Measure,
    signal: AbortSignal,
  ): Promise<Awaited<ReturnType<Measure>> | undefined> {
    if (!isWanted(run)) return undefined;
    const { engine, options } = run.series.setup;
    const trial = { model, options: { ...options, engine }, repetitions: this.repetitions, warmup: this.warmup };
    const underway: Underway = { model: model.name, stopper: new AbortController() };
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

  private finish(run: PlannedRun, rows: readonly Row[]): void {
    this.finished.set(run, rows);
    if (rows.some((row) => row.verdict === "limit")) {
      run.series.limitAt = Math.min(run.series.limitAt, run.instance.n);
      for (const [other, { stopper }] of this.underway) if (!isWanted(other)) stopper.abort();
    }
    for (const row of rows) this.options.onRow?.(row);
    this.report();
  }

  private headingOf({ instance, series }: PlannedRun, { model, hash }: Built): Heading {
    const { engine, label, options } = series.setup;
    const { repetitions, warmup } = this;
    const custom = typeof options.strategy === "function" && { strategy: "custom" };
    const recorded = { ...options, ...custom, repetitions, warmup };
    return {
      model: model.name,
      n: instance.n,
      engine,
      label,
      params: instance.params,
      options: recorded,
      modelHash: hash,
    };
  }
}

function isWanted({ instance, series }: PlannedRun): boolean {
  return instance.n <= series.limitAt;
}

/** Two runs have the same key when one may stand for the other. The machine is no part of it; each row names its own. */
function keyOf({ params, options, ...rest }: Heading): string {
  const sorted = (fields: object): unknown => Object.entries(fields).sort(([a], [b]) => (a < b ? -1 : 1));
  const identity = JSON.stringify([VERSION, sorted(rest), sorted(params), sorted(options)]);
  return createHash("sha256").update(identity).digest("hex").slice(0, 32);
}
