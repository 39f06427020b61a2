import type { Command } from "commander";
import { EXACT_ENGINES } from "../engines/traits";
import type { StatesOptions } from "../run/options";
import { statesBy } from "../run/verify";
import { addSearchFlags, commandLimits, searchOptions, type SearchFlags } from "./flags";
import { addSource, loadSource, warnOfOrder, type SourceFlags } from "./source";
import { print, printJson, printNote, withLimitAsJson } from "./terminal";

interface Flags extends SourceFlags, SearchFlags, Pick<StatesOptions, "engine"> {}

export function addStatesCommand(program: Command): void {
  const command = addSource(program.command("states"))
    .description("count a model's reachable states")
    .option("--engine <name>", `${EXACT_ENGINES.join(", ")} (default: auto)`);
  addSearchFlags(command).action((source: string, flags: Flags) => withLimitAsJson(flags, count(source, flags)));
}

async function count(source: string, flags: Flags): Promise<void> {
  const model = await loadSource(source, flags);
  const options = searchOptions(flags);
  warnOfOrder(model, options.order);
  const answer = await statesBy(commandLimits(flags).deadline, model, { ...options, engine: flags.engine });
  if (flags.json) printJson(answer);
  else print(answer.states);
  if (answer.states === "0") printNote("warning: the model has no initial state, so any verdict on it is vacuous.");
}
