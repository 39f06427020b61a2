import { setMaxListeners } from "node:events";
import type { Progress } from "../engines/types";
import { now } from "../support/limits";
import type { Activity } from "./activity";
import { currentHost, type LiveDisplay } from "./host";

/** Work that ends sooner than this shows no progress at all. */
const QUIET_MS = 400;
const REDRAW_MS = 200;

/**
 * Runs `work` under one signal that joins the caller's with the host's interrupt, while the host shows what `report`
 * gives. `work` may also stop its own parts through the controller.
 */
export async function supervise<T>(
  signal: AbortSignal | undefined,
  report: () => Activity,
  work: (stopper: AbortController) => Promise<T>,
): Promise<T> {
  const host = currentHost();
  const stopper = new AbortController();
  const unlink = [signal, host.interruptSignal?.()].map((source) => forwardAbort(source, stopper));
  let display: LiveDisplay | undefined;
  const redraw = (): void => {
    try {
      (display ??= host.openDisplay!()).update(host.draw!(report()));
      timer = setTimeout(redraw, REDRAW_MS).unref();
    } catch (error) {
      stopper.abort(error);
    }
  };
  let timer = host.openDisplay && host.draw && setTimeout(redraw, QUIET_MS).unref();
  try {
    stopper.signal.throwIfAborted();
    return await work(stopper);
  } finally {
    clearTimeout(timer);
    display?.close();
    for (const undo of unlink) undo();
  }
}

export type Shown = { readonly model: string; readonly engine: string; readonly progress?: Progress };

/** The same for one check, whose display counts the seconds by itself. */
export function superviseCheck<T>(
  signal: AbortSignal | undefined,
  shown: () => Shown,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const startedAt = now();
  const report = (): Activity => {
    const { progress = { phase: "starting", nodes: 0, peakNodes: 0 }, ...what } = shown();
    return { kind: "check", ...what, progress: { ...progress, seconds: now() - startedAt } };
  };
  return supervise(signal, report, (stopper) => work(stopper.signal));
}

/** Aborts `target` when `source` fires, until the returned function is called. `AbortSignal.any` needs Node 20.3. */
export function forwardAbort(source: AbortSignal | undefined, target: AbortController): () => void {
  if (!source) return () => {};
  const abort = (): void => target.abort(source.reason);
  if (source.aborted) abort();
  // Any number of runs may share one signal, which is no leak.
  setMaxListeners(0, source);
  source.addEventListener("abort", abort);
  return () => source.removeEventListener("abort", abort);
}
