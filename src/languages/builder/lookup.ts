import { once } from "../../support/once";
import { didYouMean } from "../../support/suggest";
import type { ExprId, Model } from "../../model/types";
import { Trait, Typing } from "../../model/typing";
import { fail, type Draft } from "./draft";
import { Expr } from "./expr";
import { ANY_INTEGER, BOOLEAN, type Shape } from "./shape";
import { arrayOf, VariableExpr } from "./variables";

/** A finished model's variables and definitions by name, whole (`["p1.l"]`) or part by part (`.p1.l`). */
export function namesOf(model: Model, draft: Draft, where: string): object {
  const variables = new Map(model.variables.map(({ name }, variable) => [name, variable]));
  const definitions = new Map(model.definitions?.map(({ name, value }) => [name, value]));
  const names = [...variables.keys(), ...definitions.keys()];
  /** What comes before a dot or a bracket in some name. */
  const prefixes = new Set<string>();
  for (const name of names) for (const { index } of name.matchAll(/[.[]/g)) prefixes.add(name.slice(0, index));
  const typing = once(() => new Typing(model));

  /** The object whose properties are the names that start with `prefix`. */
  function under(prefix: string): object {
    const get = (_: object, key: string | symbol): unknown => {
      if (typeof key === "symbol") return undefined;
      if (prefix === "") return find(key);
      const name = /^-?\d+$/.test(key) ? `${prefix}[${key}]` : `${prefix}.${key}`;
      return (key === "at" && array(prefix)?.elements.at) || find(name);
    };
    return new Proxy({}, { get });
  }

  function find(name: string): unknown {
    if (variables.has(name)) return new VariableExpr(draft, variables.get(name)!);
    if (definitions.has(name)) return definition(name, definitions.get(name)!);
    if (prefixes.has(name)) {
      const found = array(name);
      return found?.first === 0 ? found.elements : under(name);
    }
    if (model.inputs.some((input) => input.name === name))
      fail(where, `${name} is an input, which is no part of a state.`);
    fail(where, `the model has no variable or definition ${name}.${didYouMean(name, [...names, ...prefixes])}`);
  }

  /** The variables `name[k]`, if their indices have no gaps. */
  function array(name: string): { first: number; elements: readonly VariableExpr[] } | undefined {
    const found = [...variables]
      .filter(([full]) => full.startsWith(name) && /^\[-?\d+\]$/.test(full.slice(name.length)))
      .map(([full, variable]) => ({ index: Number(full.slice(name.length + 1, -1)), variable }))
      .sort((a, b) => a.index - b.index);
    if (found.length === 0 || found.some(({ index }, at) => index !== found[0].index + at)) return undefined;
    const elements = found.map(({ variable }) => new VariableExpr(draft, variable));
    return { first: found[0].index, elements: arrayOf(name, elements, found[0].index) };
  }

  function definition(name: string, id: ExprId): Expr {
    const traits = typing().traits[id];
    if (traits & Trait.readsStep) fail(where, `${name} reads an input or the next state, which an invariant cannot.`);
    return Object.assign(new Expr(id, [], shapeOf(model, traits)), {
      origin: draft,
      isChoice: (traits & Trait.set) !== 0,
    });
  }

  return under("");
}

function shapeOf({ variables, expressions }: Model, traits: number): Shape {
  const plain = traits & Trait.integer ? ANY_INTEGER : BOOLEAN;
  if (!(traits & Trait.symbol)) return plain;
  const values = [
    ...variables.flatMap(({ domain }) => (domain.kind === "enum" ? domain.values : [])),
    ...expressions.flatMap((node) => (node.op === "const" ? [node.value] : [])),
  ];
  return { ...plain, kind: "enum", symbols: new Set(values.filter((value) => typeof value === "string")) };
}
