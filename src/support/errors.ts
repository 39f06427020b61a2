import type { Place } from "./place";

/** Bad input or usage. Its message is complete, so it is shown without a stack trace. */
export class InputError extends Error {
  override name = "InputError";
}

type Values = Readonly<Record<string, boolean | number | string>>;

/** As much of a trace's entry as can be said without knowing of models. */
export interface Moment {
  readonly process?: string;
  readonly step?: string;
  readonly inputs?: Values;
  readonly state: Values;
}

/** A mistake in a model. With a place, the message shows the file, line, column and source line. */
export class ModelError extends InputError {
  override name = "ModelError";

  constructor(
    readonly reason: string,
    readonly place?: Place,
    /** Of a reachable fault: a run to the state in which it happens. */
    readonly trace?: readonly Moment[],
  ) {
    super(place ? locate(reason, place) : reason);
  }
}

function locate(reason: string, { file, line, column, text, textColumn = 1 }: Place): string {
  const indent = text.slice(0, column - textColumn).replace(/[^\t]/g, " ");
  return `${file}:${line}:${column}: ${reason}\n  ${text}\n  ${indent}^`;
}

/** A computation ran out of time or memory. */
export class LimitError extends Error {
  override name = "LimitError";

  constructor(
    readonly limit: "time" | "memory",
    message: string,
  ) {
    super(message);
  }
}

/** How V8 and acorn word running out of room for one object, or of stack. */
const NO_ROOM =
  /allocation failed|Invalid (typed array|array buffer|array|string) length|size exceeded|Out of memory|stack space/i;

/** The limit that an error stands for, if any. `who` was at work. */
export function asLimit(error: unknown, who: string): LimitError | undefined {
  if (error instanceof LimitError) return error;
  if (!(error instanceof RangeError || error instanceof SyntaxError) || !NO_ROOM.test(error.message)) return undefined;
  const what = error.message.includes("stack") ? "stack" : "memory";
  return new LimitError("memory", `${who} ran out of ${what} (${error.message})`);
}
