import * as fs from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError } from "../support/errors";
import { text } from "../support/rules";
import { encodeText, type TextEncoding } from "../support/text-file";
import type { Row } from "./row";
import { lineOf, parseLines, type Entry } from "./run-lines";

/** Rows by the key of their run, then by property. */
type Runs = Map<string, Map<string, Row>>;

/** Rows that could not be written, by file. The next sweep into that file writes them first. */
const unsaved = new Map<string, Entry[]>();

/** The rows that sweeps have saved in a run file, all marked `reused`. Of a run done twice, the later is given. */
export function loadRuns(path: string): Row[] {
  text(path, "The path of a run file");
  const bytes = attempt("read", path, () => readIfRegular(path));
  return [...remember(new Map(), parseLines(path, bytes).entries).values()].flatMap((rows) => [...rows.values()]);
}

/** A JSON Lines file of rows that a sweep reads and appends to, in the encoding and line ends that it has. */
export class RunFile {
  private readonly runs: Runs;
  private readonly fullPath: string;
  private readonly encoding: TextEncoding;
  private readonly lineEnd: string;

  /** Creates the file or mends its end, so that a path that cannot be written is reported before any run. */
  constructor(private readonly path: string) {
    this.fullPath = resolve(path);
    const bytes = attempt("write", path, () => {
      fs.mkdirSync(dirname(path), { recursive: true });
      fs.closeSync(fs.openSync(path, "a"));
      return readIfRegular(path);
    });
    const { entries, length, encoding, lineEnd } = parseLines(path, bytes);
    this.runs = remember(new Map(), entries);
    this.encoding = encoding;
    this.lineEnd = lineEnd;
    attempt("write", path, () => {
      if (length < bytes.length) takeBack(path, length, bytes.subarray(length));
      if (entries.length > 0) this.write([]);
    });

    const rescued = unsaved.get(this.fullPath) ?? [];
    unsaved.delete(this.fullPath);
    if (rescued.length > 0) this.save(rescued.filter(([key, row]) => !this.find(key, row.property)));
  }

  find(key: string, property: string): Row | undefined {
    return this.runs.get(key)?.get(property);
  }

  /** Returns once the rows are on the disk. */
  append(key: string, rows: readonly Row[]): void {
    this.save(rows.map((row) => [key, row]));
  }

  private save(entries: readonly Entry[]): void {
    try {
      attempt("write", this.path, () => this.write(entries.map((entry) => lineOf(entry))));
    } catch (error) {
      unsaved.set(this.fullPath, [...(unsaved.get(this.fullPath) ?? []), ...entries]);
      throw error;
    }
    remember(this.runs, entries);
  }

  private write(lines: readonly string[]): void {
    const file = fs.openSync(this.fullPath, "a");
    try {
      const before = fs.fstatSync(file);
      const whole = before.isFile() && !this.endsLine(before.size) ? ["", ...lines] : lines;
      if (whole.length === 0) return;
      const bytes = encodeText(whole.map((line) => line + this.lineEnd).join(""), this.encoding);
      try {
        fs.writeFileSync(file, bytes);
        if (before.isFile()) fs.fdatasyncSync(file);
      } catch (error) {
        // Half a line would spoil the next one appended.
        if (before.isFile()) takeBack(this.fullPath, before.size, bytes);
        throw error;
      }
    } finally {
      fs.closeSync(file);
    }
  }

  private endsLine(size: number): boolean {
    const ends = ["\n", "\r", "\uFEFF"].map((end) => encodeText(end, this.encoding));
    return size === 0 || ends.some((end) => readFrom(this.fullPath, Math.max(0, size - end.length)).equals(end));
  }
}

/** Cuts a file off at `start`, unless what follows is anything but the start of `ours`: others may append to it too. */
function takeBack(path: string, start: number, ours: Buffer): void {
  const tail = readFrom(path, start);
  if (tail.length > 0 && tail.equals(ours.subarray(0, tail.length))) fs.truncateSync(path, start);
}

function readFrom(path: string, start: number): Buffer {
  const file = fs.openSync(path, "r");
  try {
    const tail = Buffer.alloc(Math.max(0, fs.fstatSync(file).size - start));
    return tail.subarray(0, fs.readSync(file, tail, { position: start }));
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

function remember(runs: Runs, entries: readonly Entry[]): Runs {
  for (const [key, row] of entries)
    runs.set(key, (runs.get(key) ?? new Map()).set(row.property, { ...row, reused: true }));
  return runs;
}
