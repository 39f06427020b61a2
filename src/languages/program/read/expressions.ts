// Expressions, in JavaScript's order of evaluation.
import { describe, isList } from "../../../cfg/heap";
import { mayWrite, refuse, textOf, type Syntax, type SyntaxOf } from "../syntax";
import { constant, is, isThing, kindsOf, not, nullish, select, thingOf, truthy, UNDEFINED } from "../../../cfg/terms";
import type { Arm, Known, Term } from "../../../cfg/terms";
import { append } from "../../../support/collections";
import { callArrayMethod } from "./arrays";
import { ARRAY, callNative } from "./builtins";
import { attempt, fork, giving, load, merge, peek, pin } from "./cells";
import type { Flow } from "./code";
import { spread, wideOf } from "./elements";
import type { Frame } from "./frame";
import { closureOf } from "./functions";
import { quotedBy } from "./messages";
import { make, makeArray } from "./aggregates";
import { alternatives, indexFor, labelFrom, mirrorOf, readMember, thingsIn } from "./members";
import { binary, natively, quotient, unary, type Rounding } from "./operators";
import { bind, fieldsOf, keyOf, readName, readThis, referenceTo } from "./variables";
import { chooseElement, keepWide } from "./wide";

export function evaluate(frame: Frame, syntax: Syntax): Term {
  switch (syntax.type) {
    case "Literal":
      if (syntax.regex || syntax.bigint) break;
      return constant(syntax.value as Known);
    case "Identifier":
      return readName(frame, syntax);
    case "ThisExpression":
      return readThis(frame, syntax);
    case "TemplateLiteral":
      return template(frame, syntax);
    case "ArrowFunctionExpression":
    case "FunctionExpression":
      return closureOf(frame, syntax);
    case "ArrayExpression":
      if (syntax.elements.includes(null)) refuse(syntax, "a program's arrays cannot have holes.");
      return list(frame, syntax);
    case "ObjectExpression":
      return record(frame, syntax);
    case "SequenceExpression":
      return syntax.expressions.map((part) => evaluate(frame, part)).at(-1)!;
    case "UnaryExpression": {
      const { operator, argument } = syntax;
      if (operator === "delete") break;
      const operand = operator === "~" ? rounded(frame, "trunc", argument) : evaluate(frame, argument);
      return unary(frame, operator, operand, syntax);
    }
    case "BinaryExpression": {
      const truncates = /^([&|^]|<<|>>>?)$/.test(syntax.operator);
      const read = (part: Syntax): Term => (truncates ? rounded(frame, "trunc", part) : evaluate(frame, part));
      const [left, right] = operands(frame, [syntax.left, syntax.right], { read });
      return binary(frame, syntax.operator, left, right, syntax);
    }
    case "LogicalExpression": {
      const right = (): Term => evaluate(frame, syntax.right);
      return shortCircuit(frame, syntax.operator, evaluate(frame, syntax.left), right, syntax);
    }
    case "ConditionalExpression": {
      const [yes, no] = test(frame, syntax.test);
      const arm = (from: Flow[], part: Syntax): ReturnType<typeof attempt> =>
        attempt(frame, from, () => evaluate(frame, part));
      return merge(frame, [...arm(yes, syntax.consequent), ...arm(no, syntax.alternate)], syntax);
    }
    case "AssignmentExpression":
      return assignment(frame, syntax);
    case "UpdateExpression": {
      const reference = referenceTo(frame, syntax.argument, mayWrite(syntax.argument));
      const before = unary(frame, "+", reference.get(), syntax);
      const after = binary(frame, syntax.operator[0], before, constant(1), syntax);
      const result = pin(frame, syntax.prefix ? after : before, syntax);
      reference.set(after);
      return result;
    }
    case "MemberExpression":
    case "CallExpression":
      return link(frame, syntax, []);
    case "ChainExpression": {
      const absent: Flow[] = [];
      const present = attempt(frame, [], () => link(frame, syntax.expression, absent));
      return merge(frame, [...present, ...giving(UNDEFINED, absent)], syntax);
    }
    case "NewExpression":
      if (textOf(syntax.callee) !== "Array" || evaluate(frame, syntax.callee) !== ARRAY) {
        refuse(syntax, `a program cannot use new ${textOf(syntax.callee)}. It has plain arrays and records.`);
      }
      return frame.call(ARRAY, operands(frame, syntax.arguments), syntax);
  }
  refuse(syntax, `a program cannot use ${textOf(syntax)}.`);
}

