// Attempts at a proof for every N take turns with checks of single sizes, until each invariant has its answer.
import type { Progress, PropertyResult } from "../engines/types";
import type { EverySize } from "../languages/program/every-size";
import { alwaysSaid } from "../languages/program/read/slips";
import { propertiesOf } from "../model/properties";
import { Outside } from "../model/protocol";
import type { Model } from "../model/types";
import type { Attempt, AttemptResult } from "../parametric/attempt";
import { FIRST_SIZES, fixedSizeOf, ignoresSize, readingOf, sizesWorthChecking } from "../parametric/reading";
import type { Provable } from "../parametric/reading";
import type { Proof, ProofResult } from "../parametric/types";
import { InputError, LimitError, ModelError } from "../support/errors";
import { limitReached, limitsOf, now, secondsLeft, started, type Limits } from "../support/limits";
import { ANY_PROPERTY, buildModel, buildWithin } from "./build";
import { objectionsTo } from "./confirmation";
import { limitResult, runJob, taskJob } from "./job";
import { selectProperties } from "./options";
import { besideError } from "./program-errors";
import type { ProveOptions } from "./prove";
import { solve } from "./solve";

type Effort = Pick<Attempt, "width" | "work">;

/** Cheap stages come first, since a bug in a small instance dooms every attempt. */
const STAGES: readonly (Effort | { readonly sizes: number })[] = [
  { width: 2, work: 3e7 },
  { sizes: 3 },
  { width: 3, work: 1e7 },
  { sizes: 8 },
  { width: 2, work: 1.5e8 },
  { width: 3, work: 8e7 },
  { width: 4, work: 1e7 },
  { sizes: Infinity },
];
/** Errors that nobody asked about are sought in this many stages at least. */
const STAGES_FOR_ERRORS = 2;
/** How long one size may take: without a time limit, and after one that a counter has outgrown. */
const SECONDS = { check: 10, beyond: 2 };

/** Clauses about two threads include those about one, which are therefore never tried alone. */
const UNTRIED = 1;

/** What is known of a property that has no answer yet. */
interface Open {
  reason?: string;
  /** No clauses of this width or less prove it. */
  tooNarrow: number;
  readonly checked: number[];
  readonly outgrown?: PropertyResult["outgrown"];
}

export class ProofSearch {
  name = "";
  private latest = { phase: "reading", nodes: 0, peakNodes: 0 };
  private readonly startedAt = now();
  private readonly limits: Limits;
  private readonly asked = new Set<string>();
  private readonly open = new Map<string, Open>();
  private readonly answers = new Map<string, ProofResult>();
  private reading?: EverySize;
  /** Why there is no reading. */
  private obstacle?: Outside;
  private largest?: Model;
  private from = 1;
  private nextSize = 1;
  private lastSize = 0;
  private hasOneSize = false;

  constructor(
    private readonly family: Provable,
    private readonly options: ProveOptions & Limits,
  ) {
    this.limits = started(limitsOf(options));
  }

  get progress(): Progress {
    return { ...this.latest, seconds: now() - this.startedAt };
  }

  async run(signal: AbortSignal): Promise<Proof> {
    try {
      return await this.search(signal);
    } catch (error) {
      // Once the family has been read, a limit takes away only the answers that are still to come.
      if (!(error instanceof LimitError)) throw error;
      const { properties = [ANY_PROPERTY], from = 1 } = this.options;
      const { seconds } = this.progress;
      const results = [...new Set(properties)].map((name) => limitResult(name, error, { seconds, peakNodes: 0 }));
      return { model: this.name || this.family.name, engine: "prove", from, results, skipped: [] };
    }
  }

