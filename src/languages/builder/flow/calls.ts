// What calls do with their arguments: the builder's, an expression's, a collection's, and the user's own.
import type { AnyNode } from "acorn";
import { TESTING } from "./control";
import type { Flow } from "./flow";
import { calleeOf, keyOf, type Call } from "./syntax";
import { Closure, Combinator, Holder, isDoubt, isExpression, only, present, union } from "./values";
import type { Spot, Value, Values } from "./values";

const CONDITIONS = /^(eq|ne|lt|le|gt|ge|implies|and|or|in|not|all|any|atMostOne|constant)$/;
const CALCULATIONS = /^(add|sub|mul|div|mod|neg|abs|count|sum|min|max|ifThenElse)$/;
const REARRANGING = /^(filter|slice|splice|toSpliced|sort|toSorted|reverse|toReversed|values|with|concat|flat)$/;

interface Invocation extends Spot<Call> {
  readonly flow: Flow;
  readonly args: readonly Values[];
}

export function evaluateCall(flow: Flow, spot: Spot<Call>): Values {
  const { node, frame } = spot;
  const callee = calleeOf(node);
  const receiver = callee.type === "MemberExpression" ? flow.evaluate(callee.object, frame) : undefined;
  const call = { ...spot, flow, args: argumentsOf(flow, spot) };
  const root = callee.type === "MemberExpression" ? callee.object : callee;
  const isOuter = root.type === "Identifier" && !frame.syntax.declarationOf(root);
  const standard =
    isOuter && frame.syntax.source.lookUp(root.name)?.isGlobal && standardCall(call, frame.syntax.textOf(callee));
  if (standard) return standard;
  if (!receiver) return callEach(call, flow.evaluate(callee, frame));
  const name = keyOf(callee);
  const doubts = receiver.has("given") ? only("given") : only();
  const results = [...present(receiver)].map((self) => {
    const result = node.type === "CallExpression" && name !== undefined && methodCall(call, self, name, doubts);
    return result || callEach(call, flow.read(only(self), name), only(self));
  });
  return union(...results, frame.syntax.textOf(callee).includes("?.") ? ["lookup"] : []);
}

/** A spread argument may fill any of the places after it. */
function argumentsOf(flow: Flow, spot: Spot<Call>): Values[] {
  return spot.node.arguments.flatMap((argument) => {
    if (argument.type !== "SpreadElement") return flow.evaluate(argument, spot.frame);
    return Array<Values>(4).fill(union(flow.elements(flow.evaluate(argument.argument, spot.frame), spot), ["given"]));
  });
}

function callEach(call: Invocation, callee: Values, self?: Values): Values {
  const { flow, args, node } = call;
  const given = args.map((values) => union(values, ["given"]));
  const results = [...present(callee)].map((target) => {
    if (target === "operators") return operation(call, "all");
    if (target instanceof Combinator) return operation(call, target.name);
    if (target instanceof Closure && node.type === "CallExpression")
      return flow.invoke(only(target), given, call, self);
    if (!(target instanceof Holder && target.kind === "class"))
      return opaqueCall(call, target === "foreign" ? target : "unknown");
    const instance = flow.holder(call, "instance", target.rest);
    for (const [key, values] of target.fields) flow.define(instance, key, values);
    flow.invoke(target.field("constructor"), given, call, only(instance));
    for (const [key, getter] of [...target.fields].filter(([name]) => name.startsWith("get "))) {
      flow.define(instance, key.slice("get ".length), flow.invoke(getter, [], call, only(instance)));
    }
    return only(instance);
  });
  return union(...results);
}

/** It may do anything with its arguments. */
function opaqueCall(call: Invocation, result: Value): Values {
  const all = union(...call.args);
  const callbacks = new Set([...all].filter((value) => value instanceof Closure));
  const anything = Array<Values>(4).fill(only("unknown"));
  call.flow.use(union(all, call.flow.invoke(callbacks, anything, call)));
  return only(result);
}

/** A method of an expression, or a function such as `all`. */
function operation(call: Invocation, name: string, self?: Value): Values {
  const { flow } = call;
  const made =
    CONDITIONS.test(name) || CALCULATIONS.test(name) ? flow.expression(call, CALCULATIONS.test(name)) : "foreign";
  if (made !== "foreign")
    made.isConstant = name === "constant" || (!self && /^(all|any)$/.test(name) && call.args.length === 0);
  flow.modelCalls.set(call.node, name);
  flow.use(union(...call.args, self ? [self] : []), name !== "constant", made);
  return only(made);
}

function methodCall(call: Invocation, self: Value, name: string, doubts: Values): Values | undefined {
  const isOperation = CONDITIONS.test(name) || CALCULATIONS.test(name) || /^set(Any)?$/.test(name);
  if (self === "operators") return operation(call, "all");
  if (self instanceof Closure && name === "call")
    return callEach({ ...call, args: call.args.slice(1) }, only(self), call.args[0]);
  if (self === "builder") return builderCall(call, name);
  if (isExpression(self) && isOperation) return operation(call, name, self);
  // Hardly anything but an expression has these methods.
  if (self === "unknown" && /^(eq|ne|lt|le|gt|ge|implies|and|or|in|not)$/.test(name)) return operation(call, name);
  if (name === "at" && (self === "names" || (self instanceof Holder && self.kind === "variables"))) {
    operation(call, name);
    return only(call.flow.expression(call, false));
  }
  const isCollection = self instanceof Holder ? /list|variables|map/.test(self.kind) : self === "names";
  if (isCollection || (self === "unknown" && /^(map|flatMap|forEach|reduce|filter|some|every)$/.test(name))) {
    return collectionCall(call, self, name, doubts) ?? opaqueCall(call, "unknown");
  }
  return self instanceof Holder
    ? undefined
    : opaqueCall(call, self === "foreign" || self === "plain" ? "foreign" : "unknown");
}

