import type { State, Value } from "../../model/types";
import { VERSION } from "../../support/version";
import { defined } from "../format";
import { loopStartOf } from "./story";
import { type TraceSubject, runOf } from "./subject";

/** A trace in the Informal Trace Format of Apalache's ADR-015. `JSON.stringify` makes its file. */
export interface ItfTrace {
  readonly "#meta": Readonly<Record<string, unknown>>;
  readonly vars: readonly string[];
  readonly states: readonly Readonly<Record<string, unknown>>[];
  /** The index of the state that follows the last one. */
  readonly loop?: number;
}

/**
 * A trace as ITF, which Apalache, Quint and their viewers use. Each variable keeps its full name, the hidden ones too,
 * and a state's `#meta` tells the step that led to it.
 */
export function toItf(subject: TraceSubject): ItfTrace {
  const run = runOf("toItf", subject);
  const { trace, property, verdict, error, vacuous } = run;
  const loop = loopStartOf(run);
  const stepTo = (index: number): object => {
    const { process, step, inputs, place } = trace[index];
    const source = place && { file: place.file, line: place.line, text: place.text.trim() };
    return defined({ process, step, inputs: inputs && encoded(inputs), source });
  };
  // Our last state is the loop's first once more. ITF leaves that repeat out.
  const closes = loop !== undefined && loop < trace.length - 1;
  const states = (closes ? trace.slice(0, -1) : trace).map(({ state }, index) => ({
    "#meta": { index, ...stepTo(index) },
    ...encoded(state),
  }));
  const meta = {
    format: "ITF",
    "format-description": "https://apalache-mc.org/docs/adr/015adr-trace.html",
    description: `Created by tmmc ${VERSION}`,
    source: "model" in subject ? subject.model : undefined,
    property,
    verdict,
    vacuous,
    error: error?.message,
    closingStep: closes ? stepTo(trace.length - 1) : undefined,
  };
  return { "#meta": defined(meta), vars: Object.keys(trace[0].state), states, ...(loop !== undefined && { loop }) };
}

function encoded(state: State): Record<string, unknown> {
  const encode = (value: Value): unknown => (typeof value === "number" ? { "#bigint": String(value) } : value);
  return Object.fromEntries(Object.entries(state).map(([name, value]) => [name, encode(value)]));
}
