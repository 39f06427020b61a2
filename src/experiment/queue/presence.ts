// Workers announce themselves in Redis. BullMQ's own `getWorkers` needs CLIENT LIST, which hosted servers may forbid
// and which does not tell one database from another.
import type { Redis } from "ioredis";
import { InputError } from "../../support/errors";
import { VERSION } from "../../support/version";
import type { RedisAddress } from "./connection";
import { PRESENCE_MS, presenceKey, VERSIONS } from "./keys";

const BEAT_MS = 500;
/** How many beats may pass without an answer, or without a worker. Beats do not pass while this thread is busy. */
const PATIENCE = 8;
/** A beat may wait behind an upload on a slow link: one more may pass for each so many bytes, up to a point. */
const BYTES_A_BEAT = 25_000;
const MOST_EXTRA_BEATS = 30;

/** Announces a worker, until the returned function is called. */
export async function announceWorker(redis: Redis): Promise<() => void> {
  const announce = (): Promise<unknown> =>
    Promise.all([redis.sadd(VERSIONS, VERSION), redis.set(presenceKey(VERSION), "", "PX", PRESENCE_MS)]);
  await announce();
  const timer = setInterval(() => void (redis.status === "ready" && announce().catch(() => {})), BEAT_MS);
  return () => clearInterval(timer);
}

/** Calls `onBroken` when Redis has stopped answering or has no worker for this version, until `signal` fires. */
export function watchWorkers(
  redis: Redis,
  address: RedisAddress,
  signal: AbortSignal,
  onBroken: (error: Error) => void,
  bytesOnTheirWay: () => number,
): void {
  const reported = new Set([VERSION]);
  let unanswered = 0;
  let unserved = 0;
  let patience = PATIENCE;

  const look = async (): Promise<void> => {
    const known = await redis.smembers(VERSIONS);
    const present = await Promise.all(known.map((version) => redis.exists(presenceKey(version))));
    const versions = known.filter((_, index) => present[index]);
    unanswered = 0;
    unserved = versions.includes(VERSION) ? 0 : unserved + 1;
    if (signal.aborted) return;
    if (unserved >= PATIENCE) return onBroken(new InputError(whyUnserved(address, versions)));
    for (const version of versions) {
      if (unserved > 0 || reported.has(version)) continue;
      reported.add(version);
      console.warn(
        `warning: a worker at ${address} runs tmmc ${version}, not ${VERSION}, and gets none of these runs.`,
      );
    }
  };
  const beat = (): void => {
    const extra = redis.status === "ready" ? Math.min(MOST_EXTRA_BEATS, bytesOnTheirWay() / BYTES_A_BEAT) : 0;
    patience = Math.max(unanswered === 0 ? 0 : patience, PATIENCE + Math.floor(extra));
    if (unanswered++ >= patience) return onBroken(new InputError(`Redis at ${address} has stopped answering.`));
    if (unanswered > 1) return;
    look().catch((error) => signal.aborted || onBroken(address.failure(error)));
  };
  const timer = setInterval(beat, BEAT_MS);
  signal.addEventListener("abort", () => clearInterval(timer));
  beat();
}

function whyUnserved(address: RedisAddress, versions: readonly string[]): string {
  if (versions.length === 0) return `No worker is serving ${address}. Start one with: tmmc worker --queue URL`;
  return `The workers at ${address} run tmmc ${versions.join(" and ")}, but this is version ${VERSION}. Use one version for both.`;
}
