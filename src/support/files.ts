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
    const target = existing ? fs.realpathSync(file) : file;
    draft = path.join(path.dirname(target), `.tmmc-${process.pid}.tmp`);
    fs.writeFileSync(draft, content, { mode: existing?.mode });
    fs.renameSync(draft, target);
  } catch (error) {
    if (draft !== undefined && fs.existsSync(draft)) fs.rmSync(draft);
    throw fileError("write", file, error);
  }
}
