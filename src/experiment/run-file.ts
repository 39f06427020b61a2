import * as fs from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError } from "../support/errors";
import type { Row } from "./row";
import { isRecord, text } from "../support/rules";

const FORMAT = "tmmc-run";
const FORMAT_VERSION = 1;
const NEWLINE = 0x0a;

/** The fields without which a line is not a row, and their types. */
const REQUIRED = {
  run: "string",
  model: "string",
  n: "number",
  engine: "string",
  label: "string",
  property: "string",
  verdict: "string",
  seconds: "number",
  peakNodes: "number",
  params: "object",
  options: "object",
  samples: "object",
};

/** Rows by the key of their run, then by property. */
type Runs = Map<string, Map<string, Row>>;

/** Lines that could not be written, by file. The next sweep into that file writes them first. */
const unsaved = new Map<string, string>();

/** The rows that sweeps have saved in a run file, all marked `reused`. Of a run done twice, the later is given. */
export function loadRuns(path: string): Row[] {
  text(path, "The path of a run file");
  const bytes = attempt("read", path, () => readIfRegular(path));
  return [...parse(path, bytes).runs.values()].flatMap((rows) => [...rows.values()]);
}

/** A JSON Lines file of rows that a sweep reads and appends to. */
export class RunFile {
  private readonly runs: Runs;
  private readonly fullPath: string;

  /** Creates the file or mends its end, so that a path that cannot be written is reported before any run. */
  constructor(private readonly path: string) {
    this.fullPath = resolve(path);
    const bytes = attempt("write", path, () => {
      fs.mkdirSync(dirname(path), { recursive: true });
      fs.closeSync(fs.openSync(path, "a"));
      return readIfRegular(path);
    });
    const { runs, length } = parse(path, bytes);
    this.runs = runs;
    if (length < bytes.length) attempt("write", path, () => fs.truncateSync(path, length));
    if (length > 0 && bytes[length - 1] !== NEWLINE) attempt("write", path, () => fs.appendFileSync(path, "\n"));

    const rescued = unsaved.get(this.fullPath);
    if (rescued === undefined) return;
    unsaved.delete(this.fullPath);
    for (const [key, rows] of parse(path, Buffer.from(rescued)).runs) {
      const missing = [...rows.values()].filter((row) => !this.find(key, row.property));
      this.append(key, missing);
    }
  }

  find(key: string, property: string): Row | undefined {
    return this.runs.get(key)?.get(property);
  }

  /** Returns once the rows are on the disk. */
  append(key: string, rows: readonly Row[]): void {
    const lines = rows
      .map((row) => JSON.stringify({ format: FORMAT, version: FORMAT_VERSION, run: key, ...row, reused: false }) + "\n")
      .join("");
    try {
      attempt("write", this.path, () => appendWhole(this.fullPath, lines));
    } catch (error) {
      unsaved.set(this.fullPath, (unsaved.get(this.fullPath) ?? "") + lines);
      throw error;
    }
    for (const row of rows) remember(this.runs, key, row);
  }
}

function appendWhole(path: string, lines: string): void {
  const file = fs.openSync(path, "a");
  try {
    const before = fs.fstatSync(file);
    try {
      fs.writeFileSync(file, lines);
      if (before.isFile()) fs.fdatasyncSync(file);
    } catch (error) {
      // Half a line would spoil the next one appended.
      if (before.isFile()) fs.ftruncateSync(file, before.size);
      throw error;
    }
  } finally {
    fs.closeSync(file);
  }
}

/** A device or a pipe can be written to, but reading it might never end. */
function readIfRegular(path: string): Buffer {
  const stats = fs.statSync(path);
  return stats.isFile() || stats.isDirectory() ? fs.readFileSync(path) : Buffer.alloc(0);
}

function attempt<T>(verb: "read" | "write", path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === "ENOSPC" || code === "EDQUOT" ? `the disk is full (${code})` : message;
    throw new InputError(`Cannot ${verb} the run file ${path}: ${cause}.`, { cause: error });
  }
}

function remember(runs: Runs, key: string, row: Row): void {
  runs.set(key, (runs.get(key) ?? new Map()).set(row.property, { ...row, reused: true }));
}

/** `length` leaves out a torn last line. */
function parse(path: string, bytes: Buffer): { runs: Runs; length: number } {
  const runs: Runs = new Map();
  for (let start = 0, number = 1; start < bytes.length; number++) {
    const end = bytes.indexOf(NEWLINE, start) + 1 || bytes.length;
    const line = bytes.toString("utf8", start, end).trim();
    if (line !== "") {
      const data = parseJson(line);
      if (data === undefined && end === bytes.length && (runs.size > 0 || opensRow(line)))
        return { runs, length: start };
      remember(runs, ...readRow(data, `${path}:${number}`));
    }
    start = end;
  }
  return { runs, length: bytes.length };
}

function parseJson(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

/** Tells a torn first row from a file of somebody else's, which must be left alone. */
function opensRow(line: string): boolean {
  const opening = `{"format":"${FORMAT}"`;
  return line.startsWith(opening) || opening.startsWith(line);
}

function readRow(data: unknown, place: string): [key: string, row: Row] {
  if (!isRecord(data) || data.format !== FORMAT) {
    throw new InputError(`${place}: this is not a row of a tmmc run file. Remove the line, or use another file.`);
  }
  if (typeof data.version === "number" && data.version > FORMAT_VERSION) {
    throw new InputError(
      `${place}: the row has version ${data.version}, and this tmmc reads version ${FORMAT_VERSION}. Use a newer tmmc.`,
    );
  }
  const damaged = Object.entries({ version: "number", ...REQUIRED }).find(
    ([name, type]) => typeof data[name] !== type || data[name] === null,
  );
  if (damaged) throw new InputError(`${place}: the row's "${damaged[0]}" is damaged. Remove the line to run it again.`);
  const row = { ...data };
  for (const name of ["format", "version", "run"]) delete row[name];
  return [data.run as string, row as unknown as Row];
}
