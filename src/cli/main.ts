import { Command, CommanderError } from "commander";
import { asLimit, InputError, ModelError } from "../support/errors";
import { VERSION } from "../support/version";
import { errorTraceText } from "../view/text";
import { addCertifyCommand } from "./certify";
import { addCheckCommand } from "./check";
import { EXIT } from "./exit";
import { setCommandStart } from "./flags";
import { addExportCommand } from "./export";
import { addProveCommand } from "./prove";
import { addStatesCommand } from "./states";
import { addSweepCommand } from "./sweep";
import { attachTerminal, exitOnceWritten, Interrupted, print, printNote } from "./terminal";
import { addWorkerCommand } from "./worker";

/** Only the one that is run gets loaded. */
const COMMANDS: Record<string, (program: Command) => void> = {
  check: (program) => addCheckCommand(program),
  prove: (program) => addProveCommand(program),
  states: (program) => addStatesCommand(program),
  sweep: (program) => addSweepCommand(program),
  worker: (program) => addWorkerCommand(program),
  certify: (program) => addCertifyCommand(program),
  export: (program) => addExportCommand(program),
};

/** How long whatever a model's file has left running may hold up the end. */
const LINGER_MS = 50;

/** Runs the command line, and sets the exit code. `earlierSeconds` went by in a parent process. */
export async function main(
  argv: readonly string[],
  addMoreCommands?: (program: Command) => void,
  earlierSeconds = 0,
): Promise<void> {
  const program = new Command("tmmc")
    .description("Thread-modular model checking of shared-memory processes")
    .version(VERSION)
    .configureOutput({ writeOut: print, outputError: (message) => printNote(message.trimEnd()) })
    .exitOverride();
  if (Object.hasOwn(COMMANDS, argv[2])) COMMANDS[argv[2]](program);
  else for (const add of [...Object.values(COMMANDS), addMoreCommands]) add?.(program);
  attachTerminal();
  setCommandStart(-earlierSeconds);
  process.once("exit", unfinished);
  try {
    await program.parseAsync(argv);
  } catch (error) {
    process.exitCode = report(error);
  }
  process.off("exit", unfinished);
  if (Object.hasOwn(COMMANDS, argv[2])) setTimeout(exitOnceWritten, LINGER_MS).unref();
}

/** A model's own file may call `process.exit`, or wait for what never comes. Neither is a verdict. */
function unfinished(code: number): void {
  if (code !== EXIT.ok && code !== EXIT.failed) return;
  printNote("error: the command ended without an answer. Does the model's file exit, or await what never comes?");
  process.exitCode = EXIT.badInput;
}

function report(error: unknown): number {
  // Commander has said what was wrong already.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
  if (error instanceof Interrupted) {
    printNote(error.message);
    return error.exitCode;
  }
  const limit = asLimit(error, "tmmc");
  if (limit) {
    printNote(`error: ${limit.message}`);
    return EXIT.undecided;
  }
  if (error instanceof InputError) {
    printNote(`error: ${error.message}`);
    const story = error instanceof ModelError && error.trace && errorTraceText(error);
    if (story) printNote(story);
    return EXIT.badInput;
  }
  // Left to Node, this would exit 1, which says that a property fails.
  const detail = process.env.TMMC_DEBUG ? (error as Error).stack : `${error}\nSet TMMC_DEBUG=1 to see where.`;
  printNote(`unexpected error: ${detail}`);
  return EXIT.badInput;
}
