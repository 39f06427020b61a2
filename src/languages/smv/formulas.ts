import type { ExprId, Formula } from "../../model/types";
import type { BranchingOperator, LinearOperator } from "../../model/temporal";
import type { Scope } from "./entities";
import type { Evaluator } from "./evaluator";
import { INPUT, NEXT, RUNNING } from "./graph";
import { grouped, LIMITS } from "./limits";
import { isTemporal, type Expr, type Operation } from "./syntax";

// prettier-ignore
const OPERATORS: Record<"CTL" | "LTL", Readonly<Record<string, LinearOperator | BranchingOperator | undefined>>> = {
  CTL: { EX: "EX", EF: "EF", EG: "EG", AX: "AX", AF: "AF", AG: "AG", EBF: "EF", EBG: "EG", ABF: "AF", ABG: "AG",
    EU: "EU", AU: "AU", EBU: "EU", ABU: "AU" },
  LTL: { X: "X", F: "F", G: "G", U: "U", V: "V", Y: "Y", Z: "Z", O: "O", H: "H", S: "S", T: "T" },
};
const UNBOUNDED_ONLY = new Set(["X", "Y", "Z", "V", "T", "EX", "EF", "EG", "AX", "AF", "AG", "EU", "AU"]);

const not = (operand: Formula): Formula => ({ op: "not", args: [operand] });

/** Reads the formulas of one specification or fairness constraint. */
export class FormulaReader {
  private size = 0;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly scope: Scope,
    private readonly logic: "CTL" | "LTL",
  ) {}

  read(expr: Expr, depth = 0): Formula {
    const { source } = this.evaluator.typing;
    if (++this.size > LIMITS.formula) throw source.error(expr.at, `it has more than ${grouped(LIMITS.formula)} parts`);
    if (!isTemporal(expr)) return this.condition(expr);
    if (depth > LIMITS.formulaDepth) throw source.error(expr.at, `it is nested more than ${LIMITS.formulaDepth} deep`);
    const operands = (): Formula[] => expr.args.map((operand) => this.read(operand, depth + 1));
    switch (expr.op) {
      case "!":
        return not(operands()[0]);
      case "&":
      case "|":
        return { op: expr.op === "&" ? "and" : "or", args: operands() };
      case "->":
        return { op: "or", args: operands().map((operand, k) => (k === 0 ? not(operand) : operand)) };
      case "<->":
      case "xnor":
        return { op: "iff", args: operands() };
      case "xor":
        return not({ op: "iff", args: operands() });
      case "temporal":
        return this.temporal(expr, operands);
      default:
        throw source.error(expr.at, `a temporal operator cannot stand inside "${expr.value}"`);
    }
  }

  /** An expression without temporal operators. `running` turns into which process moves. */
  condition(expr: Expr): Formula {
    const { typing } = this.evaluator;
    const { graph, source } = typing;
    const id = typing.boolean(this.evaluator.evaluate(expr, this.scope), expr.at, "a condition");
    if (this.logic === "CTL" && graph.has(id, NEXT | INPUT | RUNNING)) {
      throw source.error(expr.at, `CTL speaks of states, so it cannot read next(), an input or "running"`);
    }
    const named = graph.processesNamed(id);
    if (named.length === 0) return { op: "holds", condition: id };
    source.spend(named.length ** 2, expr.at);
    const moves = named.map((process): Formula => ({ op: "moves", process }));
    const cases = [
      ...named.flatMap((process, k) => this.both(moves[k], graph.whenRunning(process)(id))),
      ...this.both(not({ op: "or", args: moves }), graph.whenRunning(-1)(id)),
    ];
    return cases.length === 1 ? cases[0] : { op: "or", args: cases };
  }

  /** The conjunction, or nothing if it is plainly false. */
  private both(formula: Formula, condition: ExprId): Formula[] {
    const value = this.evaluator.typing.graph.constantOf(condition);
    if (value === undefined) return [{ op: "and", args: [formula, { op: "holds", condition }] }];
    return value ? [formula] : [];
  }

  private temporal({ value, within, at }: Operation, operands: () => Formula[]): Formula {
    const { source } = this.evaluator.typing;
    const op = OPERATORS[this.logic][value];
    if (!op) throw source.error(at, `"${value}" is not an operator of ${this.logic} here`);
    if (!within) {
      if (value.includes("B")) throw source.error(at, `"${value}" needs bounds, such as 0..3`);
      return { op, args: operands() };
    }
    const [least, most] = within;
    if (UNBOUNDED_ONLY.has(value)) throw source.error(at, `"${value}" takes no bounds`);
    if (!(least >= 0 && least <= most && most < Infinity)) throw source.error(at, "its bounds are no range of steps");
    if (op !== "U" && op !== "S") return { op, args: operands(), within };

    // `a` holds until the window opens; from there on it holds until `b`, which comes before the window closes.
    const [always, sometime] = op === "U" ? (["G", "F"] as const) : (["H", "O"] as const);
    const [a, b] = operands();
    const inTime: Formula = { op: sometime, args: [b], within: [0, most - least] };
    const inWindow: Formula = { op: "and", args: [{ op, args: operands() }, inTime] };
    if (least === 0) return inWindow;
    const before: Formula = { op: always, args: [a], within: [0, least - 1] };
    return { op: "and", args: [before, { op: sometime, args: [inWindow], within: [least, least] }] };
  }
}
