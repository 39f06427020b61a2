import { InputError } from "../support/errors";
import type { Row } from "../experiment/row";
import { shorten } from "./format";
import { hasFields, hasFormat, isRow } from "./shapes";

export function checkRows(caller: string, rows: unknown): asserts rows is readonly Row[] {
  if (!Array.isArray(rows)) throw wrongArgument(caller, "the rows of a sweep", rows);
  if (rows.length === 0) throw new InputError(`${caller} needs at least one row, but the list is empty.`);
  const bad = rows.findIndex((row) => !isRow(row));
  if (bad < 0) return;
  const hint = Array.isArray(rows[bad]) ? " Join several sweeps with [...a, ...b]." : "";
  throw new InputError(`${caller} needs the rows of a sweep, but item ${bad} is ${describe(rows[bad])}.${hint}`);
}

export function wrongArgument(caller: string, expected: string, value: unknown): InputError {
  const hint = hasFields(value, { then: "function" }) ? " Is an await missing?" : "";
  return new InputError(`${caller} needs ${expected}, not ${describe(value)}.${hint}`);
}

function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(shorten(value, 40));
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return value.length === 0 ? "an empty list" : "a list";
  if (!hasFields(value, {})) return String(value);
  if (typeof value.then === "function") return "a promise";
  return typeof value.format === "string" ? `a ${value.format}` : "an object of another kind";
}

/** Stored values outlive the version that wrote them. */
type Stored = { readonly format: string; readonly version: number };

export function checkVersion({ format, version }: Stored): void {
  if (version !== 1) throw new InputError(`This ${format} has version ${version}, but this tmmc reads version 1 only.`);
}

export function isCurrent<T extends Stored>(value: unknown, format: T["format"]): value is T {
  if (!hasFormat<T>(value, format)) return false;
  checkVersion(value);
  return true;
}
