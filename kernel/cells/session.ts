import path from "node:path";
import { StringDecoder } from "node:string_decoder";
import { setHost } from "../../src/run/host";
import { activityBundle } from "../../src/view/progress";
import type { Descriptors } from "../server/descriptors";
import { CellOutput } from "../server/output";
import type { Content } from "../wire";
import { CellRun } from "./cell-run";
import { Checker, type CheckedCell } from "./checker";
import type { Completions } from "./editing";
import { CompileError, describeFailure, INTERRUPTED, type Failure } from "./failure";
import { render } from "./render";
import { Runtime, type Runnable } from "./runtime";
import { getCodeMetadata, onTslabDisplay } from "./tslab";

/** Runs work that an interrupt must not break off. */
export type Shield = <T>(work: () => T) => T;

/** How often to look for what child processes have printed. */
const POLL_MS = 100;
const WARM_UP_MS = 300;

/** The state of a running notebook. It takes over the process's output, so there is one to a process. */
export class Session {
  private readonly runtime = new Runtime();
  private readonly checker = new Checker(this.runtime.loader.files);
  /** The cell now running, or else the last: output from timers goes to it. */
  private current = new CellRun(0, new CellOutput(() => {}));
  /** Settles when the cell now running is over. */
  private running?: Promise<unknown>;
  /** The cell now running, once it has compiled and until it has got to its end. */
  private unfinished?: { readonly checked: CheckedCell; readonly runnable: Runnable };

  constructor(
    private readonly shield: Shield,
    private readonly descriptors: Descriptors,
  ) {
    this.runtime.scope.set("lastError", undefined);
    this.runtime.scope.set("display", (...values: unknown[]): void => {
      for (const value of values) this.display(value);
    });
    this.captureOutput();
    // The compiler reads its libraries while the user is still typing.
    setTimeout(() => shield(() => this.checker.check("")), WARM_UP_MS).unref();
    setHost({
      openDisplay: () => this.output().openDisplay(),
      draw: activityBundle,
      interruptSignal: () => this.current.signal,
    });
  }

  /** Runs a cell, and resolves to its failure if it has one. */
  async execute(source: string, count: number, output: CellOutput): Promise<Failure | undefined> {
    this.output();
    this.descriptors.empty();
    const cell = (this.current = new CellRun(count, output));
    // On a stack of its own, so that breaking the cell off does not unwind this function too.
    const finished = new Promise<void>((resolve) => setImmediate(() => resolve(this.run(source, cell))));
    const outcome = Promise.race([finished, cell.abandoned]).then(
      () => undefined,
      (error) => {
        // A mistake in the cell that looks at the error must not replace it.
        if (!(error instanceof CompileError)) this.runtime.scope.set("lastError", error);
        // SIGINT during a cell's first synchronous stretch arrives as this exception, not as a signal.
        if (error?.code === "ERR_SCRIPT_EXECUTION_INTERRUPTED") cell.interrupt();
        return describeFailure(error);
      },
    );
    this.running = outcome;
    let failure = await outcome;
    this.running = undefined;
    if (cell.signal.aborted) {
      failure = INTERRUPTED;
      this.forgetHalfLoadedModules();
    }
    this.shield(() => this.keepWhatWasDefined());
    this.output().flush();
    return failure;
  }

  /** The outcome of one of a request's `user_expressions`. */
  async evaluate(expression: string): Promise<Content> {
    const [cell, lastError] = [this.current, this.runtime.scope.get("lastError")];
    let data: unknown = { "text/plain": "undefined" };
    const output = new CellOutput((type, content) => type === "execute_result" && (data = content.data));
    const failure = await this.execute(`(${expression.replace(/;\s*$/, "")}\n)`, cell.count, output);
    this.current = cell;
    this.runtime.scope.set("lastError", lastError);
    return failure ? { status: "error", ...failure } : { status: "ok", data, metadata: {} };
  }

  async interrupt(): Promise<void> {
    if (this.running) this.current.interrupt();
    await this.running;
  }

  complete(source: string, position: number): Completions {
    return this.shield(() => this.checker.complete(source, position));
  }

  inspect(source: string, position: number): string | undefined {
    return this.shield(() => this.checker.inspect(source, position));
  }

  private async run(source: string, cell: CellRun): Promise<void> {
    const { module, jsx } = getCodeMetadata(source);
    if (module) return this.shield(() => this.defineModule(`${module}.ts${jsx ? "x" : ""}`, source));
    const { checked, runnable } = this.shield(() => {
      const checked = this.checker.check(source);
      return (this.unfinished = { checked, runnable: this.runtime.prepare(source, checked, cell) });
    });
    try {
      const [last] = await runnable.run();
      this.unfinished = undefined;
      this.checker.accept(checked, checked.declared);
      // Awaiting it means that `verify(model)` shows its result with or without `await`.
      const value = await cell.guard(last);
      if (value === undefined) return;
      const data = await cell.guard(render(value));
      this.output().show("execute_result", { execution_count: cell.count, data, metadata: {} });
    } finally {
      await cell.output.rendered();
    }
  }

  /** A cell that starts with a `@module` comment stands in for a file. */
  private defineModule(name: string, source: string): void {
    this.runtime.loader.files.define(path.resolve(name), source);
    this.checker.check(`import {} from "./${name}";`);
  }

  private keepWhatWasDefined(): void {
    if (!this.unfinished) return;
    const { checked, runnable } = this.unfinished;
    this.unfinished = undefined;
    runnable.restore();
    this.checker.accept(
      checked,
      checked.declared.filter(({ name }) => !runnable.isMissing(name)),
    );
  }

  /** A module that was broken off would stay with only some of its exports. */
  private forgetHalfLoadedModules(): void {
    for (const [file, cached] of Object.entries(require.cache)) if (!cached?.loaded) delete require.cache[file];
    this.runtime.loader.forgetUnfinished();
  }

  private display(value: unknown): void {
    const data = Promise.resolve(value instanceof Promise ? value.then(render) : render(value)).catch((error) => ({
      "text/plain": `Cannot show this value: ${error}`,
    }));
    this.output().showLater(
      "display_data",
      data.then((bundle) => ({ data: bundle, metadata: {} })),
    );
  }

  /** Where output goes now, once all that child processes have printed so far is in it. */
  private output(): CellOutput {
    const { output } = this.current;
    this.descriptors.drain((name, text) => output.write(name, text));
    return output;
  }

  private captureOutput(): void {
    for (const name of ["stdout", "stderr"] as const) {
      const decoder = new StringDecoder();
      process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
        this.output().write(name, typeof chunk === "string" ? chunk : decoder.write(Buffer.from(chunk)));
        const callback = rest.at(-1);
        if (typeof callback === "function") process.nextTick(callback);
        return true;
      };
      // Jupyter may run in a terminal, but the notebook is not one.
      process[name].isTTY = false;
    }
    setInterval(() => this.output(), POLL_MS).unref();
    onTslabDisplay((type, content) => this.output().show(type, content));
    const reportStray = (error: unknown): void => {
      if (this.current.signal.aborted) return;
      this.output().write("stderr", `Uncaught ${describeFailure(error).traceback.join("\n")}\n`);
    };
    process.on("uncaughtException", reportStray).on("unhandledRejection", reportStray);
  }
}
