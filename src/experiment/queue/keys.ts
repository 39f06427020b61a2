// What sweeps and workers keep in Redis. Every version of tmmc must read `VERSIONS` and `presenceKey` alike.
import { VERSION } from "../../support/version";

/** Each version has its own BullMQ queue, so no row is ever measured by a version other than the sweep's. */
export const QUEUE = { name: VERSION, prefix: "tmmc:queue" } as const;

/** The set of versions of which a worker has ever served here. */
export const VERSIONS = "tmmc:versions";

/** Exists while a worker of that version is alive. */
export function presenceKey(version: string): string {
  return `tmmc:worker:${version}`;
}
export const PRESENCE_MS = 5000;

/**
 * Exists while a sweep wants the job done, and holds the run's phase. BullMQ cannot remove a job that a worker has
 * locked, so this is how a sweep stops one; and as it expires, the jobs of a sweep that was killed stop too.
 */
export function leaseKey(jobId: string): string {
  return `tmmc:lease:${jobId}`;
}
export const LEASE_MS = 20_000;
