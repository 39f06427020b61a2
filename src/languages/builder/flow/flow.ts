// Follows values through a function and the helpers that it calls, in every order at once, until nothing new is found.
import type { AnyNode, Identifier } from "acorn";
import { Outside } from "./outside";
import { childrenOf, isFunction, keyOf } from "./syntax";
import { Answer, Closure, Frame, Holder, isExpression, Made, madeOnce, only, remember, union } from "./values";
import type { HolderKind, Spot, Value, Values } from "./values";

/** A place where JavaScript itself looks at values, and all that its operands may be. */
export interface Inspection extends Spot {
  readonly operator: string;
  /** The operand, or the first of two. */
  readonly subject: AnyNode;
  readonly operands: readonly Values[];
  readonly answer: Answer;
}

/** The variables and objects of the function being followed, and what has been noticed in it. */
export abstract class Flow {
  readonly inspections = new Map<AnyNode, Map<AnyNode, Inspection>>();
  /** The calls of the builder and of expressions' methods, each with the method's name. */
  readonly modelCalls = new Map<AnyNode, string>();
  readonly expressions: Made[] = [];
  readonly outside: Outside;
  protected changed = false;

  constructor(mostFunctions: number) {
    this.outside = new Outside(mostFunctions, (spot) => this.classAt(spot));
  }

  abstract evaluate(node: AnyNode, frame: Frame): Values;

  /** Calls each function among `callee` from `spot`. `self` is its `this`. */
  abstract invoke(callee: Values, args: readonly Values[], spot: Spot, self?: Values, definesProcess?: boolean): Values;

  add(target: Values, values: Iterable<Value>): Values {
    const size = target.size;
    for (const value of values) target.add(value);
    this.changed ||= target.size > size;
    return target;
  }

  inspect({ node, frame }: Spot, operator: string, subject: AnyNode, ...operands: Values[]): Values {
    const inspection = remember(
      remember(this.inspections, node, () => new Map<AnyNode, Inspection>()),
      subject,
      () => ({ node, frame, operator, subject, operands: operands.map(() => only()), answer: new Answer() }),
    );
    operands.forEach((values, at) => this.add(inspection.operands[at], values));
    return only("plain", inspection.answer);
  }

  expression(spot: Spot, isCalculation: boolean): Made {
    return madeOnce(spot, Made, () => this.expressions[this.expressions.push(new Made(isCalculation)) - 1]);
  }

  /** The object that a node makes. `role` tells apart several of them. */
  holder(spot: Spot, kind: HolderKind, contents: Iterable<Value> = [], role: unknown = kind): Holder {
    const holder = madeOnce(spot, role, () => new Holder(kind, spot.node));
    this.add(holder.rest, contents);
    return holder;
  }

  define(holder: Holder, key: string | undefined, values: Values): void {
    if (key !== undefined) holder.keys.add(key);
    this.add(key === undefined ? holder.rest : holder.field(key), values);
  }

  /** A list of `[key, value]`. */
  entries(spot: Spot, values: Values): Holder {
    const pair = this.holder(spot, "list", [], "pair");
    [only("unknown"), values].forEach((part, at) => this.define(pair, String(at), part));
    return pair;
  }

  /** What iterating over them gives. */
  elements(values: Values, spot: Spot): Values {
    const each = (value: Value): Iterable<Value> => {
      if (!(value instanceof Holder))
        return value === "names" || value === "given" || value === "plain" ? [value] : unknownFor(value);
      return value.kind === "map" ? [this.entries(spot, value.contents())] : value.contents();
    };
    return union(...[...values].map(each));
  }

  /** A member. `miss` is what an index into one of JavaScript's own lists may do. */
  read(values: Values, key: string | undefined, miss: Value = "element"): Values {
    const each = (value: Value): Iterable<Value> => {
      if (key === "length" || key === "size")
        return value instanceof Holder && value.keys.has(key) ? value.field(key) : ["plain"];
      if (value === "builder" || value === "plain" || (key === "kind" && isExpression(value))) return ["plain"];
      if (!(value instanceof Holder))
        return value === "names" || value === "operators" || value === "given" || value === "foreign"
          ? [value]
          : unknownFor(value);
      if (value.kind === "variables") return union(value.rest, key === "0" ? [] : ["element"]);
      const field = key === undefined ? value.contents() : value.field(key);
      if (value.kind === "instance") return union(field, value.rest, ["given"]);
      if (key !== undefined && value.keys.has(key)) return value.outer ? field : union(field, value.rest);
      if (value.kind === "list") return union(value.contents(), [miss]);
      return union(field, value.rest, [key === undefined || value.rest.size > 0 ? "lookup" : "absent"]);
    };
    return union(...[...values].map(each));
  }

  /** Notes that the values, and all that they hold, may end up in the model. With `surely`, they do. */
  use(values: Iterable<Value>, surely = false, except?: Value): void {
    const reached = new Set(values);
    for (const value of reached) {
      if (value instanceof Made && value !== except) value.isUsed = true;
      if (value instanceof Answer && surely) value.reachesModel = true;
      if (value instanceof Holder) for (const inner of value.contents()) reached.add(inner);
    }
  }

  protected variable(id: Identifier, frame: Frame): Values {
    const declaration = frame.syntax.declarationOf(id);
    const owner = declaration && frame.syntax.ownerOf(declaration);
    let home = frame;
    while (home.closure && home.closure.node !== owner) home = home.closure.frame;
    return remember(home.variables, declaration ?? id.name, () =>
      declaration ? only() : this.outside.variable(frame.syntax, id.name),
    );
  }

  protected closureAt({ node, frame }: Spot): Closure | undefined {
    return isFunction(node) ? madeOnce({ node, frame }, Closure, () => new Closure(node, frame)) : undefined;
  }

  /** A class's methods and fields serve as those of each instance. */
  protected classAt(spot: Spot): Holder {
    const holder = this.holder(spot, "class", "superClass" in spot.node && spot.node.superClass ? ["unknown"] : []);
    for (const member of childrenOf(childrenOf(spot.node).at(-1)!)) {
      const isGetter = "kind" in member && member.kind === "get";
      const value = "value" in member && (member.value as AnyNode | null);
      if (value)
        this.define(holder, isGetter ? `get ${keyOf(member)}` : keyOf(member), this.evaluate(value, spot.frame));
    }
    return holder;
  }
}

/** Nothing comes of looking inside what is absent. Of anything else, nothing is known. */
function unknownFor(value: Value): Value[] {
  return typeof value === "string" && value !== "unknown" && value !== "foreign"
    ? []
    : value instanceof Answer
      ? []
      : ["unknown"];
}
