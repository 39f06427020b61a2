// A user's strategy may close over anything, so it stays on the calling thread and the worker asks it.
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import type { Predicate, Strategy } from "../engines/types";
import { InputError } from "../support/errors";
import type { StrategyChannel, StrategyQuestion } from "./protocol";
import { show } from "../support/rules";

/** The worker's end: a strategy that blocks until the calling thread has answered. */
export function askThrough({ port, answered }: StrategyChannel): Strategy {
  return (candidates, context) => {
    Atomics.store(answered, 0, 0);
    port.postMessage({ candidates, context } satisfies StrategyQuestion);
    while (Atomics.load(answered, 0) === 0) Atomics.wait(answered, 0, 0);
    const chosen: number[] = receiveMessageOnPort(port)!.message;
    return chosen.map((index) => candidates[index]);
  };
}

/** The calling thread's end. After `onError` the worker is left waiting, for the caller to end. */
export function answerWith(
  strategy: Strategy,
  onError: (error: unknown) => void,
): { channel: StrategyChannel; close(): void } {
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  port1.on("message", async ({ candidates, context }: StrategyQuestion) => {
    try {
      // Taken first, because a strategy may well sort its argument in place.
      const positions = new Map(candidates.map((candidate, index) => [keyOf(candidate), index]));
      port1.postMessage(positionsOf(await strategy(candidates, context), positions));
      Atomics.store(answered, 0, 1);
      Atomics.notify(answered, 0);
    } catch (error) {
      onError(error);
    }
  });
  return { channel: { port: port2, answered }, close: () => port1.close() };
}

function keyOf(predicate: Partial<Predicate> | undefined): string {
  return JSON.stringify([predicate?.variable, predicate?.value]);
}

function positionsOf(answer: unknown, positions: ReadonlyMap<string, number>): number[] {
  if (!Array.isArray(answer)) {
    throw new InputError(`A strategy must return an array of its candidates, but it returned ${show(answer)}.`);
  }
  const chosen = Array.from(answer, (predicate) => {
    const position = positions.get(keyOf(predicate));
    if (position !== undefined) return position;
    throw new InputError(`The strategy returned ${show(predicate)}, which is not one of this round's candidates.`);
  });
  return [...new Set(chosen)];
}
