// A model is built on the calling thread, since the user's code may close over anything. So it cannot be ended like a worker.
import { isMainThread, MessageChannel } from "node:worker_threads";
import type { Model } from "../model/types";
import { asLimit, type LimitError } from "../support/errors";
import { limitReached, type Limits, secondsLeft, started, timerAt } from "../support/limits";
import { isThenable } from "../support/rules";
import { markModules, withinSeconds } from "../support/time-limit";
import { currentHost } from "./host";
import { bytesAllowedToRuns } from "./memory-watch";
import { checkModel } from "./options";
import { startWatchdog } from "./watchdog";

const BUILDING = "building the model";

/** What a `limit` is for when it came before the model's properties were known. */
export const ANY_PROPERTY = "all properties";

/** The compilers' own cost, which is not the model's. */
const SLACK_MB = 96;

/**
 * Loads or builds a model on this thread, and rejects with a `LimitError` once that passes a limit that was given. What
 * `build` does after an `await` is broken off only where the host allows it, and elsewhere just no longer waited for.
 */
export async function buildWithin<T>(given: Limits, build: () => T | Promise<T>, doing = BUILDING): Promise<T> {
  const limits = started(given);
  const isLimited = limits.deadline !== undefined || limits.memoryMb !== undefined;
  try {
    return await (isLimited ? supervised(limits, build, doing) : build());
  } catch (error) {
    throw asLimit(error, doing) ?? error;
  }
}

/** What a family gives, under the limits, if it is a model. `what` names it in a refusal. */
export function buildModel(limits: Limits, build: () => unknown, what: string): Promise<Model> {
  return buildWithin(limits, () => {
    const built = build();
    return isThenable(built)
      ? Promise.resolve(built).then((model) => checkModel(model, what))
      : checkModel(built, what);
  });
}

function supervised<T>(limits: Limits, build: () => T | Promise<T>, doing: string): Promise<T> {
  const { deadline = Infinity, memoryMb = Infinity } = limits;
  const mostBytes = process.memoryUsage.rss() + bytesAllowedToRuns() + (memoryMb + SLACK_MB) * 2 ** 20;
  const interrupt = currentHost().interruptSignal?.();
  const forgetHalfLoaded = markModules();
  return new Promise((resolve, reject) => {
    let dismiss: (() => void) | undefined;
    const end = (settle: () => void): void => {
      dismiss?.();
      interrupt?.removeEventListener("abort", onInterrupt);
      clearTimeout(timer);
      port1.close();
      settle();
    };
    const stop = (limit: LimitError["limit"]): void =>
      end(() => {
        forgetHalfLoaded();
        reject(limitReached(limit, limits, doing));
      });
    // A thread costs as much as a small check, so time alone is left to V8 as long as the work is synchronous.
    const watch = (): void => void (isMainThread && (dismiss ??= startWatchdog({ deadline, mostBytes }, stop)));
    const begin = async (): Promise<T> => {
      if (memoryMb < Infinity) watch();
      const built = withinSeconds(secondsLeft(limits), limitReached("time", limits, doing).message, build);
      if (!isThenable(built)) return built;
      if (currentHost().ownsThread) watch();
      else dismiss?.();
      return built;
    };
    const onInterrupt = (): void => end(() => reject(interrupt!.reason));
    interrupt?.addEventListener("abort", onInterrupt);
    const timer = timerAt(deadline, () => stop("time"));
    // On a stack of its own, so that breaking it off unwinds nothing else.
    const { port1, port2 } = new MessageChannel();
    port1.on("message", () =>
      begin().then(
        (value) => end(() => resolve(value)),
        (error) => end(() => reject(error)),
      ),
    );
    port2.postMessage(undefined);
  });
}
