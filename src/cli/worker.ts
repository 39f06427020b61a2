import { Option, type Command } from "commander";
import { serveQueue } from "../experiment/queue/server";
import { wholeNumber } from "./flags";
import { catchInterrupt, printNote } from "./terminal";

export function addWorkerCommand(program: Command): void {
  program
    .command("worker")
    .description("do the runs that sweeps send to a queue, until interrupted")
    .addOption(
      new Option("--queue <redis://…>", "the Redis server that the sweeps use").env("TMMC_QUEUE").makeOptionMandatory(),
    )
    .option("--parallel <n>", "do n runs at once", wholeNumber, 1)
    .action(async ({ queue, parallel }: { queue: string; parallel: number }) => {
      await serveQueue(queue, { parallel, signal: catchInterrupt(), log: printNote });
    });
}
