import { availableParallelism } from "node:os";
import { supervise } from "../run/live";
import type { Row } from "./row";
import type { SweepFamily, Params, SweepOptions } from "./sweep-options";
import { lazy } from "../support/lazy";

const { checkSweepOptions } = lazy<typeof import("./sweep-options")>(() => require("./sweep-options"));
const { planRuns } = lazy<typeof import("./sweep-plan")>(() => require("./sweep-plan"));
const { Schedule } = lazy<typeof import("./schedule")>(() => require("./schedule"));
const { QueueClient } = lazy<typeof import("./queue/client")>(() => require("./queue/client"));
const { measureHere } = lazy<typeof import("./measure")>(() => require("./measure"));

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
