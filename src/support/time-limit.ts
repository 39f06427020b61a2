import { runInNewContext } from "node:vm";
import { LimitError } from "./errors";
import { limitReached, type Limits, secondsLeft } from "./limits";

/** Stops work on this thread that cannot watch the clock itself, with a `LimitError` that has the message. */
export function withinSeconds<T>(seconds: number, message: string, work: () => T): T {
  const timeout = Math.ceil(seconds * 1000);
  if (timeout >= 2 ** 31) return work();
  if (timeout <= 0) throw new LimitError("time", message);
  const forgetHalfLoaded = markModules();
  try {
    return runInNewContext("work()", { work }, { timeout, displayErrors: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException)?.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    forgetHalfLoaded();
    throw new LimitError("time", message);
  }
}

/** The same, up to the deadline of some limits, if they have one. */
export function withinTime<T>(limits: Limits, doing: string, work: () => T): T {
  return withinSeconds(secondsLeft(limits), limitReached("time", limits, doing).message, work);
}

/** A module that is broken off would stay with only some of its exports. The result forgets those begun after now. */
export function markModules(): () => void {
  const { length } = Object.keys(require.cache);
  return () => {
    for (const [file, cached] of Object.entries(require.cache).slice(length)) {
      if (!cached?.loaded) delete require.cache[file];
    }
  };
}
