import type { PropertyResult, Verification } from "../../engines/types";
import type { Trace } from "../../model/types";
import { InputError } from "../../support/errors";
import { wrongArgument } from "../arguments";
import { isResult, isTrace, isVerification } from "../shapes";
import type { Run } from "./story";

/** A trace, or a result that has one. Of a verification, its first counterexample or else its first witness. */
export type TraceSubject = Trace | PropertyResult | Verification;

export function isTraceSubject(value: unknown): value is TraceSubject {
  return isTrace(value) || isResult(value) || isVerification(value);
}

export function runOf(caller: string, subject: unknown): Run {
  if (!isTraceSubject(subject)) throw wrongArgument(caller, "a result of verify, or a trace", subject);
  if (isTrace(subject)) return { trace: subject };
  const traced = (isVerification(subject) ? subject.results : [subject]).filter(({ trace }) => trace?.length);
  const result = traced.find(({ verdict }) => verdict === "fail") ?? traced[0];
  if (!result)
    throw new InputError(`${caller}: the result has no trace. Only a fail has one, or a pass with a witness.`);
  return { ...result, trace: result.trace! };
}
