import { didYouMean } from "../../support/suggest";
import type { ExprId, Model } from "../../model/types";
import { Trait, Typing } from "../../model/typing";
import { fail, type Draft } from "./draft";
import { Expr } from "./expr";
import { ANY_INTEGER, BOOLEAN, type Shape } from "./shape";
import { arrayOf, VariableExpr } from "./variables";

/** Finds a finished model's variables and definitions by name, whole (`["p1.l"]`) or part by part (`.p1.l`). */
export class Lookup {
  private readonly variables: ReadonlyMap<string, number>;
  private readonly definitions: ReadonlyMap<string, ExprId>;
  /** What comes before a dot or a bracket in some name. */
  private readonly prefixes = new Set<string>();
  private typing: Typing | undefined;

  constructor(
    private readonly model: Model,
    private readonly draft: Draft,
    private readonly where: string,
  ) {
    this.variables = new Map(model.variables.map(({ name }, variable) => [name, variable]));
    this.definitions = new Map(model.definitions?.map(({ name, value }) => [name, value]));
    for (const name of this.names()) {
      for (const { index } of name.matchAll(/[.[]/g)) this.prefixes.add(name.slice(0, index));
    }
  }

  /** The object whose properties are the names that start with `prefix`. */
  under(prefix: string): object {
    const get = (_: object, key: string | symbol): unknown => {
      if (typeof key === "symbol") return undefined;
      if (prefix === "") return this.find(key);
      const name = /^-?\d+$/.test(key) ? `${prefix}[${key}]` : `${prefix}.${key}`;
      return (key === "at" && this.array(prefix)?.elements.at) || this.find(name);
    };
    return new Proxy({}, { get });
  }

  private names(): string[] {
    return [...this.variables.keys(), ...this.definitions.keys()];
  }

  private find(name: string): unknown {
    const variable = this.variables.get(name);
    if (variable !== undefined) return new VariableExpr(this.draft, variable);
    const defined = this.definitions.get(name);
    if (defined !== undefined) return this.definition(name, defined);
    if (this.prefixes.has(name)) {
      const array = this.array(name);
      return array?.first === 0 ? array.elements : this.under(name);
    }
    if (this.model.inputs.some((input) => input.name === name)) {
      fail(this.where, `${name} is an input, which is no part of a state.`);
    }
    const advice = didYouMean(name, [...this.names(), ...this.prefixes]);
    fail(this.where, `the model has no variable or definition ${name}.${advice}`);
  }

  /** The variables `name[k]`, if their indices have no gaps. */
  private array(name: string): { first: number; elements: readonly VariableExpr[] } | undefined {
    const found = [...this.variables]
      .filter(([full]) => full.startsWith(name) && /^\[-?\d+\]$/.test(full.slice(name.length)))
      .map(([full, variable]) => ({ index: Number(full.slice(name.length + 1, -1)), variable }))
      .sort((a, b) => a.index - b.index);
    if (found.length === 0 || found.some(({ index }, at) => index !== found[0].index + at)) return undefined;
    const elements = found.map(({ variable }) => new VariableExpr(this.draft, variable));
    return { first: found[0].index, elements: arrayOf(name, elements, found[0].index) };
  }

  private definition(name: string, id: ExprId): Expr {
    const traits = (this.typing ??= new Typing(this.model)).traits[id];
    if (traits & Trait.readsStep)
      fail(this.where, `${name} reads an input or the next state, which an invariant cannot.`);
    const expr = new Expr(id, [], this.shapeOf(traits));
    expr.origin = this.draft;
    expr.isChoice = (traits & Trait.set) !== 0;
    return expr;
  }

  private shapeOf(traits: number): Shape {
    if (!(traits & Trait.symbol)) return traits & Trait.integer ? ANY_INTEGER : BOOLEAN;
    const values = [
      ...this.model.variables.flatMap(({ domain }) => (domain.kind === "enum" ? domain.values : [])),
      ...this.model.expressions.flatMap((node) => (node.op === "const" ? [node.value] : [])),
    ];
    const symbols = new Set(values.filter((value) => typeof value === "string"));
    return { ...(traits & Trait.integer ? ANY_INTEGER : BOOLEAN), kind: "enum", symbols };
  }
}
