import type { MessagePort } from "node:worker_threads";
import type { EngineOptions, Predicate, Progress, PropertyResult, StrategyContext } from "../engines/types";
import { InputError, ModelError } from "../support/errors";
import type { Place, Trace } from "../model/types";
import type { Limits } from "../support/limits";

export type Goal = "check" | "states";

/** A count of states travels as the result for this property, so that it is raced and limited like a check. */
export const STATE_COUNT = "states";

/** How a worker, which cannot await, gets answers from a strategy on the calling thread. */
export interface StrategyChannel {
  readonly port: MessagePort;
  /** Set to 1 once an answer is on the port. */
  readonly answered: Int32Array;
}

export interface StrategyQuestion {
  readonly candidates: readonly Predicate[];
  readonly context: StrategyContext;
}

/** An engine's work or a task's. The model is JSON, which crosses to a worker faster than the objects do. */
export type Work =
  | { readonly goal: Goal; readonly model: string; readonly options: EngineOptions }
  | { readonly goal: "task"; readonly module: string; readonly model: string; readonly options: Limits };

const ITEMS_PER_LINE = 5000;

/** JSON, in which long lists go on in further lines. A worker cannot be ended while it parses one. */
export function toJsonLines(record: object): string {
  const head: Record<string, unknown> = { ...record };
  const lines: string[] = [];
  for (const [field, list] of Object.entries(head)) {
    if (!Array.isArray(list) || list.length <= ITEMS_PER_LINE) continue;
    head[field] = [];
    for (let at = 0; at < list.length; at += ITEMS_PER_LINE) {
      lines.push(JSON.stringify([field, list.slice(at, at + ITEMS_PER_LINE)]));
    }
  }
  return [JSON.stringify(head), ...lines].join("\n");
}

export function fromJsonLines<T>(text: string): T {
  const [head, ...parts] = text.split("\n").map((line) => JSON.parse(line));
  for (const [field, items] of parts) head[field].push(...items);
  return head;
}

export type Request = Work & { readonly strategy?: StrategyChannel };

export type Reply =
  | { readonly kind: "started" }
  | { readonly kind: "progress"; readonly progress: Progress; readonly bytes: number }
  | { readonly kind: "result"; readonly result: PropertyResult }
  | { readonly kind: "done"; readonly bytes: number }
  | { readonly kind: "limit"; readonly limit: "time" | "memory"; readonly reason: string }
  | { readonly kind: "error"; readonly error: PlainError };

/** An error as data. Cloning would keep neither its class nor its fields. */
export type PlainError =
  | { readonly kind: "model"; readonly message: string; readonly place?: Place; readonly trace?: Trace }
  | { readonly kind: "input"; readonly message: string }
  | { readonly kind: "other"; readonly message: string; readonly stack?: string };

export function flattenError(error: unknown): PlainError {
  if (error instanceof ModelError) {
    return { kind: "model", message: error.reason, place: error.place, trace: error.trace };
  }
  if (error instanceof InputError) return { kind: "input", message: error.message };
  if (error instanceof Error) return { kind: "other", message: error.message, stack: error.stack };
  return { kind: "other", message: String(error) };
}

export function reviveError(error: PlainError): Error {
  if (error.kind === "model") return new ModelError(error.message, error.place, error.trace);
  if (error.kind === "input") return new InputError(error.message);
  return Object.assign(new Error(error.message), error.stack && { stack: error.stack });
}
