import { inspect } from "node:util";
import type { MimeBundle } from "../../src/run/host";
import { toMimeBundle } from "../../src/view/bundle";

/** One of our values as a table or picture, a string as it is, and anything else as Node prints it. */
export async function render(value: unknown): Promise<MimeBundle> {
  if (typeof value === "string") return { "text/plain": value };
  // Printed first, as the cell may change the value while the bundle is awaited.
  const plain = { "text/plain": inspect(value, { depth: 4 }) };
  return (await toMimeBundle(value)) ?? plain;
}
