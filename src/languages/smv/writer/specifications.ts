import { type Compound, holds } from "../../../model/formulas";
import type { Automaton, Formula, TemporalProperty } from "../../../model/types";
import { Binds } from "./expressions";
import type { ModuleWriter } from "./module";
import { MAIN, Namespace } from "./names";
import type { Plan } from "./plan";

const KEYWORDS = { ctl: "CTLSPEC", ltl: "LTLSPEC" };

/** The condition under which a process takes a step, or that one. */
type Moves = (process: number, step?: number) => string;

/** Writes a model's properties and fairness into `main`. */
export function writeSpecifications(plan: Plan, main: ModuleWriter, premise: Formula | undefined, moves: Moves): void {
  const { invariants, temporal = [], fairness } = plan.model;
  const names = new Namespace();
  for (const formula of fairness?.justice ?? []) main.section("JUSTICE", text(formula));
  for (const pair of fairness?.compassion ?? []) main.section("COMPASSION", `(${pair.map(text).join(", ")})`);
  for (const { name, condition, onFairPaths } of invariants) {
    if (onFairPaths)
      named(KEYWORDS[onFairPaths], name, `${onFairPaths === "ctl" ? "AG" : "G"} ${text(holds(condition))}`);
    else named("INVARSPEC", name, main.expressions.text(condition));
  }
  temporal.forEach(writeProperty);

  function named(keyword: string, name: string, body: string): void {
    if (premise && keyword === KEYWORDS.ctl)
      main.section("--", "SMV's CTL has no strong fairness, so this assumes weak.");
    const formula = premise && keyword === KEYWORDS.ltl ? `${text(premise)} -> ${body}` : body;
    main.section(keyword, `NAME ${names.claim(name)} := ${formula};`);
  }

  function writeProperty(property: TemporalProperty): void {
    const { name } = property;
    if (property.kind === "never") return named("LTLSPEC", name, `!(${acceptance(property.automaton)})`);
    if (property.kind === "compute")
      return named("COMPUTE", name, `${property.extreme.toUpperCase()} [${text(property.from)}, ${text(property.to)}]`);
    const { kind, formula } = property;
    if (property.finite && "args" in formula) return named("INVARSPEC", name, text(formula.args[0]));
    if (!property.initially) return named(KEYWORDS[kind], name, text(formula));
    main.section("--", "SMV asks about all initial states, so the next is false where the original is true.");
    named(KEYWORDS[kind], `not ${name}`, `!${text(formula)}`);
  }

  /** The automaton's state is an input, so that the system has no more states than it had. */
  function acceptance({ states, initial, accepting, transitions }: Automaton): string {
    const state = plan.names.space(MAIN).claim("watcher");
    main.inputs.push(`${state} : 0..${states.length};`);
    const edges = transitions.map(
      ({ from, to, guard }) => `(${state} = ${from} & ${text(holds(guard))} & X (${state} = ${to}))`,
    );
    const accepts = accepting.map((each) => `${state} = ${each}`);
    return `${state} = ${initial} & G (${edges.join(" | ") || "FALSE"}) & G F (${accepts.join(" | ") || "FALSE"})`;
  }

  /** Always one operand, in parentheses if need be. */
  function text(formula: Formula): string {
    if (formula.op === "holds") return main.expressions.text(formula.condition, Binds.atom);
    return `(${formula.op === "moves" ? moves(formula.process, formula.step) : spell(formula, formula.args.map(text))})`;
  }
}

function spell({ op, within }: Compound, operands: readonly string[]): string {
  const [a, b] = operands;
  const steps = within?.join("..");
  if (op === "not") return `!${a}`;
  if (op === "and") return operands.join(" & ") || "TRUE";
  if (op === "or") return operands.join(" | ") || "FALSE";
  if (op === "EU" || op === "AU") return `${op[0]} [${a} ${within ? `BU ${steps}` : "U"} ${b}]`;
  if (b !== undefined) return `${a} ${op === "iff" ? "<->" : op} ${b}`;
  if (!within) return `${op} ${a}`;
  return op.length === 1 ? `${op} [${within.join(", ")}] ${a}` : `${op[0]}B${op[1]} ${steps} ${a}`;
}
