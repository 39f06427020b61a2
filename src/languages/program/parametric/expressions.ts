// Expressions, in JavaScript's order of evaluation.
import type { Term } from "../../../model/protocol";
import * as t from "../../../model/terms";
import { mayWrite, type Syntax, type SyntaxOf, unitOf } from "../syntax";
import { callMethod, forEach } from "./arrays";
import type { Frame } from "./frame";
import { importValue, isAt, makeArray, makeFixed, memberOf, writeMember } from "./members";
import { arithmetic, binary, isNullish, toInteger } from "./operators";
import { enter, test } from "./statements";
import { arrayFrom, CHOOSE, GLOBALS, textFrom, TOOLS } from "./tools";
import { is, isTerm, outside, primitive, termOf, UNDEFINED, type Value } from "./values";

export function evaluate(frame: Frame, syntax: Syntax): Value {
  switch (syntax.type) {
    case "Literal":
      return syntax.regex ? outside(syntax) : primitive(syntax.value, syntax);
    case "Identifier":
      return readName(frame, syntax);
    case "ThisExpression":
      return (frame.scope.find("this") as Value | undefined) ?? outside(syntax);
    case "TemplateLiteral":
      return template(frame, syntax);
    case "ArrowFunctionExpression":
    case "FunctionExpression":
      return { kind: "closure", syntax, scope: frame.scope };
    case "ArrayExpression": {
      const [first, second] = syntax.elements;
      if (first?.type === "SpreadElement" && !second)
        return arrayFrom(frame, [evaluate(frame, first.argument)], syntax);
      return makeArray(frame, operands(frame, syntax.elements as Syntax[]), syntax);
    }
    case "ObjectExpression":
      return makeFixed(
        frame,
        "record",
        syntax.properties.map((part) => field(frame, part)),
        syntax,
      );
    case "SequenceExpression":
      return syntax.expressions.map((part) => evaluate(frame, part)).at(-1)!;
    case "UnaryExpression": {
      const operand = evaluate(frame, syntax.argument);
      if (syntax.operator === "void") return UNDEFINED;
      if (syntax.operator === "!") return t.not(frame.truthy(operand));
      if (syntax.operator === "+" && frame.isBoolean(termOf(operand, syntax))) return toInteger(frame, operand, syntax);
      return syntax.operator === "-"
        ? arithmetic("sub", t.constant(0), toInteger(frame, operand, syntax), syntax)
        : outside(syntax);
    }
    case "BinaryExpression": {
      const [left, right] = operands(frame, [syntax.left, syntax.right]);
      return binary(frame, syntax.operator, left, right, syntax);
    }
    case "LogicalExpression":
      return shortCircuit(
        frame,
        syntax.operator,
        evaluate(frame, syntax.left),
        () => evaluate(frame, syntax.right),
        syntax,
      );
    case "ConditionalExpression": {
      const [yes, no] = test(frame, syntax.test);
      const arms = [[yes, syntax.consequent] as const, [no, syntax.alternate] as const];
      return frame.merge(
        arms.flatMap(([flows, part]) => frame.attempt(flows, () => evaluate(frame, part), syntax)),
        syntax,
      );
    }
    case "AssignmentExpression":
      return assignment(frame, syntax);
    case "UpdateExpression": {
      const reference = referenceTo(frame, syntax.argument, mayWrite(syntax.argument));
      const before = reference.get();
      const after = binary(frame, syntax.operator[0], before, t.constant(1), syntax);
      const result = frame.pin(syntax.prefix ? after : toInteger(frame, before, syntax), syntax);
      reference.set(after);
      return result;
    }
    case "MemberExpression":
      return referenceTo(frame, syntax, false).get();
    case "CallExpression":
    case "NewExpression":
      return invoke(frame, syntax);
    default:
      return outside(syntax);
  }
}

export function call(frame: Frame, callee: Value, args: readonly Value[], syntax: Syntax): Value {
  if (is(callee, "closure")) return enter(frame, callee, args, syntax);
  return is(callee, "builtin") && callee.call ? callee.call(frame, args, syntax) : outside(syntax);
}

function readName(frame: Frame, syntax: SyntaxOf<"Identifier">): Value {
  const { name } = syntax;
  const member = frame.scope.find(name);
  if (member) return frame.read(member, syntax);
  const outer = unitOf(syntax).lookUp(name);
  if (outer && !outer.isGlobal) return importValue(outer.value, syntax);
  return Object.hasOwn(GLOBALS, name) ? GLOBALS[name] : outside(syntax);
}

function template(frame: Frame, syntax: SyntaxOf<"TemplateLiteral">): Term {
  const values = syntax.expressions.map((part) => {
    const value = evaluate(frame, part);
    return isTerm(value) && typeof t.valueOf(value) === "number" ? t.valueOf(value) : textFrom(value, part);
  });
  return primitive(syntax.quasis.map(({ value }, at) => `${value.cooked}${values[at] ?? ""}`).join(""), syntax);
}

function field(frame: Frame, part: Syntax): [string, Value] {
  if (part.type !== "Property" || part.computed || part.key.type !== "Identifier") outside(part);
  return [part.key.name, frame.pin(evaluate(frame, part.value), part)];
}

