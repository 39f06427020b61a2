// What calls do with their arguments: the builder's, an expression's, a list's, and the user's own.
import { calleeOf, declarationOf, keyOf, textOf, type Call } from "./syntax";
import { Closure, Combinator, elementsOf, Holder, isExpression, isList, Made, memberOf, only } from "./values";
import { present, union, type Value, type Values } from "./values";
import type { Walker } from "./walker";

export const CALCULATIONS = /^(add|sub|mul|div|mod|neg|abs|count|sum|min|max|ifThenElse)$/;
const CONDITIONS = /^(eq|ne|lt|le|gt|ge|implies|and|or|in|not|all|any|atMostOne|constant)$/;
/** The methods of a list that ask whether their callback's result is truthy. */
export const TESTING = /^(filter|some|every|find|findLast|findIndex|findLastIndex)$/;

interface Invocation {
  readonly walker: Walker;
  readonly node: Call;
  readonly args: readonly Values[];
}

export function evaluateCall(walker: Walker, node: Call): Values {
  const callee = calleeOf(node);
  // A spread argument may fill any of the places after it.
  const args = node.arguments.flatMap((argument) =>
    argument.type === "SpreadElement"
      ? Array<Values>(4).fill(union(elementsOf(walker.evaluate(argument.argument)), ["given"]))
      : walker.evaluate(argument),
  );
  const call = { walker, node, args };
  const root = callee.type === "MemberExpression" ? callee.object : callee;
  const standard = root.type === "Identifier" && !declarationOf(root) && standardCall(call, textOf(callee));
  if (standard) return standard;
  const [receiver, name] = [walker.evaluate(root), keyOf(callee)];
  if (root === callee) return callEach(call, receiver);
  const provisos = receiver.has("given") ? only("given") : only();
  const results = [...present(receiver)].map(
    (self) => methodCall(call, self, name ?? "", provisos) ?? callEach(call, memberOf(only(self), name)),
  );
  return union(...results);
}

function callEach(call: Invocation, callee: Values): Values {
  const { walker, node, args } = call;
  const given = args.map((values) => union(values, ["given"]));
  const results = [...present(callee)].map((target) => {
    if (target === "operators") return operation(call, "and");
    if (target instanceof Combinator) return operation(call, target.name);
    if (target instanceof Closure && node.type === "CallExpression") return walker.invoke(only(target), given, node);
    return union(opaqueCall(call), target instanceof Holder ? [target] : []);
  });
  return union(...results);
}

/** It may do anything with its arguments. */
function opaqueCall({ walker, node, args }: Invocation): Values {
  const all = union(...args);
  walker.use(union(all, walker.invoke(all, Array<Values>(4).fill(only("unknown")), node)));
  return only("unknown");
}

/** A method of an expression, or a function such as `all`. */
function operation({ walker, node, args }: Invocation, name: string, ...self: Value[]): Values {
  const isFixed = self.length + args.length === 0;
  const made = walker.once(node, Made, () => new Made(isFixed ? "constant" : name));
  walker.modelCalls.set(node, name);
  // In `total = total.add(x)` the sum is no use of itself.
  const operands = [...union(self, ...args)].filter((value) => value !== made);
  walker.use(operands, name !== "constant");
  return only(CONDITIONS.test(name) || CALCULATIONS.test(name) || name === "at" ? made : "unknown");
}

function methodCall(call: Invocation, self: Value, name: string, provisos: Values): Values | undefined {
  const isOperation = CONDITIONS.test(name) || CALCULATIONS.test(name) || /^set(Any)?$/.test(name);
  const isArray = self === "names" || (self instanceof Holder && self.kind === "variables");
  if (self === "builder") return builderCall(call, name);
  if ((isExpression(self) && isOperation) || (isArray && name === "at")) return operation(call, name, self);
  return isArray || isList(self) ? (listCall(call, self, name, provisos) ?? opaqueCall(call)) : undefined;
}

