import { asInvariant } from "../../model/formulas";
import type { ExprId, Fairness, Formula, Invariant, Model, Skipped, TemporalProperty } from "../../model/types";
import { numbered } from "../../support/collections";
import { ModelError } from "../../support/errors";
import { remembered } from "../../support/remembered";
import { describe, qualified, type Scope } from "./entities";
import type { Evaluator } from "./evaluator";
import { FormerSpecifications } from "./former";
import { FormulaReader } from "./formulas";
import { INPUT, NEXT, RUNNING } from "./graph";
import type { Instance } from "./hierarchy";
import { isTemporal, type Expr, type Specification } from "./syntax";

const LONGEST_NAME = 100;
const ALWAYS: Partial<Record<Specification["logic"], string>> = { CTL: "AG", LTL: "G" };
const KINDS = { CTL: "ctl", LTL: "ltl" } as const;

interface Stated extends Pick<Specification, "logic" | "formula" | "context"> {
  readonly name: string;
  readonly scope: Scope;
}

/** Every instance's specifications and fairness constraints. Plain invariants come first. */
export class Specifications {
  readonly former: FormerSpecifications;
  private readonly invariants: Invariant[] = [];
  private readonly temporal: TemporalProperty[] = [];
  private readonly skipped: Skipped[] = [];
  private readonly justice: Formula[] = [];
  private readonly compassion: [Formula, Formula][] = [];
  /** Why a fairness constraint cannot be read, if one cannot. */
  private unreadFairness: string | undefined;
  /** Whether some reachable states may lie on no fair path. */
  private readonly pathsMatter: boolean;

  constructor(
    instances: readonly Instance[],
    private readonly evaluator: Evaluator,
    mayDeadEnd: boolean,
  ) {
    const texts = new Map<string, string>();
    const stated: Stated[] = [];
    for (const { scope, declarations } of instances) {
      for (const declaration of declarations) {
        if (declaration.kind === "specification")
          stated.push({ ...declaration, name: nameOf(declaration, scope, texts), scope });
        if (declaration.kind === "FAIRNESS") this.addFairness(declaration.conditions, scope);
      }
    }
    const isFair = this.justice.length + this.compassion.length > 0 || this.unreadFairness !== undefined;
    this.pathsMatter = isFair || mayDeadEnd;
    this.former = new FormerSpecifications(isFair, mayDeadEnd);
    for (const other of numbered(stated).filter((each) => !this.addIfPlainInvariant(each))) {
      const reason = this.whyUnreadable(() => this.add(other));
      if (reason) this.skipped.push({ property: other.name, reason });
    }
  }

  get properties(): Pick<Model, "invariants" | "temporal" | "fairness" | "skipped"> {
    const { invariants, temporal, skipped, justice, compassion } = this;
    const stated = { ...(justice.length > 0 && { justice }), ...(compassion.length > 0 && { compassion }) };
    const fairness: Fairness = { processes: "none", ...stated, deadEnds: "discard" };
    return { invariants, ...(temporal.length > 0 && { temporal }), fairness, skipped };
  }

  /** Adds a condition that is given apart from the file, and read in `main`. */
  addGiven(text: string, condition: Expr, main: Scope): void {
    const name = oneLine(text);
    if ([...this.invariants, ...this.temporal].some((property) => property.name === name)) return;
    const stated: Stated = { name, logic: "invariant", formula: condition, scope: main };
    if (!this.addIfPlainInvariant(stated)) this.add(stated);
  }

  private addFairness(conditions: readonly Expr[], scope: Scope): void {
    if (this.unreadFairness) return;
    const reason = this.whyUnreadable(() => {
      const [first, second] = conditions.map((each) => new FormulaReader(this.evaluator, scope, "LTL").condition(each));
      if (second) this.compassion.push([first, second]);
      else this.justice.push(first);
    });
    if (reason) this.unreadFairness = `a fairness constraint cannot be read: ${reason}`;
  }