/** The values of expressions from left to right, each kept from what the later ones write. */
function operands(frame: Frame, parts: readonly Syntax[]): Value[] {
  const lastWriter = parts.findLastIndex(mayWrite);
  return parts.flatMap((part, at) => {
    if (part.type !== "SpreadElement")
      return at < lastWriter ? frame.pin(evaluate(frame, part), part) : evaluate(frame, part);
    const array = evaluate(frame, part.argument);
    const values: Value[] = [];
    forEach(frame, is(array, "array") ? array : outside(part), (_, value) => values.push(value), part);
    return values;
  });
}

function shortCircuit(frame: Frame, operator: string, left: Value, right: () => Value, syntax: Syntax): Value {
  if (operator === "??" && isTerm(left) && frame.isBoolean(left)) outside(syntax);
  const goesOn =
    operator === "??" ? isNullish(left) : operator === "&&" ? frame.truthy(left) : t.not(frame.truthy(left));
  const kept =
    operator !== "??" && isTerm(left) && frame.isBoolean(left) ? (operator === "||" ? t.TRUE : t.FALSE) : left;
  const [yes, no] = frame.branch(goesOn, syntax);
  return frame.merge([...frame.attempt(yes, right, syntax), ...frame.attempt(no, () => kept, syntax)], syntax);
}

/** With `isKept`, it stays the same place whatever is written before it is used. */
function referenceTo(frame: Frame, syntax: Syntax, isKept: boolean): { get(): Value; set(value: Value): void } {
  if (syntax.type === "Identifier") {
    const set = (value: Value): void => {
      const member = frame.scope.find(syntax.name);
      frame.write([[t.TRUE, member && is(member, "location") ? member : outside(syntax)]], value, syntax);
    };
    return { get: () => readName(frame, syntax), set };
  }
  if (syntax.type !== "MemberExpression") outside(syntax);
  const base = evaluate(frame, syntax.object);
  const given = keyOf(frame, syntax);
  const key = isKept ? (frame.pin(given, syntax) as Term) : given;
  return {
    get: () => memberOf(frame, base, key, syntax),
    set: (value) => writeMember(frame, base, key, value, syntax),
  };
}

function keyOf(frame: Frame, { property, computed }: SyntaxOf<"MemberExpression">): Term {
  return !computed && property.type === "Identifier"
    ? primitive(property.name, property)
    : termOf(evaluate(frame, property), property);
}

function assignment(frame: Frame, syntax: SyntaxOf<"AssignmentExpression">): Value {
  const { left, right } = syntax;
  if (left.type === "ArrayPattern") {
    const array = evaluate(frame, right);
    for (const [at, part] of left.elements.entries()) {
      if (part) referenceTo(frame, part, true).set(memberOf(frame, array, t.constant(at), part));
    }
    return array;
  }
  const operator = syntax.operator.slice(0, -1);
  const reference = referenceTo(frame, left, mayWrite(left) || mayWrite(right));
  const put = (value: Value): Value => {
    const result = frame.pin(value, syntax);
    reference.set(value);
    return result;
  };
  if (operator === "") return put(evaluate(frame, right));
  const before = reference.get();
  if (/^(&&|\|\||\?\?)$/.test(operator))
    return shortCircuit(frame, operator, before, () => put(evaluate(frame, right)), syntax);
  return put(
    binary(frame, operator, mayWrite(right) ? frame.pin(before, syntax) : before, evaluate(frame, right), syntax),
  );
}

function invoke(frame: Frame, syntax: SyntaxOf<"CallExpression" | "NewExpression">): Value {
  const { callee, arguments: parts } = syntax;
  let target: Value;
  if (callee.type === "MemberExpression") {
    const base = evaluate(frame, callee.object);
    const key = keyOf(frame, callee);
    if (is(base, "array", "wide"))
      return callMethod(frame, base, textFrom(key, callee), operands(frame, parts), syntax);
    if (is(base, "handle"))
      return frame.load(isAt(frame, base, textFrom(evaluate(frame, parts[0]), syntax), syntax), syntax);
    target = memberOf(frame, base, key, callee);
    if (is(target, "closure")) return enter(frame, target, operands(frame, parts), syntax, base);
  } else target = evaluate(frame, callee);
  const [first, second] = parts;
  // The message of an assert is only quoted.
  if (target === TOOLS.members!.assert && second?.type === "TemplateLiteral" && !mayWrite(second)) {
    return call(frame, target, operands(frame, [first]), syntax);
  }
  if (target !== CHOOSE) return call(frame, target, operands(frame, parts), syntax);
  if (first.type !== "SpreadElement" || second)
    return call(
      frame,
      target,
      operands(frame, parts).map((option) => termOf(option, syntax)),
      syntax,
    );
  const options = arrayFrom(frame, [evaluate(frame, first.argument)], syntax);
  return call(
    frame,
    target,
    is(options, "array") ? [...options.members.values()].map((member) => frame.peek(member)) : [options],
    syntax,
  );
}