  private async search(signal: AbortSignal): Promise<Proof> {
    const { family, options, asked } = this;
    const only = fixedSizeOf(family);
    const model = await this.firstModel(options.from ?? only);
    const from = (this.from = this.nextSize);
    this.name = model.name;
    await buildWithin(this.limits, () => this.read(), "reading the program for every n");
    const { reading } = this;
    const isIgnored = ignoresSize(family, reading);
    this.hasOneSize = isIgnored || only !== undefined;
    this.lastSize = this.hasOneSize ? from : (options.upTo ?? Math.max(from + 2, sizesWorthChecking(family, reading)));

    const wanted = selectProperties(model, options.properties);
    const invariants = propertiesOf(model).flatMap(({ name, kind }) => (kind === "invariant" ? name : []));
    const noErrors = model.invariants.find(({ errors }) => errors)?.name;
    for (const name of wanted) if (invariants.includes(name)) asked.add(name);
    for (const name of noErrors && asked.size > 0 ? [...asked, noErrors] : asked) this.pose(name);
    for (const [done, stage] of STAGES.entries()) {
      if (done >= STAGES_FOR_ERRORS && ![...asked].some((name) => this.open.has(name))) break;
      if ("sizes" in stage) await this.checkSizes(this.hasOneSize ? Infinity : stage.sizes, signal);
      else await this.attempt(stage, signal);
    }

    const others = wanted.filter((name) => !asked.has(name));
    const skipped = [
      ...model.skipped,
      ...others.map((property) => ({ property, reason: "prove decides invariants only" })),
    ];
    const results = [...asked].map((name) =>
      this.besideErrors(this.answers.get(name) ?? this.undecided(name), noErrors),
    );
    // What is idle at a small size may not be at others.
    const failed = results
      .filter(({ verdict }) => verdict === "fail")
      .map(({ property }) => alwaysSaid(property, true));
    const warnings = (reading?.warnings ?? (this.largest ?? model).warnings).filter(
      (text) => !failed.some((claim) => text.includes(claim)),
    );
    const size = isIgnored ? model.processes.length : only;
    return {
      model: model.name,
      engine: "prove",
      from: size ?? from,
      ...(size && { to: size }),
      ...(isIgnored && { hasOneSize: true }),
      results: results.map((result) => (isIgnored ? ofOneSize(result) : result)),
      skipped,
      ...(warnings.length > 0 && { warnings }),
    };
  }

  private pose(name: string): void {
    const reason =
      this.obstacle?.reason ?? this.reading!.protocol.unread?.find(({ property }) => property === name)?.reason;
    const mayBeProved = reason === undefined && fixedSizeOf(this.family) === undefined;
    this.open.set(name, { reason, tooNarrow: mayBeProved ? UNTRIED : Infinity, checked: [] });
  }

  private read(): void {
    try {
      this.reading = readingOf(this.family, this.options.params ?? {}, this.from);
    } catch (error) {
      if (!(error instanceof Outside)) throw error;
      this.obstacle = error;
    }
  }

  private build(n: number): Promise<Model> {
    return buildModel(
      this.limits,
      () => this.family(n, this.options.params as never),
      `What the family builds for n = ${n}`,
    );
  }

  /** Unless a size is asked for, the least that the family builds. */
  private async firstModel(asked: number | undefined): Promise<Model> {
    let first: unknown;
    for (this.nextSize = asked ?? 1; ; this.nextSize++) {
      try {
        return await this.build(this.nextSize);
      } catch (error) {
        first ??= error;
        if (asked !== undefined || !(error instanceof InputError) || this.nextSize >= FIRST_SIZES) throw first;
      }
    }
  }

  private async attempt(effort: Effort, signal: AbortSignal): Promise<void> {
    // A wider attempt would only be larger than one that was given up.
    const properties = [...this.open].flatMap(([name, { tooNarrow }]) => (tooNarrow === effort.width - 1 ? name : []));
    if (properties.length === 0 || secondsLeft(this.limits) <= 0) return;
    const input: Attempt = { protocol: this.reading!.protocol, properties, from: this.from, ...effort };
    const listeners = { signal, onProgress: (progress: Progress) => this.report(progress) };
    const job = taskJob(require.resolve("../parametric/attempt"), input, properties, this.limits);
    const results: AttemptResult[] = await runJob(job, listeners);
    for (const { lacked, ...result } of results) {
      const open = this.open.get(result.property)!;
      if (result.verdict === "pass" || result.limit === "time") continue;
      // What a finished attempt lacked says more than that a wider one was given up.
      if (lacked !== "work" || open.tooNarrow === UNTRIED) open.reason = result.reason;
      if (lacked !== "work") open.tooNarrow = lacked === "width" ? effort.width : Infinity;
    }
    const proved = results.filter(({ verdict }) => verdict === "pass");
    const objections = await objectionsTo(proved, this.reading!, this.from, this.limits, listeners);
    for (const result of proved) {
      const reason = objections.get(result.property);
      if (reason === undefined) this.answer(result);
      else if (secondsLeft(this.limits) > 0)
        Object.assign(this.open.get(result.property)!, { reason, tooNarrow: Infinity });
    }
  }

