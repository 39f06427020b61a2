/**
 * The backstop for the memory limit. An engine counts its own tables, but not its heap or stack, and a busy worker
 * cannot be asked. So the calling thread watches the size of the process.
 */

const MB = 2 ** 20;
const POLL_MS = 25;
/** A worker's own cost, which is not the run's. */
const SLACK_BYTES = 64 * MB;
/** A run that has said nothing for this long may hold any amount. */
const SILENCE_MS = 500;

interface WatchedRun {
  readonly budget: number;
  readonly onExceeded: () => void;
  bytes: number;
  heardAt: number;
}

export interface MemoryWatch {
  /** Records what the worker says it holds. */
  report(bytes: number): void;
  stop(): void;
}

const runs = new Set<WatchedRun>();
let baseline = 0;
let timer: NodeJS.Timeout | undefined;

/** What the process holds beyond the calling thread's own objects. */
function workerBytes(): number {
  const { rss, heapTotal, external } = process.memoryUsage();
  return rss - heapTotal - external;
}

export function bytesAllowedToRuns(): number {
  return [...runs].reduce((sum, run) => sum + run.budget + SLACK_BYTES, 0);
}

function poll(): void {
  if (workerBytes() - baseline <= bytesAllowedToRuns()) return;
  const now = Date.now();
  const suspicion = (run: WatchedRun): number => (now - run.heardAt > SILENCE_MS ? Infinity : run.bytes / run.budget);
  [...runs].reduce((worst, run) => (suspicion(run) > suspicion(worst) ? run : worst)).onExceeded();
}

/** Growth is measured afresh whenever runs come or go, so that none is blamed for what another left behind. */
function restart(): void {
  clearInterval(timer);
  if (runs.size === 0) return;
  baseline = workerBytes();
  timer = setInterval(poll, POLL_MS).unref();
}

export function watchMemory(memoryMb: number, onExceeded: () => void): MemoryWatch {
  const run: WatchedRun = { budget: memoryMb * MB, onExceeded, bytes: 0, heardAt: Date.now() };
  runs.add(run);
  restart();
  return {
    report: (bytes) => void Object.assign(run, { bytes, heardAt: Date.now() }),
    stop: () => void (runs.delete(run) && restart()),
  };
}