/** Ends the present flow in those where the expression is truthy and where it is not. */
export function test(frame: Frame, syntax: Syntax): [yes: Flow[], no: Flow[]] {
  const { code } = frame;
  if (syntax.type === "UnaryExpression" && syntax.operator === "!") {
    const [yes, no] = test(frame, syntax.argument);
    return [no, yes];
  }
  if (syntax.type === "LogicalExpression" && syntax.operator !== "??") {
    const [yes, no] = test(frame, syntax.left);
    code.join(frame, syntax.operator === "&&" ? yes : no);
    const [alsoYes, alsoNo] = test(frame, syntax.right);
    return syntax.operator === "&&" ? [alsoYes, [...no, ...alsoNo]] : [[...yes, ...alsoYes], alsoNo];
  }
  const [outcome] = attempt(frame, [], () => evaluate(frame, syntax));
  if (!outcome) return [[], []];
  code.flow = outcome.flow;
  return code.branch(frame, truthy(outcome.value), syntax);
}

interface OperandOptions {
  readonly read?: (part: Syntax) => Term;
  /** What stands for an array of n elements, if that is all that is spread. */
  readonly whole?: (array: Term) => Term;
}

/** The values of expressions from left to right, each kept from what the later ones write. */
function operands(frame: Frame, parts: readonly Syntax[], { read, whole }: OperandOptions = {}): Term[] {
  // Whether the first part writes makes no difference, and it may be most of a long sum.
  const lastWriter = parts.findLastIndex((part, at) => at > 0 && mayWrite(part));
  return parts.flatMap((part, at) => {
    const keep = (term: Term): Term => (at < lastWriter ? pin(frame, term, part) : term);
    if (part.type !== "SpreadElement") return [keep(read ? read(part) : evaluate(frame, part))];
    const array = pin(frame, evaluate(frame, part.argument), part);
    if (whole && parts.length === 1 && wideOf(array)) return [whole(array)];
    return spread(frame, array, part).map((element) => keep(element()));
  });
}

function list(frame: Frame, syntax: SyntaxOf<"ArrayExpression">): Term {
  let copy: Term | undefined;
  const whole = (array: Term): Term => (copy = keepWide(frame, array, syntax));
  const values = operands(frame, syntax.elements as Syntax[], { whole });
  return copy ?? makeArray(frame, values, syntax);
}

/** The value of an expression that is about to be rounded, which may therefore be a quotient. */
function rounded(frame: Frame, rounding: Rounding, syntax: Syntax): Term {
  if (syntax.type !== "BinaryExpression" || syntax.operator !== "/") return evaluate(frame, syntax);
  const [left, right] = operands(frame, [syntax.left, syntax.right]);
  return quotient(frame, rounding, left, right, syntax);
}

function shortCircuit(frame: Frame, operator: string, left: Term, right: () => Term, syntax: Syntax): Term {
  const goesOn = operator === "??" ? nullish(left) : operator === "&&" ? truthy(left) : not(truthy(left));
  const isBoolean = operator !== "??" && kindsOf(left).every((kind) => typeof kind === "boolean");
  return fork(frame, goesOn, right, () => (isBoolean ? constant(operator === "||") : left), syntax);
}

function assignment(frame: Frame, syntax: SyntaxOf<"AssignmentExpression">): Term {
  const { left, right } = syntax;
  const operator = syntax.operator.slice(0, -1);
  if (left.type === "ArrayPattern" || left.type === "ObjectPattern") {
    const value = pin(frame, evaluate(frame, right), syntax);
    bind(frame, left, () => value, false);
    return value;
  }
  const reference = referenceTo(frame, left, mayWrite(left) || mayWrite(right));
  const put = (value: Term): Term => {
    const result = pin(frame, value, syntax);
    reference.set(value);
    return result;
  };
  if (operator === "") return put(evaluate(frame, right));
  const before = reference.get();
  if (/^(&&|\|\||\?\?)$/.test(operator))
    return shortCircuit(frame, operator, before, () => put(evaluate(frame, right)), syntax);
  const kept = mayWrite(right) ? pin(frame, before, syntax) : before;
  return put(binary(frame, operator, kept, evaluate(frame, right), syntax));
}