  private addIfPlainInvariant(stated: Stated): boolean {
    const { evaluator, former } = this;
    const body = invariantBody(stated);
    if (!body) return (former.addOther(stated), false);
    const condition = evaluator.boolean(
      evaluator.evaluate(body, contextOf(stated, evaluator)),
      body.at,
      "an invariant",
    );
    if (evaluator.graph.has(condition, NEXT | INPUT | RUNNING))
      return (former.addStepInvariant(stated.name, evaluator.graph.has(condition, NEXT)), false);
    this.addInvariant(stated, condition);
    former.addInvariant(stated, condition);
    return true;
  }

  private addInvariant({ name, logic }: Stated, condition: ExprId): void {
    const onFairPaths = this.pathsMatter && (logic === "CTL" || logic === "LTL") && KINDS[logic];
    const caveat = this.unreadFairness && `Checked over all reachable states, since ${this.unreadFairness}`;
    this.invariants.push({ name, condition, ...(onFairPaths && (caveat ? { caveat } : { onFairPaths })) });
  }

  /** What cannot be read does not keep the rest of the file from being checked. */
  private whyUnreadable(read: () => void): string | undefined {
    const mixedBefore = this.evaluator.booleanAsInteger;
    try {
      return void read();
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      this.evaluator.booleanAsInteger = mixedBefore;
      return error.place ? `line ${error.place.line}: ${error.reason}` : error.reason;
    }
  }

  private add(stated: Stated): void {
    const { evaluator } = this;
    const { name, logic, formula: expr } = stated;
    if (logic === "PSL") throw new ModelError("PSL is not checked");
    if (!expr) throw new ModelError(`it cannot be read as NuSMV's ${logic}`);
    if (this.unreadFairness && logic !== "invariant") throw new ModelError(this.unreadFairness);
    const context = contextOf(stated, evaluator);
    const reader = new FormulaReader(evaluator, context, logic === "CTL" || logic === "COMPUTE" ? "CTL" : "LTL");
    if (logic === "COMPUTE") {
      const [from, to] = expr.args.map((end) => reader.read(end));
      this.temporal.push({ name, kind: "compute", extreme: expr.op === "min" ? "min" : "max", from, to });
    } else if (logic === "invariant") {
      this.temporal.push({ name, kind: "ltl", formula: { op: "G", args: [reader.condition(expr)] }, finite: true });
    } else {
      const formula = reader.read(expr);
      const condition = asInvariant(evaluator.graph, KINDS[logic], formula);
      if (condition === undefined) this.temporal.push({ name, kind: KINDS[logic], formula });
      else this.addInvariant(stated, condition);
    }
  }
}

/** The `p` of `INVARSPEC p`, `AG p` or `G p`, if it has no temporal operator. */
function invariantBody({ logic, formula }: Stated): Expr | undefined {
  if (logic === "invariant") return formula;
  const isAlways = formula?.op === "temporal" && formula.value === ALWAYS[logic] && !formula.within;
  return isAlways && !isTemporal(formula.args[0]) ? formula.args[0] : undefined;
}

function contextOf({ context, scope }: Stated, evaluator: Evaluator): Scope {
  if (!context) return scope;
  const entity = evaluator.evaluate(context, scope);
  if (entity.kind === "scope") return entity;
  throw evaluator.source.error(context.at, `IN needs a module instance, but this is ${describe(entity)}`);
}

/** A specification goes by its NAME or else its text, with the instance it is in. */
function nameOf({ name, text }: Specification, scope: Scope, texts: Map<string, string>): string {
  if (name) return qualified(scope, name);
  return remembered(texts, text, () => oneLine(text)) + (scope.path && ` IN ${scope.path}`);
}

function oneLine(source: string): string {
  const text = source
    .replace(/\/--[^]*?--\/|--[^\n]*/g, " ")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/ ?;? ?$/, "");
  return text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME - 1).trimEnd()}…` : text;
}
