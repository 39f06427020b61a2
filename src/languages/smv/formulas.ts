import { compound, type Compound } from "../../model/formulas";
import type { ExprId, Formula } from "../../model/types";
import type { Scope } from "./entities";
import type { Evaluator } from "./evaluator";
import { INPUT, NEXT, RUNNING } from "./graph";
import { grouped, LIMITS } from "./limits";
import { isTemporal, type Expr, type Operation } from "./syntax";

const OPERATORS = { CTL: /^[EA](X|B?[FGU])$/, LTL: /^[XFGUVYZOHST]$/ };
/** In CTL only those with a `B` do. */
const TAKES_BOUNDS = /B|^[FGUOHS]$/;

const not = (operand: Formula): Formula => compound("not", operand);

/** Reads the formulas of one specification or fairness constraint. */
export class FormulaReader {
  private size = 0;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly scope: Scope,
    private readonly logic: "CTL" | "LTL",
  ) {}

  read(expr: Expr, depth = 0): Formula {
    const { source } = this.evaluator;
    if (++this.size > LIMITS.formula) throw source.error(expr.at, `it has more than ${grouped(LIMITS.formula)} parts`);
    if (!isTemporal(expr)) return this.condition(expr);
    if (depth > LIMITS.formulaDepth) throw source.error(expr.at, `it is nested more than ${LIMITS.formulaDepth} deep`);
    const operands = (): Formula[] => expr.args.map((operand) => this.read(operand, depth + 1));
    const { op } = expr;
    if (op === "temporal") return this.temporal(expr, operands);
    if (op === "!") return not(operands()[0]);
    if (op === "&" || op === "|") return { op: op === "&" ? "and" : "or", args: operands() };
    if (op === "->") return { op: "or", args: operands().map((operand, k) => (k === 0 ? not(operand) : operand)) };
    if (op === "<->" || op === "xnor") return { op: "iff", args: operands() };
    if (op === "xor") return not({ op: "iff", args: operands() });
    throw source.error(expr.at, `a temporal operator cannot stand inside "${expr.value}"`);
  }

  /** An expression without temporal operators. `running` turns into which process moves. */
  condition(expr: Expr): Formula {
    const { evaluator } = this;
    const { graph, source } = evaluator;
    const id = evaluator.boolean(evaluator.evaluate(expr, this.scope), expr.at, "a condition");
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
    const value = this.evaluator.graph.constantOf(condition);
    if (value === undefined) return [{ op: "and", args: [formula, { op: "holds", condition }] }];
    return value ? [formula] : [];
  }

  private temporal({ value, within, at }: Operation, operands: () => Formula[]): Formula {
    const { source } = this.evaluator;
    if (!OPERATORS[this.logic].test(value))
      throw source.error(at, `"${value}" is not an operator of ${this.logic} here`);
    const op = value.replace("B", "") as Compound["op"];
    if (!within) {
      if (value.includes("B")) throw source.error(at, `"${value}" needs bounds, such as 0..3`);
      return { op, args: operands() };
    }
    const [least, most] = within;
    if (!TAKES_BOUNDS.test(value)) throw source.error(at, `"${value}" takes no bounds`);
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
