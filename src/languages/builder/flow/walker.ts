// Follows values through a function and the helpers that it calls, in every order at once, until nothing new is found.
import type { AnyNode, Identifier, MemberExpression } from "acorn";
import { remembered } from "../../../support/remembered";
import { evaluateCall } from "./calls";
import { Outside } from "./outside";
import { alwaysReturns, childrenOf, closest, declarationOf, isAssignedFirst, isFunction, keyOf } from "./syntax";
import { parentOf, sourceAt, textOf } from "./syntax";
import { Closure, elementsOf, Holder, Inspection, isExpression, isList, Made, memberOf, only } from "./values";
import { present, union, type Value, type Values } from "./values";

const MOST_PASSES = 16;

export class Walker {
  readonly outside = new Outside();
  /** The calls of the builder and of expressions' methods, each with the method's name. */
  readonly modelCalls = new Map<AnyNode | undefined, string>();
  /** The functions that are called. */
  readonly called = new Map<AnyNode | undefined, Closure>();
  /** What each node makes, by its role there, so that going over it again makes nothing new. */
  private readonly made = new Map<AnyNode, Map<unknown, Value>>();
  private readonly variables = new Map<AnyNode, Values>();
  /** By the function around which they stand. What is stored in them outlives it. */
  readonly outerVariables = new Map<AnyNode, Map<string, Values>>();
  private changed = true;

  /** Follows a call of the function. False if it was too much to follow to the end. */
  follow(root: Closure, args: readonly Values[]): boolean {
    this.invoke(only(root), args);
    for (let pass = 0; pass < MOST_PASSES && this.changed; pass++) {
      this.changed = false;
      this.called.forEach((closure) => this.run(closure));
    }
    this.use(union(root.result, ...[...this.outerVariables.values()].flatMap((names) => [...names.values()])));
    return !this.changed;
  }

  everythingMade(): Value[] {
    return [...this.made.values()].flatMap((byRole) => [...byRole.values()]);
  }

  /** Calls each function among `callee`. */
  invoke(callee: Values, args: readonly Values[], caller?: AnyNode): Values {
    const results = [...present(callee)].map((closure) => {
      if (!(closure instanceof Closure)) return only("unknown");
      const { node } = closure;
      node.params.forEach((param, at) => {
        const rest = param.type === "RestElement" && this.list(param, union(...args.slice(at)));
        this.assign(param, rest || (args[at] ?? only("absent")));
      });
      if (!this.called.has(node)) this.run(Object.assign(closure, { caller }));
      if (!("async" in node && (node.async || node.generator))) return closure.result;
      this.use(closure.result);
      return only("unknown");
    });
    return union(...results);
  }

  add(target: Values, values: Iterable<Value>): Values {
    const size = target.size;
    for (const value of values) target.add(value);
    this.changed ||= target.size > size;
    return target;
  }

  once<T extends Value>(node: AnyNode, role: unknown, make: () => T): T {
    const byRole = remembered(this.made, node, () => new Map<unknown, Value>());
    return remembered(byRole, role, make) as T;
  }

  /** The list that a node makes. */
  list(node: AnyNode, contents: Iterable<Value>, kind: Holder["kind"] = "list"): Values {
    const holder = this.once(node, kind, () => new Holder(kind));
    this.add(holder.rest, contents);
    return only(holder);
  }

  inspect(node: AnyNode, operator: string, subject: AnyNode, ...operands: Values[]): Values {
    const inspection = this.once(node, subject, () => new Inspection(node, operator, subject));
    operands.forEach((values, at) => this.add(inspection.operands[at], values));
    return only("plain", inspection);
  }

  /** Notes that the values, and all that they hold, may end up in the model. With `surely`, they do. */
  use(values: Iterable<Value>, surely = false): void {
    const reached = new Set(values);
    for (const value of reached) {
      if (value instanceof Made) value.isUsed = true;
      if (value instanceof Inspection && surely) value.reachesModel = true;
      if (value instanceof Holder) for (const inner of value.contents()) reached.add(inner);
    }
  }

