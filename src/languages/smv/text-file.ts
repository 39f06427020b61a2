import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readSync } from "node:fs";
import { InputError } from "../../support/errors";
import { fileError } from "../../support/files";
import { LIMITS } from "./limits";

/** A file's text, whether it is UTF-8, UTF-16 or in a legacy code page. */
export function readTextFile(path: string): string {
  if (typeof path !== "string") throw new InputError(`a path must be a string, not ${typeof path}`);
  try {
    return decode(readBounded(path));
  } catch (error) {
    throw fileError("read", path, error);
  }
}

/** Reads in pieces, because a pipe does not tell its size. */
function readBounded(path: string): Buffer {
  const descriptor = openSync(path, "r");
  try {
    const pieces: Buffer[] = [];
    for (let total = 0; total <= LIMITS.size;) {
      const piece = Buffer.allocUnsafe(2 ** 20);
      const length = readSync(descriptor, piece);
      if (length === 0) return Buffer.concat(pieces);
      pieces.push(piece.subarray(0, length));
      total += length;
    }
    throw new Error(`it is larger than the limit of ${LIMITS.size / 2 ** 20} MB`);
  } finally {
    closeSync(descriptor);
  }
}

function decode(bytes: Buffer): string {
  const order = utf16Order(bytes);
  if (order) {
    const whole = bytes.subarray(0, bytes.length & ~1);
    return (order === "big" ? whole.swap16() : whole).toString("utf16le");
  }
  // Only comments hold more than ASCII, and no legacy code page hides a line end inside a character.
  if (isUtf8(bytes)) return bytes.toString("utf8");
  return bytes.toString("latin1").replace(/^\xEF\xBB\xBF/, "");
}

/** Without a byte-order mark, UTF-16 shows in the zero halves of its ASCII characters. */
function utf16Order(bytes: Buffer): "little" | "big" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "little";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "big";
  if (bytes[0] !== 0 && bytes[1] === 0) return "little";
  return bytes[0] === 0 && bytes[1] !== 0 ? "big" : undefined;
}
