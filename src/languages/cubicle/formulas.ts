// Cubicle's names, operands and formulas, checked for type and turned into terms.
import type { ProtocolTerm } from "../../model/protocol";
import * as t from "../../model/terms";
import type { SourceText } from "../../support/source-text";
import { didYouMean } from "../../support/suggest";
import type { Condition, Formula, Name, Operand } from "./syntax";

/** Predicates that call one another can double a formula at each level. */
const MOST_TERMS = 500_000;
const MOST_CALL_DEPTH = 30;

const CONNECTIVES = { not: t.not, "&&": t.and, "||": t.or, "=>": t.implies, "<=>": t.eq, if: t.ite };

export interface Typed {
  readonly term: ProtocolTerm;
  /** A type's name, or `formula` for what a predicate was given. */
  readonly type: string;
}

export interface Scope {
  readonly names: ReadonlyMap<string, Typed>;
  /** The declaration's parameters, which `forall_other` and `exists_other` leave out. */
  readonly parameters: readonly string[];
  /** In `unsafe`, every quantifier leaves them out, as in Cubicle. */
  readonly apart?: boolean;
}

export class Formulas {
  readonly constructors = new Map<string, Typed>([
    ["True", { term: t.TRUE, type: "bool" }],
    ["False", { term: t.FALSE, type: "bool" }],
  ]);
  readonly variables = new Map<string, { readonly type: string; readonly arity: number; readonly fixed: boolean }>();
  readonly predicates = new Map<string, Condition>();
  /** Where the value of a variable was first compared for order. */
  orderedAt: number | undefined;
  private readonly expanding = new Set<Condition>();
  private names = 0;
  private terms = 0;

  constructor(
    private readonly source: SourceText,
    private readonly size: number | undefined,
  ) {}

  /** Adds names of processes to a scope, each under a name that no other has. */
  bind(names: readonly Name[], scope: Scope): [Scope, string[]] {
    const inner = new Map(scope.names);
    const fresh = names.map(({ text, at }, position) => {
      if (names.findIndex((name) => name.text === text) < position)
        throw this.source.error(at, `${text} is named twice`);
      const name = `${text}.${this.names++}`;
      inner.set(text, { term: t.bound(name), type: "proc" });
      return name;
    });
    return [{ ...scope, names: inner }, fresh];
  }

  operand({ text, at, index = [] }: Operand, scope: Scope): Typed {
    const { source } = this;
    if (text.startsWith("#")) {
      const id = Number(text.slice(1)) - 1;
      if (id < (this.size ?? 0)) return { term: t.constant(id), type: "proc" };
      throw source.error(at, `${text} needs a first line "number_procs N", with N at least ${id + 1}`);
    }
    const variable = this.variables.get(text);
    const found = variable ?? scope.names.get(text) ?? this.constructors.get(text);
    if (!found) {
      const known = [...this.variables.keys(), ...scope.names.keys(), ...this.constructors.keys()];
      throw source.error(at, `${text} is not declared.${didYouMean(text, known)}`);
    }
    const arity = variable?.arity ?? 0;
    const mistake = arity === 0 ? "is not an array" : `takes ${arity} ${arity > 1 ? "indexes" : "index"}`;
    if (index.length !== arity) throw source.error(at, `${text} ${mistake}`);
    if ("term" in found) return found;
    const processes = index.map((process) => this.typed(process, "proc", scope));
    return { term: t.read(text, processes), type: found.type };
  }

  typed(operand: Operand, wanted: string, scope: Scope): ProtocolTerm {
    const { term, type } = this.operand(operand, scope);
    if (type === wanted) return term;
    throw this.source.error(operand.at, `${operand.text} has the type ${type}, but ${wanted} is needed here`);
  }

  formula(formula: Formula, scope: Scope): ProtocolTerm {
    this.terms++;
    if (formula.kind === "truth") return t.constant(formula.value);
    if (formula.kind === "compare") return this.comparison(formula, scope);
    if (formula.kind === "call") return this.call(formula, scope);
    if ("args" in formula) {
      const connect: (...args: ProtocolTerm[]) => ProtocolTerm = CONNECTIVES[formula.kind];
      return connect(...formula.args.map((arg) => this.formula(arg, scope)));
    }
    const [inner, names] = this.bind(formula.names, scope);
    const apart = t.distinct(names, formula.kind.endsWith("other") || scope.apart ? scope.parameters : []);
    const body = this.formula(formula.body, inner);
    return formula.kind.startsWith("forall") ? t.all(names, t.implies(apart, body)) : t.some(names, t.and(apart, body));
  }

  private comparison({ sign, left, right }: Formula & { kind: "compare" }, scope: Scope): ProtocolTerm {
    const { term: a, type } = this.operand(left, scope);
    const b = this.typed(right, type, scope);
    if (sign === "=") return t.eq(a, b);
    if (sign === "<>") return t.not(t.eq(a, b));
    if (type !== "proc")
      throw this.source.error(left.at, `only processes have an order, and ${left.text} is a ${type}`);
    if (a.op === "read" || b.op === "read") this.orderedAt ??= left.at;
    const [low, high] = sign.startsWith("<") ? [a, b] : [b, a];
    return sign.endsWith("=") ? t.le(low, high) : t.lt(low, high);
  }

  private call({ name, args }: Formula & { kind: "call" }, scope: Scope): ProtocolTerm {
    const predicate = this.predicates.get(name.text);
    if (!predicate || predicate.name.at > name.at || this.expanding.has(predicate)) {
      const hint = predicate ? "" : didYouMean(name.text, this.predicates.keys());
      throw this.source.error(name.at, `no predicate ${name.text} is declared above.${hint}`);
    }
    if (this.terms > MOST_TERMS || this.expanding.size > MOST_CALL_DEPTH) {
      throw this.source.error(name.at, "the model is too large once its predicates are expanded");
    }
    const { parameters, body } = predicate;
    if (args.length !== parameters.length) {
      throw this.source.error(name.at, `${name.text} takes ${parameters.length} arguments, not ${args.length}`);
    }
    // A predicate is a macro: it also sees the names around its call.
    const names = new Map(scope.names);
    for (const [position, arg] of args.entries()) {
      const value =
        arg.kind === "operand" ? this.operand(arg, scope) : { term: this.formula(arg, scope), type: "formula" };
      names.set(parameters[position].text, value);
    }
    this.expanding.add(predicate);
    const term = this.formula(body, { ...scope, names });
    this.expanding.delete(predicate);
    return term;
  }
}