function builderCall(call: Invocation, name: string): Values {
  const { flow, args } = call;
  const last = args.at(-1) ?? only();
  flow.modelCalls.set(call.node, name);
  if (name === "process" || name === "processes") {
    const offered = flow.invoke(last, [only("builder"), only("plain")], call, undefined, true);
    flow.use(offered);
    return name === "process" ? offered : only(flow.holder(call, "list", offered));
  }
  flow.use(union(...args), true);
  if (/^(bool|int|enum|loop|define)$/.test(name)) return only(flow.expression(call, false));
  if (!/^(bool|int|enum)Array$/.test(name)) return only("absent");
  flow.use(flow.invoke(flow.read(last, "init"), [only("plain")], call), true);
  return only(flow.holder(call, "variables", [flow.expression(call, false)]));
}

function collectionCall(call: Invocation, self: Value, name: string, doubts: Values): Values | undefined {
  const { flow, args, node } = call;
  const [first = only(), second] = args;
  const items = union(self instanceof Holder ? self.contents() : [self], doubts);
  const list = (contents: Values): Values => only(flow.holder(call, "list", contents));
  const flat = (values: Values): Values =>
    union(
      ...[...values].map((value) =>
        value instanceof Holder && /list|variables/.test(value.kind) ? value.contents() : [value],
      ),
    );
  const each = (...before: Values[]): Values => {
    const all = [
      ...before,
      items,
      only(self instanceof Holder && self.kind === "map" ? "unknown" : "plain"),
      only(self),
    ];
    const [own, others] = [true, false].map(
      (is) => new Set([...first].filter((value) => value instanceof Closure === is)),
    );
    return union(flow.invoke(own, all, call), callEach({ ...call, args: [items] }, others));
  };
  if (TESTING.test(name) && node.arguments[0]) {
    const predicate: AnyNode = node.arguments[0];
    const isBoolean = call.frame.syntax.textOf(predicate) === "Boolean";
    // Of any list but a model's own, `filter(Boolean)` drops what is missing.
    const isIdle = isBoolean && name === "filter" && !(self instanceof Holder && self.kind === "variables");
    if (!isIdle) flow.inspect(call, `${name}()`, predicate, isBoolean ? items : each());
    if (name !== "filter") return /^find(Last)?$/.test(name) ? union(items, ["lookup"]) : only("plain");
  }
  if (/sort/i.test(name)) each(items);
  if (REARRANGING.test(name)) {
    return list(
      name === "flat"
        ? flat(items)
        : /concat|with|plice/.test(name)
          ? union(items, flat(union(...args.slice(name === "concat" ? 0 : name === "with" ? 1 : 2))))
          : items,
    );
  }
  switch (name) {
    case "map":
      return list(each());
    case "flatMap":
      return list(flat(each()));
    case "forEach":
      return each() && only("absent");
    case "reduce":
    case "reduceRight": {
      const sofar = flow.holder(call, "record", second ?? items).rest;
      return flow.add(sofar, each(sofar));
    }
    case "push":
    case "unshift":
    case "add":
    case "fill":
    case "set":
      if (self instanceof Holder)
        flow.add(self.rest, name === "set" ? (second ?? []) : name === "fill" ? first : union(...args));
      return only(name === "push" || name === "unshift" ? "plain" : self);
    case "at":
    case "get":
    case "pop":
    case "shift":
      return union(items, ["lookup"]);
    case "entries":
      return list(only(flow.entries(call, items)));
    case "keys":
      return list(only(self instanceof Holder && self.kind === "map" ? "unknown" : "plain"));
    case "includes":
    case "indexOf":
    case "lastIndexOf":
      return flow.inspect(call, `${name}()`, node.arguments[0] ?? node, first, items);
  }
  return /^(has|join)$/.test(name) ? only("plain") : undefined;
}

/** One of JavaScript's own functions that keeps track of its argument's contents. */
function standardCall(call: Invocation, name: string): Values | undefined {
  const { flow, args, node } = call;
  const [first = only(), second] = args;
  const list = (contents: Iterable<Value>): Values => only(flow.holder(call, "list", contents));
  const members = (): Values =>
    new Set([...flow.read(first, undefined)].filter((value) => !isDoubt(value) || value === "given"));
  switch (name) {
    case "Array":
    case "Array.of":
      return list(args.length > 1 || name === "Array.of" ? union(...args) : []);
    case "Set":
    case "Array.from": {
      const items = flow.elements(first, call);
      return list(second ? flow.invoke(second, [items, only("plain")], call) : items);
    }
    case "Map":
    case "Object.fromEntries":
      return only(flow.holder(call, name === "Map" ? "map" : "record", flow.read(flow.elements(first, call), "1")));
    case "Object.values":
      return list(members());
    case "Object.entries":
      return list([flow.entries(call, members())]);
    case "Object.keys":
      return list(["plain"]);
    case "Object.freeze":
      return first;
    case "Boolean":
      return flow.inspect(call, "Boolean()", node.arguments[0] ?? node, first);
  }
  return /^(Math\.\w+|Number|String)$/.test(name) ? only("plain") : undefined;
}
