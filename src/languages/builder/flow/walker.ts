import type { AnyNode, ArrayExpression, AssignmentExpression, MemberExpression, ObjectExpression } from "acorn";
import { evaluateCall } from "./calls";
import { alwaysReturns, isAssignedFirst, isTested } from "./control";
import { Flow } from "./flow";
import { childrenOf, keyOf } from "./syntax";
import { Closure, Frame, Holder, isDoubt, isExpression, madeOnce, only, present, union } from "./values";
import type { Spot, Values } from "./values";

const MOST_PASSES = 12;
const MOST_VISITS = 100_000;

/** JavaScript's statements and operators, on sets of values. */
export class Walker extends Flow {
  /** The text of each function that has been followed. */
  readonly followed = new Set<string>();
  private visits = 0;

  /** Follows a call of the function. False if it was too much to follow to the end. */
  follow(closure: Closure, args: readonly Values[]): boolean {
    for (let pass = 0; pass < MOST_PASSES && this.visits < MOST_VISITS; pass++) {
      this.changed = false;
      try {
        this.use(union(this.invoke(only(closure), args, closure), ...this.outside.stores));
      } catch (error) {
        // The source is nested too deeply for the stack, or reads an import that is not initialised yet.
        if (error instanceof RangeError || error instanceof ReferenceError) return false;
        throw error;
      }
      if (!this.changed) return this.visits < MOST_VISITS;
    }
    return false;
  }

  invoke(callee: Values, args: readonly Values[], spot: Spot, self = only(), definesProcess = false): Values {
    const results = [...callee].map((closure) => {
      if (!(closure instanceof Closure)) return closure === "absent" || isDoubt(closure) ? [] : only("unknown");
      let running: Frame | undefined = spot.frame;
      while (running && running.closure?.node !== closure.node) running = running.caller?.frame;
      const frame = running ?? madeOnce(spot, closure, () => new Frame(closure.frame.syntax, closure, spot));
      frame.definesProcess ||= definesProcess;
      this.add(frame.self, self);
      const { params, body, generator, async } = closure.node;
      params.forEach((param, at) => {
        const rest = (): Values => only(this.holder({ node: param, frame }, "list", union(...args.slice(at))));
        this.assign(param, param.type === "RestElement" ? rest() : (args[at] ?? only("absent")), frame);
      });
      if (!running) {
        this.followed.add(frame.syntax.textOf(closure.node));
        const value = this.evaluate(body, frame);
        this.add(frame.result, body.type !== "BlockStatement" ? value : alwaysReturns(body) ? [] : ["absent"]);
      }
      if (!generator && !async) return frame.result;
      this.use(frame.result);
      return only("unknown");
    });
    return union(...results);
  }

  evaluate(node: AnyNode, frame: Frame): Values {
    if (++this.visits > MOST_VISITS) return only();
    const spot = { node, frame };
    const value = (inner: AnyNode | null | undefined): Values => (inner ? this.evaluate(inner, frame) : only("absent"));
    const test = (operator: string, subject: AnyNode): Values => this.inspect(spot, operator, subject, value(subject));
    switch (node.type) {
      case "Identifier":
        return node.name === "undefined" ? only("absent") : this.variable(node, frame);
      case "Literal":
        return only(node.value === null ? "absent" : "plain");
      case "ThisExpression": {
        let home = frame;
        while (home.closure?.node.type === "ArrowFunctionExpression") home = home.closure.frame;
        return home.self;
      }
      case "ArrayExpression":
        return only(this.list({ node, frame }));
      case "ObjectExpression":
        return only(this.record({ node, frame }));
      case "ArrowFunctionExpression":
      case "FunctionExpression":
        return only(this.closureAt(spot)!);
      case "ClassExpression":
        return only(this.classAt(spot));
      case "FunctionDeclaration":
      case "ClassDeclaration":
        return this.assign(node.id!, only(this.closureAt(spot) ?? this.classAt(spot)), frame);
      case "MemberExpression":
        return this.member({ node, frame });
      case "CallExpression":
      case "NewExpression":
        return evaluateCall(this, { node, frame });
      case "ChainExpression":
        return value(node.expression);
      case "SequenceExpression":
        return node.expressions.map(value).at(-1)!;
      case "UnaryExpression":
        if (node.operator === "!") return test("!", node.argument);
        value(node.argument);
        return only(node.operator === "void" ? "absent" : "plain");
      case "BinaryExpression":
        return this.inspect(spot, node.operator, node.left, value(node.left), value(node.right));
      case "LogicalExpression":
        return this.logical(spot, node.operator, node.left, node.right);
      case "AssignmentExpression":
        return this.assignment({ node, frame });
      case "ConditionalExpression":
        test("?:", node.test);
        return union(value(node.consequent), value(node.alternate));
      case "VariableDeclarator": {
        const isSetLater =
          !node.init &&
          isAssignedFirst(
            frame.syntax.textOf(node),
            frame.syntax.parentOf(frame.syntax.parentOf(node))!,
            node.end,
            frame.syntax,
          );
        return isSetLater ? only() : this.assign(node.id, value(node.init), frame);
      }
      case "ReturnStatement":
        return this.add(frame.result, value(node.argument));
      case "ForInStatement":
      case "ForOfStatement": {
        const each = this.elements(value(node.right), spot);
        const target = node.left.type === "VariableDeclaration" ? node.left.declarations[0].id : node.left;
        this.assign(target, node.type === "ForOfStatement" ? each : only("plain"), frame);
        return value(node.body);
      }
      case "CatchClause":
        if (node.param) this.assign(node.param, only("unknown"), frame);
        return value(node.body);
      case "LabeledStatement":
        return value(node.body);
      case "BreakStatement":
      case "ContinueStatement":
      case "MetaProperty":
        return only("unknown");
    }
    const tested =
      node.type === "SwitchStatement" ? node.discriminant : node.type !== "SwitchCase" && "test" in node && node.test;
    for (const child of childrenOf(node)) {
      if (child === tested) test(node.type.replace(/Do|Statement/g, "").toLowerCase(), child);
      else if (/^(Yield|Await)Expression$/.test(node.type)) this.use(value(child));
      else value(child);
    }
    return only(node.type === "TemplateLiteral" || node.type === "UpdateExpression" ? "plain" : "unknown");
  }