  private async checkSizes(most: number, signal: AbortSignal): Promise<void> {
    for (; this.nextSize <= Math.min(most, this.lastSize) && this.open.size > 0; this.nextSize++) {
      const n = this.nextSize;
      const hasHope = !this.hasOneSize && [...this.open.values()].some(({ tooNarrow }) => tooNarrow < Infinity);
      const share = secondsLeft(this.limits) / (hasHope ? 2 : 1);
      if (share <= 0) return;
      const model = await this.build(n).catch((error) => this.refused(error));
      if (!model) return void (this.lastSize = n - 1);
      this.largest = model;
      const stated = model.invariants.map(({ name }) => name);
      // A family that cannot be read with n open may state more at this size than at the first.
      for (const name of this.obstacle && !this.options.properties ? stated : []) {
        if (!this.asked.has(name)) this.pose(name);
        this.asked.add(name);
      }
      const properties = stated.filter((name) => this.open.has(name));
      const seconds = [...this.open.values()].some(({ outgrown }) => outgrown)
        ? SECONDS.beyond
        : share < Infinity || this.hasOneSize
          ? share
          : SECONDS.check;
      const options = { ...this.limits, deadline: now() + Math.min(seconds, share), properties, coverage: false };
      const onProgress = (progress: Progress): void =>
        this.report({ ...progress, phase: `n = ${n}, ${progress.phase}` });
      for (const result of await solve("check", model, options, { signal, onProgress })) this.record(result, n);
    }
  }

  private record(result: PropertyResult, n: number): void {
    const open = this.open.get(result.property)!;
    const { verdict, outgrown } = result;
    if (verdict === "fail") {
      const caveat = open.outgrown && "a smaller size had no verdict, and may fail too.";
      this.answer({ ...result, n, ...(caveat && { caveat }) });
    } else if (this.hasOneSize) this.answer(result);
    else if (verdict === "pass" && !open.outgrown) open.checked.push(n);
    else if (outgrown && !open.outgrown) {
      // A counter that only grows leaves every size open, but a bug beside it may need more threads.
      Object.assign(open, { outgrown, reason: result.reason, tooNarrow: Infinity });
      this.lastSize = Math.min(this.lastSize, Math.max(n, FIRST_SIZES - 1));
    } else if (!open.outgrown) {
      // Beyond a size without an answer, a failure would not be known to be the least.
      this.lastSize = n;
    }
  }

  /** A family may refuse a size. But a line that is refused both there and with n open is a mistake, unless that hides one. */
  private refused(error: unknown): undefined {
    if (error instanceof LimitError) return undefined;
    const { cause } = this.obstacle ?? {};
    const isMistake = error instanceof ModelError && cause instanceof ModelError && error.message === cause.message;
    if (!(error instanceof InputError) || (isMistake && this.answers.size === 0)) throw error;
    return undefined;
  }

  private answer(result: ProofResult): void {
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
    const { reason, tooNarrow, checked, outgrown } = this.open.get(property)!;
    const { seconds, peakNodes } = this.progress;
    const figures = { property, kind: "invariant", seconds, peakNodes, checked } as const;
    if (reason !== undefined && (tooNarrow > UNTRIED || secondsLeft(this.limits) > 0))
      return { ...figures, verdict: "unknown", reason, ...(outgrown && { outgrown }) };
    return { ...figures, verdict: "limit", limit: "time", reason: limitReached("time", this.limits).message };
  }

  /** A thread that errs stops, so a verdict says if one can, or if that is not known. */
  private besideErrors(result: ProofResult, noErrors: string | undefined): ProofResult {
    if (noErrors === undefined || result.property === noErrors) return result;
    const errors = this.answers.get(noErrors);
    if (errors?.error) return besideError(result, errors.error);
    if (result.verdict !== "pass" || errors?.verdict === "pass") return result;
    return {
      ...result,
      caveat: `"${noErrors}" is not proved, so this may hold only because a thread stops at an error.`,
    };
  }

  private report({ phase, nodes, peakNodes }: Progress): void {
    this.latest = { phase, nodes, peakNodes: Math.max(peakNodes, this.latest.peakNodes) };
    this.options.onProgress?.(this.progress);
  }
}

function ofOneSize({ invariant, ...result }: ProofResult): ProofResult {
  delete result.n;
  return invariant
    ? { ...result, invariant: { ...invariant, general: { ...invariant.general!, hasOneSize: true } } }
    : result;
}
