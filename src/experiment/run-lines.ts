// The lines of a run file, in whichever encoding and with whichever line ends an editor has left it.
import { isUtf8 } from "node:buffer";
import { omit } from "../support/collections";
import { InputError } from "../support/errors";
import { isRecord } from "../support/rules";
import { decodeText, encodingOf, type TextEncoding } from "../support/text-file";
import type { Row } from "./row";

const FORMAT = "tmmc-run";
const FORMAT_VERSION = 1;
const OPENING = `{"format":"${FORMAT}","version":${FORMAT_VERSION},"run":"`;

const type = (name: string) => (value: unknown) => typeof value === name;

/** The fields without which a line is not a row. */
const REQUIRED: Record<string, (value: unknown) => boolean> = {
  version: type("number"),
  run: type("string"),
  model: type("string"),
  n: type("number"),
  engine: type("string"),
  label: type("string"),
  property: type("string"),
  verdict: (value) => ["pass", "fail", "unknown", "limit"].includes(value as string),
  seconds: type("number"),
  peakNodes: type("number"),
  params: isRecord,
  options: isRecord,
  samples: Array.isArray,
};

export type Entry = readonly [key: string, row: Row];

export interface Contents {
  readonly entries: readonly Entry[];
  readonly encoding: TextEncoding;
  readonly lineEnd: string;
  /** In bytes, without a row that was cut off while we wrote it. */
  readonly length: number;
}

export function lineOf([key, row]: Entry): string {
  return JSON.stringify({ format: FORMAT, version: FORMAT_VERSION, run: key, ...row, reused: false });
}

export function parseLines(path: string, bytes: Buffer): Contents {
  const found = encodingOf(bytes);
  const wide = found.startsWith("utf16");
  // One character for each code unit, so that a place in the text gives a place in the bytes.
  const text = wide ? decodeText(bytes, found) : bytes.toString("latin1");
  const entries: Entry[] = [];
  const strayByte = wide && bytes.length % 2 === 1 ? bytes.at(-1) : undefined;
  let length = bytes.length - (strayByte === undefined ? 0 : 1);
  let [number, lineEnd] = [0, "\n"];
  for (const [, units, end] of text.matchAll(/([^\r\n]*)(\r\n|\r|\n|$)/g)) {
    const line = wide ? units : decodeLine(Buffer.from(units, "latin1"));
    const place = `${path}:${++number}`;
    if (end === "" && isTorn(line)) length -= units.length * (wide ? 2 : 1);
    else if (end === "" && strayByte !== undefined && !"\0\r\n{".includes(String.fromCharCode(strayByte))) {
      throw notARow(place);
    } else if (line.trim() !== "") entries.push(readRow(line.trim(), place));
    if (end === "") break;
    lineEnd = end;
  }
  return { entries, encoding: wide ? found : "utf8", lineEnd, length };
}

function decodeLine(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
}

/** Whether a line is the start of one that {@link lineOf} gives, and nothing more. Anything else is not ours to remove. */
function isTorn(line: string): boolean {
  if (!line.startsWith(OPENING)) return line !== "" && OPENING.startsWith(line);
  const closers: string[] = [];
  let [inString, escaped, lastWhole] = [false, false, 0];
  for (let at = 0; at < line.length; at++) {
    const character = line[at];
    if (inString) [inString, escaped] = [escaped || character !== '"', !escaped && character === "\\"];
    else if (character === '"') inString = true;
    else if (character === "{" || character === "[") closers.push(character === "{" ? "}" : "]");
    else if (character === "}" || character === "]") {
      if (closers.pop() !== character || closers.length === 0) return false;
    } else if (/\s/.test(character)) return false;
    if (!inString && '{}[]",:'.includes(character)) lastWhole = at;
  }
  const rest = line.slice(lastWhole + 1);
  return (
    inString || /^-?[\d.]*(e[-+]?\d*)?$/.test(rest) || ["true", "false", "null"].some((word) => word.startsWith(rest))
  );
}

function notARow(place: string): InputError {
  return new InputError(`${place}: this is not a row of a tmmc run file. Remove the line, or use another file.`);
}

function readRow(line: string, place: string): Entry {
  let data: unknown;
  try {
    data = JSON.parse(line);
  } catch {
    throw notARow(place);
  }
  if (!isRecord(data) || data.format !== FORMAT) throw notARow(place);
  if (typeof data.version === "number" && data.version > FORMAT_VERSION) {
    throw new InputError(
      `${place}: the row has version ${data.version}, and this tmmc reads version ${FORMAT_VERSION}. Use a newer tmmc.`,
    );
  }
  const damaged = Object.keys(REQUIRED).find((name) => !REQUIRED[name](data[name]));
  if (damaged) throw new InputError(`${place}: the row's "${damaged}" is damaged. Remove the line to run it again.`);
  return [data.run as string, omit(data, "format", "version", "run") as unknown as Row];
}
