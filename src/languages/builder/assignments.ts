import { append } from "../../support/collections";
import { cases, Expr, fault } from "./expr";
import { BOOLEAN } from "./shape";
import { anyValue, ElementExpr, VariableExpr, type Write } from "./variables";

/** One way in which a step may write to a variable: always, or `when` an index selects it. */
interface Effect {
  readonly when?: Expr;
  readonly value: Expr | undefined;
  /** True when `value` is the fault of an index that selects nothing. One element of the array carries it. */
  readonly isMiss?: boolean;
}

/** A variable and its new value; any value if there is none. */
export type NewValue = readonly [variable: VariableExpr, value: Expr | undefined];

/** A variable that the writes assign twice whatever the state. */
export function assignedTwice(writes: readonly Write[]): VariableExpr | undefined {
  const seen = new Set<number>();
  for (const { target } of writes) {
    if (!(target instanceof VariableExpr)) continue;
    if (seen.has(target.variable)) return target;
    seen.add(target.variable);
  }
  return undefined;
}

/** Turns a step's writes into one new value per variable. A write at an index becomes a `case` for each element. */
export function newValues(writes: readonly Write[]): NewValue[] {
  if (writes.every(({ target }) => target instanceof VariableExpr))
    return writes.map(({ target, value }) => [target as VariableExpr, value]);
  const effects = new Map<VariableExpr, Effect[]>();
  for (const { target, value } of writes) {
    if (target instanceof VariableExpr) append(effects, target, { value });
    if (!(target instanceof ElementExpr)) continue;
    const { candidates, outside } = target;
    for (const { element, when } of candidates) append(effects, element, { when, value });
    if (!outside) continue;
    const selected = candidates.map(({ when }) => when);
    append(effects, candidates[0].element, { when: test("not", [test("or", selected)]), value: outside, isMiss: true });
  }
  return Array.from(effects, ([variable, all]) => [variable, combined(variable, all)]);
}

function combined(variable: VariableExpr, effects: readonly Effect[]): Expr | undefined {
  if (effects.length === 1 && !effects[0].when) return effects[0].value;
  const hits = effects.filter(({ isMiss }) => !isMiss);
  const clashes = hits.flatMap((a, at) => hits.slice(0, at).map((b) => clash(a, b)));
  const parts =
    clashes.length > 0 ? [test("or", clashes), fault("two updates give it different values", variable.shape)] : [];
  for (const { when, value } of [...effects.filter(({ isMiss }) => isMiss), ...hits])
    if (when) parts.push(when, value as Expr);
  const always = effects.find(({ when }) => !when);
  parts.push(always ? (always.value ?? anyValue(variable.domain)) : variable);
  return cases(parts);
}

/** Two writes that agree are harmless, as when an element is swapped with itself. Choices never count as agreeing. */
function clash(a: Effect, b: Effect): Expr {
  const conditions = [a.when, b.when].flatMap((when) => when ?? []);
  if (a.value && b.value && !a.value.isChoice && !b.value.isChoice) {
    conditions.push(test("not", [test("eq", [a.value, b.value])]));
  }
  return test("and", conditions);
}

function test(op: "not" | "and" | "or" | "eq", operands: readonly Expr[]): Expr {
  return new Expr(op, operands, BOOLEAN);
}
