import type { ExpressionTable } from "./expression-table";
import { nodesUnder } from "./graph";
import type { BranchingOperator, Connective, Formula, LinearOperator, TemporalProperty } from "./temporal";
import type { ExprId, ExprNode } from "./types";

export type Compound = Extract<Formula, { args: unknown }>;

export const CONNECTIVES: ReadonlySet<string> = new Set<Connective>(["not", "and", "or", "iff"]);

export function compound(op: Compound["op"], ...args: Formula[]): Formula {
  return { op, args };
}

export function holds(condition: ExprId): Formula {
  return { op: "holds", condition };
}

/** The formulas and all that lies under them, each once. */
export function subformulas(roots: readonly Formula[]): Formula[] {
  const found = new Set(roots);
  for (const formula of found) if ("args" in formula) for (const operand of formula.args) found.add(operand);
  return [...found];
}

/** An automaton's are its guards. */
export function formulasOf(property: TemporalProperty): Formula[] {
  if (property.kind === "never") return property.automaton.transitions.map(({ guard }) => holds(guard));
  return property.kind === "compute" ? [property.from, property.to] : [property.formula];
}

export function conditionsIn(formulas: readonly Formula[]): ExprId[] {
  return [...new Set(subformulas(formulas).flatMap((part) => (part.op === "holds" ? part.condition : [])))];
}

/** Whether it has no temporal operator. */
export function isPropositional(formula: Formula): boolean {
  return subformulas([formula]).every((part) => !("args" in part) || CONNECTIVES.has(part.op));
}

/** Whether it speaks of the step that leaves a state: who moves, the inputs or the next state. */
export function speaksOfStep(expressions: readonly ExprNode[], formula: Formula): boolean {
  if (subformulas([formula]).some(({ op }) => op === "moves")) return true;
  for (const { op } of nodesUnder(expressions, conditionsIn([formula])))
    if (op === "next" || op === "input") return true;
  return false;
}

/** A propositional formula as one expression. `moves` tells which steps are the one being taken. */
export function toCondition(
  table: ExpressionTable,
  formula: Formula,
  moves: (process: number, step?: number) => boolean = () => false,
): ExprId {
  if (formula.op === "holds") return formula.condition;
  if (formula.op === "moves") return table.constant(moves(formula.process, formula.step));
  const operands = formula.args.map((operand) => toCondition(table, operand, moves));
  return table.apply(formula.op === "iff" ? "eq" : (formula.op as "not" | "and" | "or"), operands);
}

/**
 * The condition of a formula that says no more than that it holds in every state of every fair path: `AG p`, `!EF p`,
 * `AG p & AG q`, `AG (p & AG q)`, and the same with `G` and `F`.
 */
export function asInvariant(table: ExpressionTable, kind: "ltl" | "ctl", formula: Formula): ExprId | undefined {
  const [always, sometimes] = kind === "ltl" ? ["G", "F"] : ["AG", "EF"];
  const parts: Formula[] = [];
  const gather = (part: Formula, wanted: boolean, isInside: boolean): boolean => {
    if (isPropositional(part)) return isInside && parts.push(wanted ? part : compound("not", part)) > 0;
    const { op, args, within } = part as Compound;
    if (op === "not") return gather(args[0], !wanted, isInside);
    if (op === (wanted ? "and" : "or")) return args.every((operand) => gather(operand, wanted, isInside));
    return op === (wanted ? always : sometimes) && !within && gather(args[0], wanted, true);
  };
  if (!gather(formula, true, false) || speaksOfStep(table.nodes, formula)) return undefined;
  return toCondition(table, { op: "and", args: parts });
}

const LINEAR: Partial<Record<BranchingOperator, LinearOperator>> = { AX: "X", AG: "G", AF: "F", AU: "U" };
const LINEAR_DUAL: Partial<Record<BranchingOperator, LinearOperator>> = { EX: "X", EF: "F", EG: "G" };

/**
 * A CTL formula that speaks only of all paths, without its path quantifiers. Any path that breaks the result breaks the
 * formula. The two say the same if it `isExact`, as for `AG (p -> AF q)`.
 */
export function asLinear(whole: Formula): { formula: Formula; isExact: boolean } | undefined {
  let [isUniversal, isExact] = [true, true];
  const strip = (formula: Formula, wanted: boolean): Formula => {
    if (isPropositional(formula)) return formula;
    const { op, args, within } = formula as Compound;
    if (op === "not") return compound("not", strip(args[0], !wanted));
    const linear = op === "and" || op === "or" ? op : (wanted ? LINEAR : LINEAR_DUAL)[op as BranchingOperator];
    isUniversal &&= linear !== undefined && !(within && (linear === "U" || within[0] > within[1]));
    // "On all paths" passes through these, and through a disjunction with one temporal operand.
    const passes = linear === "X" || linear === (wanted ? "G" : "F") || linear === (wanted ? "and" : "or");
    isExact &&= passes || args.filter((operand) => !isPropositional(operand)).length <= Number(linear === op);
    return { op: linear ?? op, args: args.map((operand) => strip(operand, wanted)), ...(within && { within }) };
  };
  const formula = strip(whole, true);
  return isUniversal ? { formula, isExact } : undefined;
}
