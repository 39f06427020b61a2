import type { Predicate, PropertyResult, Round, Verification } from "../engines/types";
import type { Row } from "../experiment/row";
import type { Trace, TraceEntry } from "../model/types";
import type { PaperRow } from "./published";

// Our values are plain data that may have been through JSON or a worker, so they are recognised by shape.

type Guard<T> = (value: unknown) => value is T;
type Kind = "string" | "number" | "object" | "array" | "function";

const VERDICTS: readonly unknown[] = ["pass", "fail", "unknown", "limit"];

// prettier-ignore
const ENTRY_FIELDS: readonly string[] = [
  "process", "step", "inputs", "state", "place", "body", "chosen", "read", "written", "hidden", "positions", "loop",
  "widening",
] satisfies (keyof TraceEntry)[];

function kindOf(value: unknown): string {
  if (value === null) return "null";
  return Array.isArray(value) ? "array" : typeof value;
}

export function hasFields(value: unknown, fields: Readonly<Record<string, Kind>>): value is Record<string, unknown> {
  if (kindOf(value) !== "object") return false;
  return Object.entries(fields).every(([name, kind]) => kindOf((value as Record<string, unknown>)[name]) === kind);
}

export function hasFormat<T extends { readonly format: string }>(value: unknown, format: T["format"]): value is T {
  return hasFields(value, {}) && value.format === format;
}

/** An empty list could be a list of anything, so it is not ours. */
export function isListOf<T>(value: unknown, isItem: Guard<T>): value is readonly T[] {
  return Array.isArray(value) && value.length > 0 && value.findIndex((item) => !isItem(item)) < 0;
}

export function isResult(value: unknown): value is PropertyResult {
  return (
    hasFields(value, { property: "string", seconds: "number", peakNodes: "number" }) && VERDICTS.includes(value.verdict)
  );
}

export function isRow(value: unknown): value is Row {
  return hasFields(value, { model: "string", n: "number", engine: "string" }) && isResult(value);
}

export function isVerification(value: unknown): value is Verification {
  return (
    hasFields(value, { model: "string", engine: "string", results: "array", skipped: "array" }) &&
    (value.results as unknown[]).every(isResult)
  );
}

export function isTrace(value: unknown): value is Trace {
  const isEntry = (entry: unknown): entry is TraceEntry =>
    hasFields(entry, { state: "object" }) && Object.keys(entry).every((key) => ENTRY_FIELDS.includes(key));
  return isListOf(value, isEntry) && value.slice(1).every((entry) => typeof entry.step === "string");
}

export function isRound(value: unknown): value is Round {
  return hasFields(value, { round: "number", components: "array", joinStates: "string", exposed: "array" });
}

export function isPredicate(value: unknown): value is Predicate {
  return hasFields(value, { process: "string", variable: "string", text: "string" }) && "value" in value;
}

export function isPaperRow(value: unknown): value is PaperRow {
  return hasFields(value, { family: "string", method: "string", n: "number", table: "number" }) && "sameModel" in value;
}

/** What `states` resolves to. */
export function isStateCount(value: unknown): value is { readonly states: string } {
  return (
    hasFields(value, { states: "string" }) && Object.keys(value).length === 1 && /^\d+$/.test(String(value.states))
  );
}
