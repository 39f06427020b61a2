import type { Automaton, Formula, TemporalProperty } from "../../../model/types";
import { Binds } from "./expressions";
import type { ModuleWriter } from "./module";
import { MAIN, Namespace } from "./names";
import type { Plan } from "./plan";

const KEYWORDS = { ctl: "CTLSPEC", ltl: "LTLSPEC" };

/** Writes a model's properties and fairness into `main`. */
export class SpecificationWriter {
  private readonly names = new Namespace();

  /** `moves` gives the condition under which a process takes a step, or that one. */
  constructor(
    private readonly plan: Plan,
    private readonly main: ModuleWriter,
    private readonly moves: (process: number, step?: number) => string,
    private readonly premise: Formula | undefined,
  ) {}

  write(): void {
    const { main } = this;
    const { invariants, temporal = [], fairness } = this.plan.model;
    for (const formula of fairness?.justice ?? []) main.section("JUSTICE", this.text(formula));
    for (const pair of fairness?.compassion ?? []) {
      main.section("COMPASSION", `(${pair.map((formula) => this.text(formula)).join(", ")})`);
    }
    for (const { name, condition, onFairPaths } of invariants) {
      if (!onFairPaths) this.named("INVARSPEC", name, main.expressions.text(condition, Binds.choice));
      else
        this.named(
          KEYWORDS[onFairPaths],
          name,
          `${onFairPaths === "ctl" ? "AG" : "G"} ${this.text({ op: "holds", condition })}`,
        );
    }
    for (const property of temporal) this.property(property);
  }

  private named(keyword: string, name: string, text: string): void {
    const { main, premise } = this;
    if (premise && keyword === KEYWORDS.ctl)
      main.section("--", "SMV's CTL has no strong fairness, so this assumes weak.");
    const formula = premise && keyword === KEYWORDS.ltl ? `${this.text(premise)} -> ${text}` : text;
    main.section(keyword, `NAME ${this.names.claim(name)} := ${formula};`);
  }

  private property(property: TemporalProperty): void {
    const { name } = property;
    if (property.kind === "never") return this.named("LTLSPEC", name, `!(${this.acceptance(property.automaton)})`);
    if (property.kind === "compute") {
      const ends = [property.from, property.to].map((end) => this.text(end));
      return this.named("COMPUTE", name, `${property.extreme.toUpperCase()} [${ends.join(", ")}]`);
    }
    const { kind, formula } = property;
    if (property.finite && "args" in formula) return this.named("INVARSPEC", name, this.text(formula.args[0]));
    if (!property.initially) return this.named(KEYWORDS[kind], name, this.text(formula));
    this.main.section("--", "SMV asks about all initial states, so the next is false where the original is true.");
    this.named(KEYWORDS[kind], `not ${name}`, `!${this.text(formula)}`);
  }

  /** The automaton's state is an input, so that the system has no more states than it had. */
  private acceptance({ states, initial, accepting, transitions }: Automaton): string {
    const state = this.plan.names.space(MAIN).claim("watcher");
    this.main.inputs.push(`${state} : 0..${states.length};`);
    const edges = transitions.map(
      ({ from, to, guard }) =>
        `(${state} = ${from} & ${this.text({ op: "holds", condition: guard })} & X (${state} = ${to}))`,
    );
    const accepts = accepting.map((each) => `${state} = ${each}`);
    return `${state} = ${initial} & G (${edges.join(" | ") || "FALSE"}) & G F (${accepts.join(" | ") || "FALSE"})`;
  }

  /** Always one operand, in parentheses if need be. */
  private text(formula: Formula): string {
    if (formula.op === "holds") return this.main.expressions.text(formula.condition, Binds.atom);
    if (formula.op === "moves") return `(${this.moves(formula.process, formula.step)})`;
    const { op, within } = formula;
    const operands = formula.args.map((operand) => this.text(operand));
    const [a, b] = operands;
    const steps = within?.join("..");
    switch (op) {
      case "not":
        return `(!${a})`;
      case "and":
        return `(${operands.join(" & ") || "TRUE"})`;
      case "or":
        return `(${operands.join(" | ") || "FALSE"})`;
      case "iff":
        return `(${a} <-> ${b})`;
      case "EU":
      case "AU":
        return `(${op[0]} [${a} ${within ? `BU ${steps}` : "U"} ${b}])`;
      default:
        if (b !== undefined) return `(${a} ${op} ${b})`;
        if (!within) return `(${op} ${a})`;
        return op.length === 1 ? `(${op} [${within.join(", ")}] ${a})` : `(${op[0]}B${op[1]} ${steps} ${a})`;
    }
  }
}
