import { didYouMean } from "../../support/suggest";
import { checkOptions, fail } from "./draft";
import { asCondition, cases, choice, junction, literal, type Expr } from "./expr";
import { show } from "./operands";
import { Write, type VariableExpr } from "./variables";

const PARTS = ["await", "assign", "branch", "then", "else", "goto"];

/** The labels of a loop's statements, in order. */
export function labelsOf(where: string, statements: unknown): string[] {
  const isRecord = typeof statements === "object" && statements !== null && !Array.isArray(statements);
  const labels = isRecord ? Object.keys(statements) : [];
  if (labels.length === 0) fail(where, "loop() takes { label: statement, … }, with at least one statement.");
  const numeric = labels.find((label) => /^\d+$/.test(label));
  if (numeric !== undefined) {
    fail(where, `JavaScript reorders keys that are numbers, so ${numeric} cannot be a label. Write l${numeric}.`);
  }
  return labels;
}

type Guarded = [guard: Expr, updates: unknown[]];

/** A statement as a guarded step on the program counter. `next` is the label that follows its own. */
export function translate(where: string, statement: unknown, pc: VariableExpr, label: string, next: string): Guarded {
  const parts = checkOptions(where, statement, PARTS);
  const { assign = [] } = parts;
  if (!Array.isArray(assign)) fail(where, `assign takes a list of updates, but got ${show(assign)}.`);
  if ("branch" in parts && "goto" in parts) fail(where, "a branch goes to then or else, so it cannot have a goto.");
  if ("branch" in parts !== ("then" in parts || "else" in parts)) {
    fail(where, "a branch needs then or else, and they need a branch.");
  }
  const jump = (targets: unknown = next): Expr => {
    const labels: unknown[] = [targets].flat();
    for (const target of labels) {
      if (pc.shape.symbols.has(target as string)) continue;
      fail(where, `there is no label ${show(target)}.${didYouMean(String(target), pc.shape.symbols)}`);
    }
    return labels.length === 1 ? literal(labels[0] as string) : choice(labels);
  };
  const destination =
    "branch" in parts ? cases([asCondition(parts.branch), jump(parts.then), jump(parts.else)]) : jump(parts.goto);
  const here = pc.eq(label);
  const guard = "await" in parts ? junction("and", [here, asCondition(parts.await)]) : here;
  return [guard, [...assign, new Write(pc, destination)]];
}
