import { constants } from "node:os";
import { LimitError } from "../support/errors";
import { hidePasswords } from "../support/rules";
import { setHost, type LiveDisplay } from "../run/host";
import { activityBundle } from "../view/progress";
import { EXIT } from "./exit";

/** One Ctrl-C comes twice when a parent, such as npx, passes it on as well. */
const ECHO_MS = 200;
const CLEAR_LINE = "\r\x1b[2K";

export class Interrupted extends Error {
  readonly exitCode: number;

  constructor(signal: NodeJS.Signals) {
    super("Interrupted.");
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** Shows progress on standard error, if that is a terminal. */
export function attachTerminal(): void {
  setHost({ openDisplay, draw: (activity) => activityBundle(activity), ownsThread: true });
}

function openDisplay(): LiveDisplay {
  const { stderr } = process;
  const draw = (line: string): void => {
    if (stderr.isTTY && process.env.TERM !== "dumb") stderr.write(CLEAR_LINE + line);
  };
  return {
    // A line that wraps could not be redrawn.
    update: (bundle) => draw(bundle["text/plain"].split("\n")[0].slice(0, (stderr.columns || 80) - 1)),
    close: () => draw(""),
  };
}

/** For work that must tidy up: the first Ctrl-C or SIGTERM fires the signal, and a second ends the process. */
export function catchInterrupt(): AbortSignal {
  const controller = new AbortController();
  const interrupt = (signal: NodeJS.Signals): void => {
    setTimeout(() => process.off("SIGINT", interrupt).off("SIGTERM", interrupt), ECHO_MS).unref();
    controller.abort(new Interrupted(signal));
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  return controller.signal;
}

export function print(text: string): void {
  process.stdout.off("error", onOutputError).on("error", onOutputError);
  process.stdout.write(text.endsWith("\n") ? text : `${text}\n`);
}

function onOutputError(error: NodeJS.ErrnoException): void {
  // A reader such as `head` may stop early.
  if (error.code === "EPIPE") return;
  printNote(`error: cannot write the output: ${error.message}`);
  process.exitCode = EXIT.badInput;
}

/** Exiting at once would cut piped output short. */
export function exitOnceWritten(): void {
  process.stdout.write("", () => process.stderr.write("", () => process.exit()));
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, undefined, process.stdout.isTTY ? 2 : undefined));
}

/** For a command whose answer has no place for a limit. */
export async function withLimitAsJson({ json }: { readonly json?: boolean }, work: Promise<void>): Promise<void> {
  try {
    await work;
  } catch (error) {
    if (json && error instanceof LimitError) printJson({ limit: error.limit, reason: error.message });
    throw error;
  }
}

/** Whatever is not the answer goes to standard error. */
export function printNote(text: string): void {
  process.stderr.write(`${hidePasswords(text)}\n`);
}
