// The caps that `ulimit -v` and `ulimit -d` put on this process. Only Linux enforces them, and it lists them in /proc.
// Keep this file's imports to Node's own: the command loads it first.
import { readFileSync } from "node:fs";

const CAPS = [
  { limit: /^Max address space +(\d+)/m, used: /^VmSize:\s+(\d+)/m },
  { limit: /^Max data size +(\d+)/m, used: /^VmData:\s+(\d+)/m },
];

let caps: { readonly bytes: number; readonly used: RegExp }[] | undefined;

function read(name: string): string {
  try {
    return readFileSync(`/proc/self/${name}`, "latin1");
  } catch {
    return "";
  }
}

export function isCapped(): boolean {
  if (!caps) {
    const limits = read("limits");
    caps = CAPS.map(({ limit, used }) => ({ bytes: Number(limit.exec(limits)?.[1]), used })).filter(
      ({ bytes }) => bytes > 0,
    );
  }
  return caps.length > 0;
}

/** The megabytes that this process may still take. */
export function roomMb(): number {
  if (!isCapped()) return Infinity;
  const status = read("status");
  return Math.min(...caps!.map(({ bytes, used }) => bytes / 2 ** 20 - Number(used.exec(status)?.[1] ?? 0) / 1024));
}
