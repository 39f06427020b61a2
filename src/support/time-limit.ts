import { runInNewContext } from "node:vm";
import { LimitError } from "./errors";

/** Stops work on this thread that cannot watch the clock itself, with a `LimitError` that has the message. */
export function withinSeconds<T>(seconds: number, message: string, work: () => T): T {
  try {
    return runInNewContext("work()", { work }, { timeout: seconds * 1000 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new LimitError("time", message);
  }
}
