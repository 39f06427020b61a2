import type { ModelError } from "../../support/errors";
import { element, elementwise } from "./choices";
import { describe, onlyValue, type Binding, type Entity, type Scope } from "./entities";
import { INPUT, NEXT, RUNNING, STATE, variableOf } from "./graph";
import { LIMITS } from "./limits";
import { operate } from "./operators";
import { suggestion } from "../../support/suggest";
import { pathText, type Expr, type Operation } from "./syntax";
import { Typing } from "./typing";

interface Evaluation {
  readonly expr: Expr;
  readonly scope: Scope;
  readonly operands: Entity[];
  /** The binding that this evaluation gives its value to. */
  readonly binding?: Binding;
}

const UNSUPPORTED_ADVICE: Record<string, string> = { words: "; use a range such as 0..255" };

/** Turns syntax into typed terms. It keeps its own stack, since a chain of DEFINEs may be any length. */
export class Evaluator extends Typing {
  /** The symbols of enumerations, which all modules share. */
  readonly symbols = new Set<string>();
  readonly frozen = new Set<number>();
  /** An expression over the current state, moved to the next. */
  readonly toNext = this.graph.substitution(STATE, (leaf) => {
    const variable = variableOf(leaf);
    return this.graph.add({ op: this.frozen.has(variable) ? "var" : "next", variable });
  });
  /** Whether some symbol or name, such as `x.0` beside a variable `x`, must be looked up whole and not part by part. */
  hasWholePaths = false;

  evaluate(expr: Expr, scope: Scope): Entity {
    return this.run({ expr, scope, operands: [] });
  }

  /** Like `evaluate`, for the left of an assignment, where an index with one value selects one element. */
  evaluateTarget(expr: Expr, scope: Scope): Entity {
    if (expr.op !== "index" || expr.args[1].op === "literal") return this.evaluate(expr, scope);
    const [array, position] = expr.args;
    const value = onlyValue(this.integer(this.evaluate(position, scope), position.at, "an index"));
    if (value === undefined) return this.evaluate(expr, scope);
    return this.evaluate({ ...expr, args: [array, { op: "literal", args: [], at: position.at, value }] }, scope);
  }

  force(binding: Binding): Entity {
    return typeof binding.value === "object" ? binding.value : this.run(open(binding));
  }

  /** An instance may share its name with a symbol. Where a value is wanted, the name means the symbol. */
  readonly asValue = (entity: Entity): Entity => {
    if (entity.kind !== "scope") return entity;
    const name = entity.path.slice(entity.path.lastIndexOf(".") + 1);
    return this.symbols.has(name) ? this.constant(name) : entity;
  };

  private run(root: Evaluation): Entity {
    const { graph, source } = this;
    const stack = [root];
    for (;;) {
      const evaluation = stack[stack.length - 1];
      const { expr, scope, operands, binding } = evaluation;
      let result: Entity | Binding | undefined = operands.length === 0 ? this.beforeOperands(expr, scope) : undefined;
      if (!result && operands.length < expr.args.length) {
        stack.push({ expr: expr.args[operands.length], scope, operands: [] });
        continue;
      }
      result ??= this.combine(evaluation);
      if ("expr" in result) {
        if (result.value === "pending") throw this.circular(result, stack);
        if (result.value === undefined) {
          // This evaluation is combined again once the binding has its value.
          stack.push(open(result));
          continue;
        }
        result = result.value;
      }
      source.spend(1, expr.at);
      if (graph.nodes.length > LIMITS.nodes) throw source.tooLarge(expr.at, LIMITS.nodes, "distinct subexpressions");
      stack.pop();
      if (binding?.kind === "define" && result.kind === "term") binding.value = { ...result, variable: undefined };
      else if (binding) binding.value = result;
      if (stack.length === 0) return result;
      if (!binding) stack[stack.length - 1].operands.push(result);
    }
  }

