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
const UNREAD_FAIRNESS = "a fairness constraint cannot be read: ";
const KINDS = { CTL: "ctl", LTL: "ltl" } as const;

interface Stated {
  readonly name: string;
  readonly specification: Specification;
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
          stated.push({ name: nameOf(declaration, scope, texts), specification: declaration, scope });
        if (declaration.kind === "FAIRNESS") this.addFairness(declaration.conditions, scope);
      }
    }
    const isFair = this.justice.length + this.compassion.length > 0 || this.unreadFairness !== undefined;
    this.pathsMatter = isFair || mayDeadEnd;
    this.former = new FormerSpecifications(isFair, mayDeadEnd);
    for (const other of numbered(stated).filter((each) => !this.addIfPlainInvariant(each))) this.addOrSkip(other);
  }

  get properties(): Pick<Model, "invariants" | "temporal" | "fairness" | "skipped"> {
    const { invariants, temporal, skipped, justice, compassion } = this;
    const fairness: Fairness = {
      processes: "none",
      ...(justice.length > 0 && { justice }),
      ...(compassion.length > 0 && { compassion }),
      deadEnds: "discard",
    };
    return { invariants, ...(temporal.length > 0 && { temporal }), fairness, skipped };
  }

  /** Adds a condition that is given apart from the file, and read in `main`. */
  addGiven(text: string, condition: Expr, main: Scope): void {
    const name = oneLine(text);
    const specification = {
      kind: "specification",
      logic: "invariant",
      name: null,
      formula: condition,
      text,
      at: condition.at,
    } as const;
    if ([...this.invariants, ...this.temporal].some((property) => property.name === name)) return;
    const stated = { name, specification, scope: main };
    if (!this.addIfPlainInvariant(stated)) this.add(stated);
  }

  private addFairness(conditions: readonly Expr[], scope: Scope): void {
    this.unreadFairness ??= this.whyUnreadable(() => {
      const [first, second] = conditions.map((each) => new FormulaReader(this.evaluator, scope, "LTL").condition(each));
      if (second) this.compassion.push([first, second]);
      else this.justice.push(first);
    });
  }

  private addIfPlainInvariant({ name, specification, scope }: Stated): boolean {
    const { evaluator, former } = this;
    const { typing } = evaluator;
    const body = invariantBody(specification);
    if (!body) return (former.addOther(name, specification), false);
    const value = evaluator.evaluate(body, contextOf(specification, scope, evaluator));
    const condition = typing.boolean(value, body.at, "an invariant");
    if (typing.graph.has(condition, NEXT | INPUT | RUNNING)) {
      return (former.addStepInvariant(name, typing.graph.has(condition, NEXT)), false);
    }
    this.addInvariant(name, condition, specification);
    former.addInvariant({ name, condition }, specification);
    return true;
  }

  private addInvariant(name: string, condition: ExprId, { logic }: Specification): void {
    const onFairPaths = this.pathsMatter && (logic === "CTL" || logic === "LTL") && KINDS[logic];
    if (!onFairPaths) this.invariants.push({ name, condition });
    else if (!this.unreadFairness) this.invariants.push({ name, condition, onFairPaths });
    else
      this.invariants.push({
        name,
        condition,
        caveat: `Checked over all reachable states, since ${UNREAD_FAIRNESS}${this.unreadFairness}`,
      });
  }

  private addOrSkip(stated: Stated): void {
    const reason = this.whyUnreadable(() => this.add(stated));
    if (reason) this.skipped.push({ property: stated.name, reason });
  }

  /** What cannot be read does not keep the rest of the file from being checked. */
  private whyUnreadable(read: () => void): string | undefined {
    const { typing } = this.evaluator;
    const mixedBefore = typing.booleanAsInteger;
    try {
      return void read();
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      typing.booleanAsInteger = mixedBefore;
      return error.place ? `line ${error.place.line}: ${error.reason}` : error.reason;
    }
  }

  private add({ name, specification, scope }: Stated): void {
    const { evaluator } = this;
    const { logic, formula: expr } = specification;
    if (logic === "PSL") throw new ModelError("PSL is not checked");
    if (!expr) throw new ModelError(`it cannot be read as NuSMV's ${logic}`);
    if (this.unreadFairness && logic !== "invariant") throw new ModelError(UNREAD_FAIRNESS + this.unreadFairness);
    const context = contextOf(specification, scope, evaluator);
    const reader = new FormulaReader(evaluator, context, logic === "CTL" || logic === "COMPUTE" ? "CTL" : "LTL");
    if (logic === "COMPUTE") {
      const [from, to] = expr.args.map((end) => reader.read(end));
      this.temporal.push({ name, kind: "compute", extreme: expr.op === "min" ? "min" : "max", from, to });
    } else if (logic === "invariant") {
      this.temporal.push({ name, kind: "ltl", formula: { op: "G", args: [reader.condition(expr)] }, finite: true });
    } else {
      const formula = reader.read(expr);
      const condition = asInvariant(evaluator.typing.graph, KINDS[logic], formula);
      if (condition === undefined) this.temporal.push({ name, kind: KINDS[logic], formula });
      else this.addInvariant(name, condition, specification);
    }
  }
}

/** The `p` of `INVARSPEC p`, `AG p` or `G p`, if it has no temporal operator. */
function invariantBody({ logic, formula }: Specification): Expr | undefined {
  if (logic === "invariant") return formula;
  const isAlways = formula?.op === "temporal" && formula.value === ALWAYS[logic] && !formula.within;
  return isAlways && !isTemporal(formula.args[0]) ? formula.args[0] : undefined;
}

function contextOf({ context }: Specification, scope: Scope, evaluator: Evaluator): Scope {
  if (!context) return scope;
  const entity = evaluator.evaluate(context, scope);
  if (entity.kind === "scope") return entity;
  throw evaluator.typing.source.error(context.at, `IN needs a module instance, but this is ${describe(entity)}`);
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
