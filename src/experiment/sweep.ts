import { availableParallelism } from "node:os";
import { supervise } from "../run/live";
import { measureHere } from "./measure";
import { QueueClient } from "./queue/client";
import { warmUp } from "../run/pool";
import type { Row } from "./row";
import { Schedule } from "./schedule";
import { checkSweepOptions, type SweepFamily, type Params, type SweepOptions } from "./sweep-options";
import { planRuns } from "./sweep-plan";

const QUEUED_AT_ONCE = 64;

/**
 * Checks a family at each size with each engine, one run at a time, and gives a row for each property of each run.
 * Once an engine hits a limit, its larger sizes are left out.
 *
 * @example
 * plot(await sweep(muxSem, { sizes: [10, 20, 50], engines: ["tmmcir", "afr"], timeout: 10 }));
 */
export async function sweep<P = Params>(
  family: SweepFamily<P> | readonly SweepFamily<P>[],
  options: SweepOptions<P>,
): Promise<Row[]> {
  const given = checkSweepOptions(options);
  const { queue, parallel = queue !== undefined } = given;
  const runs = planRuns(family, given);
  const lanes = parallel === true ? (queue ? QUEUED_AT_ONCE : availableParallelism()) : parallel || 1;
  if (queue === undefined) warmUp();
  const schedule = new Schedule(runs, given);

  return supervise(
    given.signal,
    () => ({ kind: "sweep", progress: schedule.progress() }),
    async (stopper) => {
      if (queue === undefined) return schedule.run(measureHere, lanes, stopper);
      const client = new QueueClient(queue, (error) => schedule.halt(error, stopper));
      try {
        return await schedule.run(client.measure, lanes, stopper);
      } finally {
        await client.close();
      }
    },
  );
}