function template(frame: Frame, syntax: SyntaxOf<"TemplateLiteral">): Term {
  const { quasis, expressions } = syntax;
  const values = expressions.map((part) => {
    const term = evaluate(frame, part);
    if (term.op === "const" && !isThing(term.value)) return String(term.value);
    return refuse(part, `a string can be put together only at compile time, but this is ${describe(term)}.`);
  });
  return constant(natively(() => quasis.map(({ value }, at) => value.cooked + (values[at] ?? "")).join(""), syntax));
}

function record(frame: Frame, syntax: SyntaxOf<"ObjectExpression">): Term {
  const fields = syntax.properties.flatMap((part): [string, Term][] => {
    if (part.type === "SpreadElement") return fieldsOf(frame, pin(frame, evaluate(frame, part.argument), part), part);
    const key = keyOf(frame, part.key, part.computed);
    if (part.kind !== "init" || is(key, "__proto__")) refuse(part, "a program's records have plain fields only.");
    if (key.op !== "const" || isThing(key.value)) refuse(part, "the name of a field must be known at compile time.");
    return [[String(key.value), pin(frame, evaluate(frame, part.value), part)]];
  });
  return make(frame, "record", [...new Map(fields)], syntax);
}

/** One part of a chain of members and calls. The flows that a `?.` cuts short go to `absent`. */
function link(frame: Frame, syntax: Syntax, absent: Flow[]): Term {
  const present = (value: Term, isOptional: boolean): Term => {
    if (!isOptional) return value;
    const [yes, no] = frame.code.branch(frame, nullish(value), syntax);
    absent.push(...yes);
    return merge(frame, giving(value, no), syntax);
  };
  const parts = (member: SyntaxOf<"MemberExpression">, isKept: boolean): [Term, Term] => {
    const base = present(link(frame, member.object, absent), member.optional);
    return [isKept ? pin(frame, base, member) : base, keyOf(frame, member.property, member.computed)];
  };
  if (syntax.type === "MemberExpression") return readMember(frame, ...parts(syntax, mayWrite(syntax.property)), syntax);
  if (syntax.type !== "CallExpression") return evaluate(frame, syntax);
  const invoke = (callee: Term, receiver?: Term): Term => {
    const target = pin(frame, present(callee, syntax.optional), syntax);
    return frame.call(target, argumentsFor(frame, target, syntax), syntax, receiver);
  };
  if (syntax.callee.type !== "MemberExpression") return invoke(link(frame, syntax.callee, absent));
  const [base, key] = parts(syntax.callee, true);
  const result = key.op === "const" && typeof key.value === "string" && callMethod(frame, base, key.value, syntax);
  return result || invoke(readMember(frame, base, key, syntax.callee), base);
}

function argumentsFor(frame: Frame, callee: Term, syntax: SyntaxOf<"CallExpression">): Term[] {
  const parts = syntax.arguments;
  const thing = thingOf(callee);
  const rounding = thing?.kind === "builtin" && /^Math\.(floor|trunc|ceil)$/.exec(thing.name)?.[1];
  if (rounding) return operands(frame, parts, { read: (part) => rounded(frame, rounding as Rounding, part) });
  const tool = thing?.kind === "builtin" && thing.name;
  if (tool === "choose") return operands(frame, parts, { whole: (array) => chooseElement(frame, array, syntax) });
  return operands(frame, tool === "assert" && quotedBy(syntax) ? parts.slice(0, 1) : parts);
}

/** Undefined if `base` is a record or a namespace, whose methods are its members. */
function callMethod(frame: Frame, base: Term, name: string, syntax: SyntaxOf<"CallExpression">): Term | undefined {
  const args = (): Term[] => operands(frame, syntax.arguments);
  if (base.op === "const" && /string|number/.test(typeof base.value)) {
    const method = Reflect.get(Object(base.value), name);
    const result = typeof method === "function" && callNative(method, base.value, args(), syntax);
    return result || refuse(syntax, `a program cannot use ${textOf(syntax)}.`);
  }
  const things = thingsIn(frame, base, syntax.callee);
  if (things.some(isList)) return callArrayMethod(frame, base, name, args(), syntax);
  const handles = things.filter((thing) => thing.kind === "handle");
  if (name !== "at" || handles.length < things.length) return undefined;
  const label = labelFrom(frame, args(), syntax);
  append(frame.reading.slips.asked, syntax, { label, handles });
  const arms = alternatives(base, handles).map(([when, handle]): Arm => [
    when,
    peek(frame, mirrorOf(handle, label, syntax), syntax, indexFor(base, handles, syntax)),
  ]);
  return load(frame, select(arms), syntax);
}