  /** JavaScript asks whether the subject is truthy, and so the same of the last operand of an `&&` or `||` there. */
  test(node: AnyNode, operator: string, subject: AnyNode, values = this.evaluate(subject)): Values {
    const last = isFunction(subject) ? subject.body : subject;
    if (last.type === "LogicalExpression" && last.operator !== "??") this.test(last, last.operator, last.right);
    return this.inspect(node, operator, subject, values);
  }

  evaluate(node: AnyNode | null | undefined): Values {
    if (!node) return only("absent");
    switch (node.type) {
      case "Identifier":
        return node.name === "undefined" ? only("absent") : this.variable(node);
      case "Literal":
        return only(node.value === null ? "absent" : "plain");
      case "ArrayExpression":
        return only(this.array(node, node.elements));
      case "ObjectExpression":
        return only(this.record(node, node.properties));
      case "ArrowFunctionExpression":
      case "FunctionExpression":
      case "FunctionDeclaration":
      case "ClassExpression":
      case "ClassDeclaration": {
        // A class stands for its instances, whose fields are not followed.
        const made = isFunction(node)
          ? this.once(node, Closure, () => new Closure(node))
          : this.record(node, node.body.body);
        return node.type.endsWith("Declaration") ? this.assign(node.id!, only(made)) : only(made);
      }
      case "MemberExpression":
        return this.member(node);
      case "CallExpression":
      case "NewExpression":
        return evaluateCall(this, node);
      case "ChainExpression":
        return union(this.evaluate(node.expression), ["absent"]);
      case "SequenceExpression":
        return node.expressions.map((part) => this.evaluate(part)).at(-1)!;
      case "UnaryExpression":
        if (node.operator === "!") return this.test(node, "!", node.argument);
        this.evaluate(node.argument);
        return only(node.operator === "void" ? "absent" : "plain");
      case "BinaryExpression":
      case "LogicalExpression":
        return this.binary(node, node.operator);
      case "AssignmentExpression": {
        const operator = node.operator.slice(0, -1);
        return this.assign(node.left, operator ? this.binary(node, operator) : this.evaluate(node.right));
      }
      case "ConditionalExpression":
        this.test(node, "?:", node.test);
        return union(this.evaluate(node.consequent), this.evaluate(node.alternate));
      case "VariableDeclarator": {
        const isSetLater = !node.init && isAssignedFirst(textOf(node), parentOf(parentOf(node))!, node.end);
        return isSetLater ? only() : this.assign(node.id, this.evaluate(node.init));
      }
      case "ReturnStatement":
        return this.add(this.called.get(closest(node, isFunction))!.result, this.evaluate(node.argument));
      case "ForInStatement":
      case "ForOfStatement": {
        const each = elementsOf(this.evaluate(node.right));
        const target = node.left.type === "VariableDeclaration" ? node.left.declarations[0].id : node.left;
        this.assign(target, node.type === "ForOfStatement" ? each : only("plain"));
        return this.evaluate(node.body);
      }
      case "CatchClause":
        if (node.param) this.assign(node.param, only("unknown"));
        return this.evaluate(node.body);
    }
    const tested =
      node.type === "SwitchStatement" ? node.discriminant : node.type !== "SwitchCase" && "test" in node && node.test;
    for (const child of childrenOf(node)) {
      if (child === tested) this.test(node, node.type.replace(/Do|Statement/g, "").toLowerCase(), child);
      else if (/^(Yield|Await)Expression$/.test(node.type)) this.use(this.evaluate(child));
      else this.evaluate(child);
    }
    return only(node.type === "TemplateLiteral" || node.type === "UpdateExpression" ? "plain" : "unknown");
  }

  private run(closure: Closure): void {
    const { body } = closure.node;
    this.called.set(closure.node, closure);
    const value = this.evaluate(body);
    this.add(closure.result, body.type !== "BlockStatement" ? value : alwaysReturns(body) ? [] : ["absent"]);
  }

