import { types } from "node:util";
import { scriptCount, sourceOf } from "../../../support/sources";

const MOST_KEPT = 100;
const [MOST_MEMBERS, DEEPEST] = [200, 2];

interface Entry<T> {
  readonly names: readonly string[];
  readonly outline: string;
  readonly result: T;
}

/**
 * What was found out about functions. A family makes a new closure of one text for each model, and what was found for
 * one holds for the next as long as the things around it look the same and no cell or file has been compiled since.
 */
export class Memory<T> {
  private readonly entries = new Map<string, Entry<T>>();

  recall(fn: object, key: string): T | undefined {
    const entry = this.entries.get(key);
    return entry && entry.outline === outlineAround(fn, entry.names) ? entry.result : undefined;
  }

  /** `names` are those that the function takes from around it. */
  keep(fn: object, key: string, names: readonly string[], result: T): void {
    if (this.entries.size === MOST_KEPT) this.entries.clear();
    this.entries.set(key, { names, outline: outlineAround(fn, names), result });
  }
}

function outlineAround(fn: object, names: readonly string[]): string {
  const source = names.length > 0 ? sourceOf(fn) : undefined;
  const found = names.map((name) => source?.lookUp(name));
  return [scriptCount(), ...found.map((one) => (one?.isGlobal ? "" : outlineOf(one?.value, DEEPEST)))].join("\0");
}

function outlineOf(value: unknown, depth: number): string {
  if (typeof value === "function") return Function.prototype.toString.call(value);
  if (typeof value !== "object" || value === null) return value === undefined || value === null ? "absent" : "plain";
  if (depth === 0 || types.isProxy(value) || ArrayBuffer.isView(value)) return "object";
  const keys = Array.isArray(value) ? ["0"] : Object.keys(value).slice(0, MOST_MEMBERS);
  return `{${keys.map((key) => key + outlineOf(Object.getOwnPropertyDescriptor(value, key)?.value, depth - 1))}}`;
}
