import { StringDecoder } from "node:string_decoder";
import { isCompleteCode, type Converter, type ConvertResult } from "tslab/dist/converter";
import { createExecutor, type Executor } from "tslab/dist/executor";
import { printQuickInfo } from "tslab/dist/inspect";
import { getCodeMetadata } from "tslab/dist/metadata";
import { setHost } from "../../src/experiment/host";
import { activityBundle } from "../../src/view/progress";
import { CellOutput } from "../server/output";
import { requireFromTslab } from "../typescript";
import type { Content } from "../wire";
import { CellRun } from "./cell-run";
import { Compiler } from "./compiler";
import { CompileError, describeFailure, INTERRUPTED, type Failure } from "./failure";
import { render } from "./render";
import { resolveTmmcAtRunTime } from "./resolution";
import { guardAwaits } from "./rewrite";

/** Runs work that an interrupt must not break off. */
export type Shield = <T>(work: () => T) => T;

const GUARD = "__guard__";

/** The state of a running notebook. It takes over the process's output, so there is one to a process. */
export class Session {
  private readonly compiler: Compiler;
  private readonly executor: Executor;
  /** The cell now running, or else the last: output from timers goes to it. */
  private current = new CellRun(0, new CellOutput(() => {}));
  /** Settles when the cell now running is over. */
  private running?: Promise<unknown>;
  private prepared: ConvertResult = { diagnostics: [] };
  /** The JavaScript of each cell, by its name in stack traces. */
  private readonly scripts = new Map<string, { readonly count: number; readonly lines: readonly string[] }>();

  constructor(private readonly shield: Shield) {
    resolveTmmcAtRunTime();
    this.compiler = shield(() => new Compiler());
    // The executor only runs what `run` has compiled, and its `error` is where a cell's exception surfaces.
    const prepared = { convert: () => this.prepared } as unknown as Converter;
    const rethrow = (error: unknown): never => {
      throw error;
    };
    this.executor = createExecutor(
      process.cwd(),
      { node: prepared, browser: prepared, close() {} },
      { log() {}, error: rethrow },
    );
    this.executor.locals.display = (...values: unknown[]): void => {
      for (const value of values) this.display(value);
    };
    this.captureOutput();
    setHost({
      openDisplay: () => this.current.output.openDisplay(),
      draw: activityBundle,
      interruptSignal: () => this.current.signal,
    });
  }

  /** Runs a cell, and resolves to its failure if it has one. */
  async execute(source: string, count: number, output: CellOutput): Promise<Failure | undefined> {
    const cell = (this.current = new CellRun(count, output));
    const before = { ...this.executor.locals };
    // On a stack of its own, so that breaking the cell off does not unwind this function too.
    const finished = new Promise<void>((resolve) => setImmediate(() => resolve(this.run(source, cell))));
    const outcome = Promise.race([finished, cell.abandoned]).then(
      () => undefined,
      (error) => {
        // A mistake in the cell that looks at the error must not replace it.
        if (!(error instanceof CompileError)) this.executor.locals.lastError = error;
        return this.describe(error, cell);
      },
    );
    this.running = outcome;
    let failure = await outcome;
    this.running = undefined;
    if (cell.signal.aborted) {
      failure = INTERRUPTED;
      forgetHalfLoadedModules();
    }
    if (failure) this.shield(() => this.compiler.acceptPart(source, this.changedSince(before)));
    output.flush();
    return failure;
  }

  async interrupt(): Promise<void> {
    if (this.running) this.current.interrupt();
    await this.running;
  }

  complete(source: string, position: number): ReturnType<Converter["complete"]> {
    return this.shield(() => this.compiler.complete(source, position));
  }

