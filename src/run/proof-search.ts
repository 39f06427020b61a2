// Attempts at a proof for every N take turns with checks of single sizes, until each invariant has its answer.
import type { Progress, PropertyResult } from "../engines/types";
import { propertiesOf } from "../model/properties";
import { Outside } from "../model/protocol";
import type { Model } from "../model/types";
import type { Attempt, AttemptResult } from "../parametric/attempt";
import {
  type ProofParams,
  type Provable,
  type Reading,
  fixedSizeOf,
  readingOf,
  sizesWorthChecking,
} from "../parametric/reading";
import type { Proof, ProofResult } from "../parametric/types";
import { InputError } from "../support/errors";
import { runJob, timeReason } from "./job";
import { checkModel, selectProperties } from "./options";
import type { ProveOptions } from "./prove";
import { solve } from "./solve";

type Stage = Pick<Attempt, "width" | "work"> | { readonly sizes: number };

/** Cheap stages come first, since a bug in a small instance dooms every attempt. */
const STAGES: readonly Stage[] = [
  { width: 2, work: 3e7 },
  { sizes: 3 },
  { width: 3, work: 1e7 },
  { sizes: 8 },
  { width: 2, work: 1.5e8 },
  { width: 3, work: 8e7 },
  { width: 4, work: 1e7 },
  { sizes: Infinity },
];
/** Without a time limit, a size that takes longer than this is the last one checked. */
const SECONDS_PER_SIZE = 10;
/** A proof about a program is checked against its models at this many sizes. */
const SAMPLES = 3;
/** A family may refuse sizes below this, as those that need two processes do. */
const FIRST_SIZES = 4;

/** Clauses about two threads include those about one, which are therefore never tried alone. */
const UNTRIED = 1;

/** What is known of a property that has no answer yet. */
interface Open {
  reason?: string;
  /** No clauses of this width or less prove it. */
  tooNarrow: number;
  readonly checked: number[];
}

const isRefusedSize = (error: unknown): boolean => error instanceof InputError;

function readingOrReason(family: Provable, params: ProofParams): Reading | string {
  try {
    return readingOf(family, params);
  } catch (error) {
    if (error instanceof Outside) return error.reason;
    throw error;
  }
}

export class ProofSearch {
  name = "";
  private latest = { phase: "reading", nodes: 0, peakNodes: 0 };
  private readonly startedAt = performance.now();
  private readonly open = new Map<string, Open>();
  private readonly answers = new Map<string, ProofResult>();
  private nextSize = 1;
  private lastSize = 0;

  constructor(
    private readonly family: Provable,
    private readonly options: ProveOptions,
  ) {}

  get progress(): Progress {
    return { ...this.latest, seconds: (performance.now() - this.startedAt) / 1000 };
  }

  async run(signal: AbortSignal): Promise<Proof> {
    const { upTo, properties, params = {} } = this.options;
    const only = fixedSizeOf(this.family);
    const model = await this.firstModel(this.options.from ?? only);
    const from = this.nextSize;
    const reading = readingOrReason(this.family, params);
    this.name = model.name;
    this.lastSize = only ?? upTo ?? Math.max(from + 2, sizesWorthChecking(this.family));
    const wanted = selectProperties(model, properties);
    const isInvariant = (name: string): boolean =>
      propertiesOf(model).some((each) => each.name === name && each.kind === "invariant");
    for (const name of wanted.filter(isInvariant)) {
      const reason =
        typeof reading === "string"
          ? reading
          : reading.protocol.unread?.find(({ property }) => property === name)?.reason;
      this.open.set(name, { reason, tooNarrow: reason === undefined && !only ? UNTRIED : Infinity, checked: [] });
    }

    for (const stage of STAGES) {
      if ("sizes" in stage) await this.checkSizes(stage.sizes, only !== undefined, signal);
      else if (typeof reading !== "string") await this.attempt(reading, { ...stage, from }, signal);
    }
    const others = wanted.filter((name) => !isInvariant(name));
    const skipped = [
      ...model.skipped,
      ...others.map((property) => ({ property, reason: "prove decides invariants only" })),
    ];
    const results = wanted.filter(isInvariant).map((name) => this.answers.get(name) ?? this.undecided(name));
    const { warnings } = model;
    return {
      model: model.name,
      engine: "prove",
      from,
      ...(only && { to: only }),
      results,
      skipped,
      ...(warnings.length > 0 && { warnings }),
    };
  }

  private get secondsLeft(): number {
    return (this.options.timeout ?? Infinity) - this.progress.seconds;
  }

  private async build(n: number): Promise<Model> {
    return checkModel(await this.family(n, this.options.params as never), `What the family builds for n = ${n}`);
  }

