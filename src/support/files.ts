import fs from "node:fs";
import path from "node:path";
import { InputError } from "./errors";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

export function fileError(action: "read" | "write", path: string, error: unknown): InputError {
  const { code = "", message } = error as NodeJS.ErrnoException;
  const cause = action === "write" && code === "ENOENT" ? "its folder does not exist" : (CAUSES[code] ?? message);
  return new InputError(`cannot ${action} ${path}: ${cause}`);
}

/** Replaces a file in one step, so that a full disk or a crash leaves the old one whole. */
export function replaceFile(file: string, content: string | Uint8Array): void {
  let draft: string | undefined;
  try {
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    // A device or a pipe, such as /dev/stdout, cannot be renamed over.
    if (existing && !existing.isFile()) return fs.writeFileSync(file, content);
    if (existing && holdsRuns(file)) throw new Error("it is a run file, whose rows would be lost");
    const target = destinationOf(file);
    draft = path.join(path.dirname(target), `.tmmc-${process.pid}.tmp`);
    fs.writeFileSync(draft, content, { mode: existing?.mode });
    fs.renameSync(draft, target);
  } catch (error) {
    if (draft !== undefined && fs.existsSync(draft)) fs.rmSync(draft);
    throw fileError("write", file, error);
  }
}

function holdsRuns(file: string): boolean {
  const start = Buffer.alloc(64);
  const descriptor = fs.openSync(file, "r");
  try {
    fs.readSync(descriptor, start);
  } finally {
    fs.closeSync(descriptor);
  }
  // Without its zeros and its mark, UTF-16 reads as ASCII.
  return start
    .toString("latin1")
    .replace(/[^!-~]/g, "")
    .startsWith('{"format":"tmmc-run",');
}

/** Paths by what the user knows them as, such as `--out` or `the model`. Those not given are undefined. */
export type NamedPaths = Readonly<Record<string, string | readonly string[] | undefined>>;

/**
 * Refuses an output that would replace an input or another output, however the two are spelt or linked. Call it
 * before any work is done.
 *
 * @example checkOutputs({ "--out": flags.out }, { "the model": path });
 */
export function checkOutputs(outputs: NamedPaths, inputs: NamedPaths = {}): void {
  const listed = (paths: NamedPaths): { name: string; file: string; identity?: string }[] =>
    Object.entries(paths).flatMap(([name, files = []]) =>
      [files].flat().map((file) => ({ name, file, identity: identityOf(file) })),
    );
  const written = listed(outputs);
  if (written.length === 0) return;
  const taken = listed(inputs);
  for (const output of written) {
    const other = taken.find(({ identity }) => identity !== undefined && identity === output.identity);
    if (other) {
      const spelling = other.file === output.file ? "" : ` (${other.file})`;
      throw new InputError(
        `${output.name} would replace ${output.file}, which is also ${other.name}${spelling}. Give it another name.`,
      );
    }
    taken.push(output);
  }
}

/** The same for all paths that lead to one file, even one that is yet to be made. A device or a pipe has none. */
function identityOf(file: string): string | undefined {
  const place = destinationOf(file);
  try {
    const stats = fs.statSync(fs.existsSync(file) ? file : place, { bigint: true });
    if (!stats.isFile()) return undefined;
    return stats.ino === 0n ? place : `${stats.dev}:${stats.ino}`;
  } catch {
    return process.platform === "linux" ? place : place.toLowerCase();
  }
}

const MOST_LINKS = 40;

/** Where writing to a path would put the file, through links whose targets and folders need not exist yet. */
function destinationOf(file: string, links = 0): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    if (path.dirname(file) === file) return file;
  }
  const folder = destinationOf(path.dirname(file), links);
  const place = path.join(folder, path.basename(file));
  try {
    const target = fs.readlinkSync(place);
    if (links === MOST_LINKS) return place;
    return destinationOf(path.isAbsolute(target) ? target : folder + path.sep + target, links + 1);
  } catch {
    return place;
  }
}