  private logical(spot: Spot, operator: string, left: AnyNode, right: AnyNode): Values {
    const [first, second] = [left, right].map((operand) => this.evaluate(operand, spot.frame));
    if (operator !== "??") this.inspect(spot, operator, left, first, second);
    if (operator !== "??" && isTested(spot.node, spot.frame.syntax))
      this.inspect(spot, operator, right, second, only());
    if (operator !== "&&") return union(present(first), second);
    return union(
      [...first].filter((value) => typeof value === "string" && !isExpression(value)),
      second,
    );
  }

  private assignment({ node, frame }: Spot<AssignmentExpression>): Values {
    const { left, right } = node;
    const operator = node.operator.slice(0, -1);
    if (operator === "") return this.assign(left, this.evaluate(right, frame), frame);
    if (/^(&&|\|\||\?\?)$/.test(operator))
      return this.assign(left, this.logical({ node, frame }, operator, left, right), frame);
    const operands = [left, right].map((operand) => this.evaluate(operand, frame));
    return this.assign(left, this.inspect({ node, frame }, operator, left, ...operands), frame);
  }

  private member(spot: Spot<MemberExpression>): Values {
    const { node, frame } = spot;
    const object = this.evaluate(node.object, frame);
    if (node.computed && [...object].some((value) => value instanceof Holder && /list|variables/.test(value.kind))) {
      this.inspect(spot, "[]", node.property, this.evaluate(node.property, frame));
    } else if (node.computed) this.evaluate(node.property, frame);
    // A neighbour, as in `forks[i + 1]`, is expected to be missing at the end.
    const isNeighbour = node.property.type === "BinaryExpression" && /^[+-]$/.test(node.property.operator);
    const found = this.read(object, keyOf(node), isNeighbour ? "absent" : "element");
    const isOptional = /\?\./.test(frame.syntax.textOf(node));
    return isOptional ? union(found, ["lookup"]) : found;
  }

  private list(spot: Spot<ArrayExpression>): Holder {
    const holder = this.holder(spot, "list");
    let isInPlace = true;
    for (const [at, item] of spot.node.elements.entries()) {
      isInPlace &&= item?.type !== "SpreadElement";
      const values = item
        ? this.evaluate(item.type === "SpreadElement" ? item.argument : item, spot.frame)
        : only("absent");
      // The next row of a table may well leave out what this one has.
      const isRow = item?.type === "ObjectExpression" || item?.type === "ArrayExpression";
      const added =
        item?.type === "SpreadElement" ? this.elements(values, spot) : union(values, isRow ? ["given"] : []);
      this.define(holder, isInPlace ? String(at) : undefined, added);
    }
    return holder;
  }

  private record(spot: Spot<ObjectExpression>): Holder {
    const holder = this.holder(spot, "record");
    for (const property of spot.node.properties) {
      const values = this.evaluate(property.type === "Property" ? property.value : property.argument, spot.frame);
      if (property.type === "Property") {
        const isGetter = property.kind === "get";
        this.define(holder, keyOf(property), isGetter ? this.invoke(values, [], spot, only(holder)) : values);
        continue;
      }
      for (const spread of present(values)) {
        const isKnown = spread instanceof Holder && !spread.outer;
        this.add(holder.rest, isKnown ? spread.rest : spread === "plain" ? [] : ["unknown"]);
        if (isKnown) for (const key of spread.fields.keys()) this.define(holder, key, this.read(values, key));
      }
    }
    return holder;
  }

  private assign(target: AnyNode, values: Values, frame: Frame): Values {
    const spot = { node: target, frame };
    if (target.type === "Identifier") this.add(this.variable(target, frame), values);
    else if (target.type === "RestElement") this.assign(target.argument, values, frame);
    else if (target.type === "AssignmentPattern") {
      this.assign(target.left, union(present(values), this.evaluate(target.right, frame), ["given"]), frame);
    } else if (target.type === "ArrayPattern") {
      const rest = (): Values => only(this.holder(spot, "list", this.elements(values, spot)));
      target.elements.forEach(
        (item, at) =>
          item && this.assign(item, item.type === "RestElement" ? rest() : this.read(values, String(at)), frame),
      );
    } else if (target.type === "ObjectPattern") {
      for (const part of target.properties) {
        if (part.type === "RestElement") this.assign(part, values, frame);
        else this.assign(part.value, this.read(values, keyOf(part)), frame);
      }
    } else if (target.type === "MemberExpression") this.store({ node: target, frame }, values);
    return values;
  }

  private store(spot: Spot<MemberExpression>, values: Values): void {
    const { syntax } = spot.frame;
    const key = keyOf(spot.node);
    const blockOf = (node: AnyNode): unknown =>
      syntax.closest(node, ({ type }) => /(?<!Expression)Statement$/.test(type));
    for (const object of this.evaluate(spot.node.object, spot.frame)) {
      if (!(object instanceof Holder)) this.use(values);
      else if (object.kind === "variables") this.inspect(spot, "=", spot.node, object.rest);
      // What is set right after the object is made is always there.
      else if (object.origin && blockOf(object.origin) === blockOf(spot.node)) this.define(object, key, values);
      else this.add(key === undefined ? object.rest : object.field(key), values);
    }
  }
}
