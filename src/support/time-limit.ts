import { runInNewContext } from "node:vm";
import { LimitError } from "./errors";
import { type Limits, secondsLeft } from "./limits";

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

/** A module that is broken off would stay with only some of its exports. The result forgets those begun after now. */
export function markModules(): () => void {
  const { length } = Object.keys(require.cache);
  return () => {
    for (const [file, cached] of Object.entries(require.cache).slice(length)) {
      if (!cached?.loaded) delete require.cache[file];
    }
  };
}

/** For work that can be done without: gives nothing if time runs out first. */
export function ifInTime<T>(limits: Limits, work: () => T): T | undefined {
  try {
    return withinSeconds(secondsLeft(limits), "", work);
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}