  private beforeOperands(expr: Expr, scope: Scope): Entity | Binding | undefined {
    if (expr.op === "unsupported")
      throw this.source.error(expr.at, `${expr.value} are not supported${UNSUPPORTED_ADVICE[expr.value] ?? ""}`);
    if (expr.op === "temporal")
      throw this.source.error(expr.at, `"${expr.value}" is a temporal operator, which belongs in a SPEC or LTLSPEC`);
    const path = this.hasWholePaths && expr.args.length > 0 ? pathText(expr) : undefined;
    if (path === undefined) return undefined;
    return this.symbols.has(path) ? this.constant(path) : scope.members.get(path);
  }

  private combine({ expr, scope, operands }: Evaluation): Entity | Binding {
    if (expr.op === "literal") return this.constant(expr.value);
    if (expr.op === "self") return scope;
    if (expr.op === "name") return this.lookUp(expr.value, scope, expr.at);
    if (expr.op === "member") return this.member(operands[0], expr.value, expr);
    if (expr.op === "index") return this.index(operands[0], operands[1], expr);
    if (expr.op === "next") return this.next(operands[0], expr.at);
    return operate(this, expr as Operation, operands.map(this.asValue));
  }

  private lookUp(name: string, scope: Scope, at: number): Entity | Binding {
    const { source } = this;
    const member = scope.members.get(name);
    if (!this.symbols.has(name)) {
      if (member) return member;
      throw source.error(at, `"${name}" is not declared${this.advice(name, scope)}`);
    }
    if (!member) return this.constant(name);
    if (member.kind === "scope" || member.kind === "parameter") return member;
    throw source.error(at, `"${name}" is ambiguous: it is declared here and is also a value of an enumeration`);
  }

  private advice(name: string, scope: Scope): string {
    if (name === "running") return "; only a process has it";
    if (name.includes("-") && scope.members.has(name.split("-")[0])) {
      return '; a hyphen is part of a name, so put spaces around "-"';
    }
    return suggestion(name, [...scope.members.keys(), ...this.symbols, "TRUE", "FALSE"]);
  }

  private member(owner: Entity, key: string, expr: Expr): Entity | Binding {
    const member = owner.kind === "scope" ? owner.members.get(key) : undefined;
    if (member) return member;
    const what = `: "${pathText(expr.args[0]) ?? "it"}" is ${describe(owner)}`;
    const advice = owner.kind === "scope" ? suggestion(key, owner.members.keys()) : what;
    throw this.source.error(expr.at, `"${pathText(expr) ?? key}" is not declared${advice}`);
  }

  private index(owner: Entity, position: Entity, expr: Expr): Entity | Binding {
    const index = this.integer(position, expr.args[1].at, "an index");
    if (owner.kind === "array") return element(this, owner, index, expr.args[1].at);
    const fixed = this.graph.constantOf(index.id);
    if (owner.kind === "scope" && fixed !== undefined) return this.member(owner, `[${fixed}]`, expr);
    throw this.source.error(expr.at, `type error: only an array can be indexed, but this is ${describe(owner)}`);
  }

  private next(entity: Entity, at: number): Entity {
    if (entity.kind === "array") return elementwise(this, [entity], at, ([inner]) => this.next(inner, at));
    const value = this.valueOrSet(entity, at, '"next"');
    if (this.graph.has(value.id, NEXT)) throw this.source.error(at, "next() cannot stand inside next()");
    if (this.graph.has(value.id, INPUT | RUNNING)) throw this.source.error(at, "an input has no next value");
    return { ...value, id: this.toNext(value.id), variable: undefined };
  }

  private circular(binding: Binding, stack: readonly Evaluation[]): ModelError {
    const open = stack.flatMap((evaluation) => evaluation.binding ?? []);
    const names = open.slice(open.indexOf(binding)).map(({ name }) => name);
    return this.source.error(stack[stack.length - 1].expr.at, `circular definition: ${cycleText(names)}`);
  }
}

function open(binding: Binding): Evaluation {
  binding.value = "pending";
  return { expr: binding.expr, scope: binding.scope, operands: [], binding };
}

/** `a -> b -> a`, with the middle of a long cycle left out. */
export function cycleText(names: readonly string[]): string {
  return [...(names.length > 8 ? [...names.slice(0, 4), "…", ...names.slice(-3)] : names), names[0]].join(" -> ");
}