function builderCall({ walker, node, args }: Invocation, name: string): Values {
  const last = args.at(-1) ?? only();
  walker.modelCalls.set(node, name);
  if (name === "process" || name === "processes") {
    const offered = walker.invoke(last, [only("builder"), only("plain")], node);
    walker.use(offered);
    return name === "process" ? offered : walker.list(node, offered);
  }
  walker.use(union(...args), true);
  const made = only(walker.once(node, Made, () => new Made("variable")));
  if (!/^(bool|int|enum)Array$/.test(name)) return /^(bool|int|enum|loop|define)$/.test(name) ? made : only("absent");
  walker.use(walker.invoke(memberOf(last, "init"), [only("plain")], node), true);
  return walker.list(node, made, "variables");
}

function listCall(call: Invocation, self: Value, name: string, provisos: Values): Values | undefined {
  const { walker, node, args } = call;
  const [first = only(), second] = args;
  const [argument = node] = node.arguments;
  const items = union(elementsOf(only(self)), provisos);
  const flat = (values: Values): Values =>
    union(...[...values].map((value) => (isList(value) ? value.contents() : [value])));
  const each = (...before: Values[]): Values => {
    const [own, others] = [true, false].map((is) => new Set([...first].filter((fn) => fn instanceof Closure === is)));
    const results = walker.invoke(own, [...before, items, only("plain"), only(self)], node);
    return union(results, callEach({ ...call, args: [items] }, others));
  };
  if (TESTING.test(name)) {
    const isBoolean = textOf(argument) === "Boolean";
    // Of any list but a model's own, `filter(Boolean)` drops what is missing.
    const isIdle = isBoolean && name === "filter" && !(self instanceof Holder && self.kind === "variables");
    if (!isIdle) walker.test(node, `${name}()`, argument, isBoolean ? items : each());
    if (name === "filter") return walker.list(node, items);
    return /^find(Last)?$/.test(name) ? union(items, ["lookedUp"]) : only("plain");
  }
  if (/^(slice|reverse|toReversed|values)$/.test(name)) return walker.list(node, items);
  if (name === "flat") return walker.list(node, flat(items));
  if (name === "concat") return walker.list(node, union(items, flat(union(...args))));
  if (name === "map" || name === "flatMap") return walker.list(node, name === "map" ? each() : flat(each()));
  if (name === "forEach") return each() && only("absent");
  if (name === "entries") return entriesOf(call, items);
  if (/^(at|pop|shift)$/.test(name)) return union(items, ["lookedUp"]);
  if (/^(includes|indexOf|lastIndexOf)$/.test(name)) return walker.inspect(node, `${name}()`, argument, first, items);
  if (name === "reduce" || name === "reduceRight") {
    const sofar = walker.add(walker.once(node, name, () => new Holder("list")).rest, second ?? items);
    return walker.add(sofar, each(sofar));
  }
  if (self instanceof Holder && /^(push|unshift|add|fill|splice)$/.test(name)) walker.add(self.rest, union(...args));
  return /^(push|unshift|add)$/.test(name) ? only("unknown") : undefined;
}

/** One of JavaScript's own functions that keeps track of its argument's contents. */
function standardCall(call: Invocation, name: string): Values | undefined {
  const { walker, node, args } = call;
  const [first = only(), second] = args;
  if (name === "Set" || name === "Array.from") {
    const items = elementsOf(first);
    return walker.list(node, second ? walker.invoke(second, [items, only("plain")], node) : items);
  }
  const members = (): Values => new Set([...memberOf(first, undefined)].filter((value) => value !== "absent"));
  if (name === "Object.values") return walker.list(node, members());
  if (name === "Object.entries") return entriesOf(call, members());
  if (name === "Object.freeze") return first;
  if (name === "Boolean") return walker.inspect(node, "Boolean()", node.arguments[0] ?? node, first);
  return /^(Math\.\w+|Number|String)$/.test(name) ? only("plain") : undefined;
}

/** A list of `[key, value]`. */
function entriesOf({ walker, node }: Invocation, values: Values): Values {
  const pair = walker.once(node, "pair", () => new Holder("list"));
  [only("plain"), values].forEach((part, at) => walker.add(pair.field(String(at), true), part));
  return walker.list(node, [pair]);
}
