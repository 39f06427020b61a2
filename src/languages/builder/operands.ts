import { didYouMean } from "../../support/suggest";
import { currentSession } from "./session";
import { areComparable, type Kind } from "./shape";
import { Formulation } from "./formulation";

const KIND_NAMES: Record<Kind, string> = { bool: "a condition", int: "an integer", enum: "an enumeration value" };

export const USE_PROGRAM = "In program(), which compiles ordinary code, JavaScript's operators work as written.";

/** Any JavaScript value, for an error message. */
export function show(value: unknown): string {
  if (value instanceof Formulation) return value.toString();
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if ("isUpdate" in value) return `the update ${String(value)}`;
  if ("isTemporal" in value) return "a temporal formula (join those with the operators and, or, not and implies)";
  return Array.isArray(value) ? "a list" : "an object";
}

/** Why a JavaScript value cannot stand where `expected` should. */
export function notAnExpression(value: unknown, expected: string): string {
  const advice = currentSession()?.advice;
  if (advice) return `expected ${expected}, but got ${show(value)}. ${advice}`;
  if (typeof value !== "boolean") return `expected ${expected}, but got ${show(value)}.`;
  return (
    `expected ${expected}, but got the JavaScript boolean ${value}. ` +
    `For a === b, a !== b and !a write a.eq(b), a.ne(b) and a.not(); for a fixed value write constant(${value}). ` +
    USE_PROGRAM
  );
}

/** Why `value` is not one expression of this kind, if it is not. */
export function kindMistake(value: unknown, kind: Kind): string | undefined {
  if (!(value instanceof Formulation)) return notAnExpression(value, KIND_NAMES[kind]);
  if (value.mistake || value.isChoice) return value.mistake ?? choiceMistake(value);
  if (value.shape.kind === kind) return undefined;
  return `expected ${KIND_NAMES[kind]}, but ${show(value)} is ${KIND_NAMES[value.shape.kind]}.`;
}

export function choiceMistake(term: Formulation): string | undefined {
  if (!term.isChoice) return undefined;
  return `the choice ${show(term)} can only be assigned, be an initial value, or be given to in().`;
}

/** Why `subject` can never have the value `other`, if their types or symbols say so. */
export function mismatch(subject: Formulation, other: Formulation): string | undefined {
  if (subject.mistake || other.mistake) return subject.mistake ?? other.mistake;
  if (other.head === "set") return other.operands.map((member) => mismatch(subject, member)).find(Boolean);
  if (areComparable(subject.shape, other.shape)) return undefined;
  const [kind, otherKind] = [subject.shape.kind, other.shape.kind];
  if (kind === "enum" && otherKind === "enum") {
    const [symbol] = other.shape.symbols;
    return `${show(subject)} is never ${show(other)}.${didYouMean(symbol, subject.shape.symbols)}`;
  }
  const advice = currentSession()?.advice;
  const clash = `${show(subject)} is ${KIND_NAMES[kind]}, but ${show(other)} is ${KIND_NAMES[otherKind]}.`;
  return advice ? `${clash} ${advice}` : clash;
}
