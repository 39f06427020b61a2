import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readSync } from "node:fs";
import { InputError } from "./errors";
import { fileError } from "./files";

export type TextEncoding = "utf8" | "utf16le" | "utf16be" | "latin1";

const MB = 2 ** 20;
/** Just under the longest string that V8 can hold. */
const MOST_BYTES = 500 * MB;

/** A file's text without its byte-order mark, whether it is UTF-8, UTF-16 or in a legacy code page. */
export function readTextFile(path: string, mostBytes = MOST_BYTES): string {
  if (typeof path !== "string") throw new InputError(`a path must be a string, not ${typeof path}`);
  try {
    return decodeText(readBounded(path, mostBytes));
  } catch (error) {
    throw fileError("read", path, error);
  }
}

/** Reads in pieces, because a pipe does not tell its size. */
export function readBounded(path: string, mostBytes = MOST_BYTES): Buffer {
  const descriptor = openSync(path, "r");
  try {
    const pieces: Buffer[] = [];
    const space = Buffer.allocUnsafe(MB);
    for (let total = 0; total <= mostBytes;) {
      const length = readSync(descriptor, space);
      if (length === 0) return Buffer.concat(pieces);
      pieces.push(Buffer.from(space.subarray(0, length)));
      total += length;
    }
    throw new Error(`it is larger than the limit of ${mostBytes / MB} MB`);
  } finally {
    closeSync(descriptor);
  }
}

/** Without a byte-order mark, UTF-16 shows in the zero half of its first character, which is ASCII. */
export function encodingOf(bytes: Buffer): TextEncoding {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf16be";
  // No legacy code page hides a line end inside a character, so Latin-1 keeps at least the ASCII of any of them.
  return isUtf8(bytes) ? "utf8" : "latin1";
}

/** Leaves out a byte-order mark. */
export function decodeText(bytes: Buffer, encoding = encodingOf(bytes)): string {
  const whole = (): Buffer => Buffer.from(bytes.subarray(0, bytes.length & ~1));
  const text = encoding === "utf16be" ? whole().swap16().toString("utf16le") : bytes.toString(encoding);
  return text.replace(/^(?:\uFEFF|\xEF\xBB\xBF)/, "");
}

export function encodeText(text: string, encoding: TextEncoding): Buffer {
  return encoding === "utf16be" ? Buffer.from(text, "utf16le").swap16() : Buffer.from(text, encoding);
}