  /** Unless a size is asked for, the least that the family builds. */
  private async firstModel(asked: number | undefined): Promise<Model> {
    let first: unknown;
    for (this.nextSize = asked ?? 1; ; this.nextSize++) {
      try {
        return await this.build(this.nextSize);
      } catch (error) {
        first ??= error;
        if (asked !== undefined || !isRefusedSize(error) || this.nextSize >= FIRST_SIZES) throw first;
      }
    }
  }

  private async attempt(
    reading: Reading,
    effort: Pick<Attempt, "width" | "work" | "from">,
    signal: AbortSignal,
  ): Promise<void> {
    // A wider attempt would only be larger than one that was given up.
    const properties = [...this.open]
      .filter(([, { tooNarrow }]) => tooNarrow === effort.width - 1)
      .map(([name]) => name);
    const timeout = this.secondsLeft;
    if (properties.length === 0 || timeout <= 0) return;
    // The proof holds from its width up whatever `from` is, so the samples can stay small.
    const least = Math.min(effort.from, FIRST_SIZES);
    const samples = Array.from({ length: reading.direct ? 0 : SAMPLES }, (_, more) => least + more).flatMap((n) => {
      try {
        return reading.instance(n);
      } catch (error) {
        if (isRefusedSize(error)) return [];
        throw error;
      }
    });
    const input: Attempt = { protocol: reading.protocol, properties, samples, ...effort };
    const options = { memoryMb: this.options.memoryMb, ...(timeout < Infinity && { timeout }) };
    const job = {
      goal: "task",
      module: require.resolve("../parametric/attempt"),
      model: JSON.stringify(input),
      properties,
      options,
    } as const;
    const results: AttemptResult[] = await runJob(job, { signal, onProgress: (progress) => this.report(progress) });
    for (const { lacked, ...result } of results) {
      const open = this.open.get(result.property)!;
      if (result.verdict === "pass") this.answer(result);
      else if (result.limit !== "time") {
        // What a finished attempt lacked says more than that a wider one was given up.
        if (lacked !== "work" || open.tooNarrow === UNTRIED) open.reason = result.reason;
        if (lacked !== "work") open.tooNarrow = lacked === "width" ? effort.width : Infinity;
      }
    }
  }

  private async checkSizes(most: number, isOnlySize: boolean, signal: AbortSignal): Promise<void> {
    for (; this.nextSize <= Math.min(most, this.lastSize) && this.open.size > 0; this.nextSize++) {
      const n = this.nextSize;
      const hasHope = [...this.open.values()].some(({ tooNarrow }) => tooNarrow < Infinity);
      const share = this.secondsLeft / (hasHope ? 2 : 1);
      if (share <= 0) return;
      const model = await this.build(n).catch((error) => (isRefusedSize(error) ? undefined : Promise.reject(error)));
      if (!model) return void (this.lastSize = n - 1);
      const properties = model.invariants.map(({ name }) => name).filter((name) => this.open.has(name));
      const timeout = share < Infinity || isOnlySize ? share : SECONDS_PER_SIZE;
      const onProgress = (progress: Progress): void =>
        this.report({ ...progress, phase: `n = ${n}, ${progress.phase}` });
      const results = await solve(
        "check",
        model,
        { properties, timeout, memoryMb: this.options.memoryMb, coverage: false },
        { signal, onProgress },
      );
      for (const result of results) {
        if (result.verdict === "fail") this.answer({ ...result, n });
        else if (isOnlySize) this.answer(result);
        else if (result.verdict === "pass") this.open.get(result.property)!.checked.push(n);
        // Beyond a size without an answer, a failure would not be known to be the least.
        else this.lastSize = n;
      }
    }
  }

  private answer(result: PropertyResult & { readonly n?: number }): void {
    const { seconds, peakNodes } = this.progress;
    this.open.delete(result.property);
    this.answers.set(result.property, {
      ...result,
      kind: "invariant",
      seconds,
      peakNodes: Math.max(peakNodes, result.peakNodes),
    });
  }

  private undecided(property: string): ProofResult {
    const { reason, tooNarrow, checked } = this.open.get(property)!;
    const { seconds, peakNodes } = this.progress;
    const figures = { property, kind: "invariant", seconds, peakNodes, checked } as const;
    if (reason !== undefined && (tooNarrow > UNTRIED || this.secondsLeft > 0))
      return { ...figures, verdict: "unknown", reason };
    return { ...figures, verdict: "limit", limit: "time", reason: timeReason(this.options.timeout!) };
  }

  private report({ phase, nodes, peakNodes }: Progress): void {
    this.latest = { phase, nodes, peakNodes: Math.max(peakNodes, this.latest.peakNodes) };
    this.options.onProgress?.(this.progress);
  }
}