  private variable(id: Identifier): Values {
    const declaration = declarationOf(id);
    if (declaration) return remembered(this.variables, declaration, only);
    const root = closest(id, (outer) => !parentOf(outer))!;
    const names = remembered(this.outerVariables, root, () => new Map<string, Values>());
    return remembered(names, id.name, () => {
      const found = sourceAt(id).lookUp(id.name);
      if (found?.value === undefined && isFunction(root) && isAssignedFirst(id.name, root.body)) return only();
      return found && !found.isGlobal ? only(this.outside.adopt(found.value), "given") : only("unknown");
    });
  }

  private binary(node: AnyNode & Record<"left" | "right", AnyNode>, operator: string): Values {
    const [left, right] = [this.evaluate(node.left), this.evaluate(node.right)];
    if (operator === "??") return union(present(left), right);
    const answer = this.inspect(node, operator, node.left, left, right);
    if (operator !== "&&") return operator === "||" ? union(present(left), right) : answer;
    this.test(node, operator, node.left, left);
    const falsy = [...left].filter((value) => typeof value === "string" && !isExpression(value));
    return union(falsy, right);
  }

  private member(node: MemberExpression): Values {
    const { property } = node;
    const [object, index] = [this.evaluate(node.object), node.computed && this.evaluate(property)];
    if (index && [...object].some(isList)) this.inspect(node, "[]", property, index);
    // A neighbour, as in `forks[i + 1]`, is expected to be missing at the end.
    const isNeighbour = property.type === "BinaryExpression" && /^[+-]$/.test(property.operator);
    return memberOf(object, keyOf(node), isNeighbour ? "absent" : "lookedUp");
  }

  private array(node: AnyNode, items: readonly (AnyNode | null)[]): Holder {
    const holder = this.once(node, "list", () => new Holder("list"));
    const isInPlace = items.every((item) => item?.type !== "SpreadElement");
    for (const [at, item] of items.entries()) {
      const values = item?.type === "SpreadElement" ? elementsOf(this.evaluate(item.argument)) : this.evaluate(item);
      // The next row of a table may well leave out what this one has.
      const isRow = item?.type === "ObjectExpression" || item?.type === "ArrayExpression";
      this.add(isInPlace ? holder.field(String(at), true) : holder.rest, isRow ? union(values, ["given"]) : values);
    }
    return holder;
  }

  private record(node: AnyNode, members: readonly AnyNode[]): Holder {
    const holder = this.once(node, "record", () => new Holder("record"));
    const define = (key: string | undefined, values: Values): Values =>
      this.add(key === undefined ? holder.rest : holder.field(key, true), values);
    for (const member of members) {
      if (member.type !== "SpreadElement") {
        const values = this.evaluate("value" in member ? (member.value as AnyNode | null) : undefined);
        define(keyOf(member), "kind" in member && member.kind === "get" ? this.invoke(values, [], node) : values);
        continue;
      }
      const spread = this.evaluate(member.argument);
      for (const source of present(spread)) {
        const isKnown = source instanceof Holder && !source.outer;
        define(undefined, isKnown ? source.rest : source === "plain" ? only() : only("unknown"));
        if (isKnown) for (const key of source.fields.keys()) define(key, memberOf(spread, key));
      }
    }
    return holder;
  }

  private assign(target: AnyNode | null, values: Values): Values {
    if (target?.type === "Identifier") this.add(this.variable(target), values);
    if (target?.type === "RestElement") this.assign(target.argument, values);
    if (target?.type === "AssignmentPattern")
      this.assign(target.left, union(present(values), this.evaluate(target.right), ["given"]));
    for (const [at, item] of target?.type === "ArrayPattern" ? target.elements.entries() : [])
      this.assign(item, item?.type === "RestElement" ? this.list(item, elementsOf(values)) : memberOf(values, `${at}`));
    for (const part of target?.type === "ObjectPattern" ? target.properties : []) {
      if (part.type === "RestElement") this.assign(part, values);
      else this.assign(part.value, memberOf(values, keyOf(part)));
    }
    if (target?.type !== "MemberExpression") return values;
    const key = keyOf(target);
    for (const object of this.evaluate(target.object)) {
      if (!(object instanceof Holder)) this.use(values);
      else if (object.kind === "variables") this.inspect(target, "=", target, object.rest);
      else this.add(key === undefined ? object.rest : object.field(key), values);
    }
    return values;
  }
}
