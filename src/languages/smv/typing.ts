import type { ModelError } from "../../support/errors";
import type { ExprId, Value } from "../../model/types";
import { describe, term, type Entity, type TypedExpr, type ValueType } from "./entities";
import { Graph } from "./graph";
import type { Source } from "./source";

/** SMV's type rules, and the mixing of booleans with 0 and 1 that it allowed before NuSMV 2.5. */
export class Typing {
  /** Where an integer first stood for a boolean. That marks the file as old. */
  integerAsBoolean?: number;
  /** The first use of a boolean as an integer, which is a mistake unless the file turns out to be old. */
  booleanAsInteger?: ModelError;
  /** Where arithmetic could first leave the 32 bits that NuSMV computes in. */
  beyond32Bits?: number;
  readonly graph = new Graph();

  constructor(readonly source: Source) {}

  constant(value: Value): TypedExpr {
    const id = this.graph.constant(value);
    if (typeof value === "number") return term(id, "integer", value, value);
    return term(id, typeof value === "boolean" ? "boolean" : "symbolic");
  }

  /** `user` completes "… needs a boolean". */
  boolean(entity: Entity, at: number, user: string): ExprId {
    return this.convert(this.single(entity, at, user, "a boolean"), "boolean", at, user).id;
  }

  integer(entity: Entity, at: number, user: string): TypedExpr {
    return this.convert(this.single(entity, at, user, "an integer"), "integer", at, user);
  }

  single(entity: Entity, at: number, user: string, wanted = "a single value"): TypedExpr {
    if (entity.kind !== "term" || entity.isSet) throw this.mismatch(entity, at, user, wanted);
    return entity;
  }

  valueOrSet(entity: Entity, at: number, user: string): TypedExpr {
    if (entity.kind !== "term") throw this.mismatch(entity, at, user, "a value");
    return entity;
  }

  /** A value or a set, made fit to stand where `type` is wanted. */
  convert(value: TypedExpr, type: ValueType, at: number, user: string): TypedExpr {
    if (value.type === type || (value.type === "mixed" && type !== "boolean" && type !== "integer")) return value;
    if (type === "mixed" && value.type !== "boolean") return value;
    if (type === "boolean" && value.type === "integer") {
      this.integerAsBoolean ??= at;
      if (value.min >= 0 && value.max <= 1) return this.recode(value, "boolean", [0, 1], [false, true]);
    }
    const error = (): ModelError => this.mismatch(value, at, user, describe(term(0, type)));
    if (type !== "integer" || value.type !== "boolean") throw error();
    this.booleanAsInteger ??= error();
    return this.recode(value, "integer", [false, true], [0, 1]);
  }

  /** Values that are alternatives to one another, brought to one type. `span` describes any one of them. */
  unify(given: readonly TypedExpr[], at: number, user: string): { ids: ExprId[]; span: TypedExpr } {
    const type = this.commonType(given, at, user);
    const values = given.map((value) => this.convert(value, type, at, user));
    let { min, max, isSet } = values[0];
    for (const value of values) {
      min = Math.min(min, value.min);
      max = Math.max(max, value.max);
      isSet ||= value.isSet;
    }
    return { ids: values.map(({ id }) => id), span: term(values[0].id, type, min, max, isSet) };
  }

  /** Two values that are to be compared. */
  comparable(left: TypedExpr, right: TypedExpr, at: number, user: string): ExprId[] {
    const type = this.commonType([left, right], at, user);
    if (type === "mixed" && left.type !== "mixed" && right.type !== "mixed")
      throw this.source.error(at, `type error: ${user} compares ${describe(left)} with ${describe(right)}`);
    return [left, right].map((value) => this.convert(value, type, at, user).id);
  }

  private commonType(values: readonly TypedExpr[], at: number, user: string): ValueType {
    if (values.every(({ type }) => type === values[0].type)) return values[0].type;
    if (values.every(({ type }) => type !== "boolean")) return "mixed";
    const symbolic = values.find(({ type }) => type === "symbolic" || type === "mixed");
    if (symbolic) throw this.source.error(at, `type error: ${user} mixes a boolean with ${describe(symbolic)}`);
    return values.every(({ min, max }) => min >= 0 && max <= 1) ? "boolean" : "integer";
  }

  private recode({ id, isSet }: TypedExpr, type: ValueType, from: Value[], to: Value[]): TypedExpr {
    const { graph } = this;
    const [hasLow, hasHigh] = from.map((value) =>
      graph.apply(isSet ? "in" : "eq", isSet ? [graph.constant(value), id] : [id, graph.constant(value)]),
    );
    const [low, high] = to.map((value) => graph.constant(value));
    const one = type === "boolean" ? hasHigh : graph.apply("case", [isSet ? hasHigh : id, high, low]);
    if (!isSet) return term(one, type);
    const hasBoth = graph.and([hasLow, hasHigh]);
    return term(graph.apply("case", [hasBoth, graph.apply("set", [low, high]), one]), type, 0, 1, true);
  }

  private mismatch(found: Entity, at: number, user: string, wanted: string): ModelError {
    const value = found.kind === "term" ? found : undefined;
    const isConvertible = value?.type === "boolean" && wanted === "an integer";
    const advice = value?.isSet ? '; test membership with "in"' : isConvertible ? "; convert it with toint()" : "";
    return this.source.error(at, `type error: ${user} needs ${wanted}, but this is ${describe(found)}${advice}`);
  }
}
