// Keep this file's imports few: the command loads it first.
import { isCapped } from "./caps";
import { LimitError } from "./errors";

export const DEFAULT_MEMORY_MB = 2048;

/** What a piece of work may spend. It is plain data, which the work hands on to its parts and to other threads. */
export interface Limits {
  /** The time limit in seconds. Default: none. */
  readonly timeout?: number;
  /** The memory limit in megabytes. Default: 2048. */
  readonly memoryMb?: number;
  /** @internal When `timeout` runs out, by {@link now}. Until it is set, the clock has not started. */
  readonly deadline?: number;
  /** @internal How many states an explicit search may store. */
  readonly mostStates?: number;
}

/** Seconds since the process started, which are the same on all its threads. */
export function now(): number {
  return process.uptime();
}

/** The same limits with their clock running: since `startedAt`, unless it ran already. */
export function started<Given extends Limits>(limits: Given, startedAt = now()): Given {
  const { timeout = Infinity, deadline } = limits;
  return deadline !== undefined || timeout === Infinity ? limits : { ...limits, deadline: startedAt + timeout };
}

/** Only the limits among some options. */
export function limitsOf(options: Limits): Limits {
  const { timeout, memoryMb, deadline } = options;
  return { timeout, memoryMb, deadline };
}

export function secondsLeft(limits: Limits): number {
  return limits.deadline === undefined ? (limits.timeout ?? Infinity) : limits.deadline - now();
}

/** The error for a limit that has been reached, while `doing` something. */
export function limitReached(limit: LimitError["limit"], limits: Limits, doing?: string): LimitError {
  const { timeout, memoryMb = DEFAULT_MEMORY_MB } = limits;
  const amount = limit === "time" ? `${timeout} s` : `${memoryMb} MB of memory${isCapped() ? ", under a ulimit" : ""}`;
  return new LimitError(limit, `no answer within ${amount}${doing ? ` (${doing})` : ""}`);
}

/** Calls `ring` at that time, by {@link now}, unless it is further off than a timer can count. */
export function timerAt(time: number, ring: () => void): NodeJS.Timeout | undefined {
  const milliseconds = Math.max(0, Math.ceil((time - now()) * 1000));
  return milliseconds < 2 ** 31 ? setTimeout(ring, milliseconds) : undefined;
}