  /** The type and documentation of the name at a position. */
  inspect(source: string, position: number): string | undefined {
    // Shift-Tab is mostly pressed just after a name, or after the bracket that follows it.
    const inName = source.slice(0, position).replace(/\(\s*$/, "").length - 1;
    const info = this.shield(
      () => this.compiler.inspect(source, position) ?? this.compiler.inspect(source, Math.max(0, inName)),
    );
    return info && printQuickInfo(info);
  }

  isComplete(source: string): ReturnType<typeof isCompleteCode> {
    return isCompleteCode(source);
  }

  private async run(source: string, cell: CellRun): Promise<void> {
    const meta = getCodeMetadata(source);
    if (meta.module) return this.shield(() => this.compiler.addModule(meta.module!, source, meta));
    const compiled = this.shield(() => this.compiler.compile(source));
    const { locals } = this.executor;
    const { output = "", lastExpressionVar } = compiled;
    const script = `cell-${this.scripts.size}`;
    this.scripts.set(script, { count: cell.count, lines: output.split("\n") });
    locals[GUARD] = cell.guard;
    this.prepared = {
      ...compiled,
      // tslab would miss a `for await`.
      hasToplevelAwait: true,
      output: `const ${GUARD} = exports.${GUARD}; ${guardAwaits(output, GUARD)}\n//# sourceURL=${script}`,
      lastExpressionVar: undefined,
    };
    try {
      await cell.guard(this.executor.execute(""));
      this.compiler.accept(compiled);
      if (lastExpressionVar) await this.showResult(lastExpressionVar, cell);
    } finally {
      await cell.output.rendered();
    }
  }

  private async showResult(variable: string, cell: CellRun): Promise<void> {
    const last = this.executor.locals[variable];
    delete this.executor.locals[variable];
    // Awaiting it means that `verify(model)` shows its result with or without `await`.
    const value = await cell.guard(last);
    if (value === undefined) return;
    const data = await cell.guard(render(value));
    cell.output.show("execute_result", { execution_count: cell.count, data, metadata: {} });
  }

  private display(value: unknown): void {
    const data = Promise.resolve(value instanceof Promise ? value.then(render) : render(value)).catch((error) => ({
      "text/plain": `Cannot show this value: ${error}`,
    }));
    this.current.output.showLater(
      "display_data",
      data.then((bundle) => ({ data: bundle, metadata: {} })),
    );
  }

  private describe(error: unknown, cell: CellRun): Failure {
    // SIGINT during a cell's first synchronous stretch arrives as this exception, not as a signal.
    if ((error as NodeJS.ErrnoException | undefined)?.code === "ERR_SCRIPT_EXECUTION_INTERRUPTED") cell.interrupt();
    return describeFailure(error, (name, line) => {
      const script = this.scripts.get(name);
      const text = script?.lines[line - 1]?.replace(/exports\.(tsLastExpr\d* = )?/g, "").trim();
      return text ? `In [${script!.count}]: ${text}` : undefined;
    });
  }

  private changedSince(before: Readonly<Record<string, unknown>>): Set<string> {
    const changed = Object.entries(this.executor.locals).filter(
      ([name, value]) => !Object.hasOwn(before, name) || !Object.is(before[name], value),
    );
    return new Set(changed.map(([name]) => name));
  }

  private captureOutput(): void {
    for (const name of ["stdout", "stderr"] as const) {
      const decoder = new StringDecoder();
      process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
        this.current.output.write(name, typeof chunk === "string" ? chunk : decoder.write(Buffer.from(chunk)));
        const callback = rest.at(-1);
        if (typeof callback === "function") process.nextTick(callback);
        return true;
      };
      // Jupyter may run in a terminal, but the notebook is not one.
      process[name].isTTY = false;
    }
    // tslab's own `display.html` and its like write through this variable.
    requireFromTslab("./jupyter").lastWriteDisplayData = (content: Content, update: boolean): void =>
      this.current.output.show(update ? "update_display_data" : "display_data", content);
    const reportStray = (error: unknown): void => {
      if (this.current.signal.aborted) return;
      this.current.output.write("stderr", `Uncaught ${this.describe(error, this.current).traceback.join("\n")}\n`);
    };
    process.on("uncaughtException", reportStray).on("unhandledRejection", reportStray);
  }
}

/** A `require` that was broken off leaves its module in the cache with only some of its exports. */
function forgetHalfLoadedModules(): void {
  for (const [file, cached] of Object.entries(require.cache)) if (!cached?.loaded) delete require.cache[file];
}
