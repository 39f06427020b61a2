// Names: declaring them, binding them through patterns, and assigning to them.
import { didYouMean } from "../../../support/suggest";
import { isAggregate } from "../../../cfg/heap";
import { namesIn, outside, refuse, type Syntax, type SyntaxOf, textOf, unitOf } from "../syntax";
import { constant, isOneOf, isSettled, not, nullish, type Term, thingOf, TRUE, UNDEFINED } from "../../../cfg/terms";
import { spread } from "./elements";
import { globalNamed } from "./builtins";
import { bare, fork, initialise, pin, read, write } from "./cells";
import { Scope, type Binding, type Frame } from "./frame";
import { make, makeArray } from "./aggregates";
import { readMember, thingsIn, writeMember } from "./members";
import { nameContents } from "./naming";
import { importValue, keysOf } from "./imported";

const TOOLS = "threads thread until atomic choose assert bounded invariant deadlockFree leadsTo fairness at".split(" ");

/** A frame with a new scope, in which these names wait for their declarations. */
export function withNames(frame: Frame, patterns: readonly Syntax[]): Frame {
  const scope = new Scope(frame.scope, frame.ids);
  for (const pattern of patterns) {
    const isConstant = pattern.type === "VariableDeclaration" && pattern.kind === "const";
    for (const name of namesIn(pattern)) scope.bindings.set(name, { isConstant });
  }
  return frame.with({ scope });
}

function declared(frame: Frame, syntax: SyntaxOf<"Identifier">): Binding | undefined {
  const binding = frame.scope.find(syntax.name);
  if (binding && frame.reading.size) checkRound(frame, syntax, syntax.name);
  if (binding && !binding.cell && !binding.value) refuse(syntax, `${syntax.name} is used before its declaration.`);
  return binding;
}

/** What the top declares once for each id is kept only for as long as that round lasts. */
function checkRound(frame: Frame, syntax: Syntax, name: string): void {
  let { scope } = frame;
  while (!scope.bindings.has(name)) scope = scope.parent!;
  if (scope.ids.some((id) => !frame.ids.includes(id))) outside(syntax, `there is a ${name} for each id`);
}

export function readThis(frame: Frame, syntax: Syntax): Term {
  const value =
    frame.scope.find("this")?.value ?? refuse(syntax, "a program can use this only in a method of a record.");
  checkRound(frame, syntax, "this");
  return value;
}

export function readName(frame: Frame, syntax: SyntaxOf<"Identifier">): Term {
  const binding = declared(frame, syntax);
  if (binding) return binding.value ?? read(frame, binding.cell!, syntax);
  const { name } = syntax;
  if (name === "arguments") refuse(syntax, "a program cannot use arguments. Write (...values) => … instead.");
  const outer = unitOf(syntax).lookUp(name);
  if (outer && !outer.isGlobal) return importValue(frame, outer.value, syntax);
  const standard = globalNamed(name);
  if (standard) return standard;
  if (TOOLS.includes(name))
    refuse(syntax, `take ${name} from the program's tools: program("…", ({ ${name} }, n) => …).`);
  if (outer) refuse(syntax, `a program cannot use the global ${name}.`);
  const visible: string[] = [];
  for (let scope: Scope | undefined = frame.scope; scope; scope = scope.parent) visible.push(...scope.bindings.keys());
  refuse(syntax, `${name} is not defined.${didYouMean(name, visible)}`);
}

export function declare(frame: Frame, syntax: SyntaxOf<"Identifier">, value: Term): void {
  const { name } = syntax;
  const binding = frame.scope.bindings.get(name)!;
  const isFixed = binding.isConstant || !unitOf(syntax).assigned.has(name);
  nameContents(frame, name, value);
  if (isFixed && (isSettled(value) || thingOf(value))) return void (binding.value = pin(frame, bare(value), syntax));
  binding.cell = frame.once(syntax, "cell", () => frame.cell(name, syntax));
  binding.cell.isFixed = isFixed;
  initialise(frame, binding.cell, value, syntax);
}

/** What can be read and written, once the parts that say where it is have been worked out. */
export interface Reference {
  get(): Term;
  set(value: Term): void;
}

/** With `isKept`, it stays the same place whatever is written before it is used. */
export function referenceTo(frame: Frame, syntax: Syntax, isKept: boolean): Reference {
  if (syntax.type === "MemberExpression") {
    const keep = (term: Term): Term => (isKept ? pin(frame, term, syntax) : term);
    const base = keep(frame.evaluate(syntax.object));
    const key = keep(keyOf(frame, syntax.property, syntax.computed));
    return {
      get: () => readMember(frame, base, key, syntax),
      set: (value) => writeMember(frame, base, key, value, syntax),
    };
  }
  if (syntax.type !== "Identifier") refuse(syntax, "a program cannot assign to this.");
  const set = (value: Term): void => {
    const { name } = syntax;
    const binding = declared(frame, syntax);
    if (!binding) refuse(syntax, `${name} is not the program's own. Declare it at the program's top: let ${name} = …;`);
    if (binding.isConstant || !binding.cell) refuse(syntax, `${name} is a constant.`);
    nameContents(frame, name, value);
    write(frame, [{ cell: binding.cell, when: TRUE }], value, syntax);
  };
  return { get: () => readName(frame, syntax), set };
}

export function keyOf(frame: Frame, key: Syntax, isComputed: boolean): Term {
  return !isComputed && key.type === "Identifier" ? constant(key.name) : frame.evaluate(key);
}

/** Gives each part of a pattern its part of a value, in JavaScript's order. `give` is called when it is that part's turn. */
export function bind(frame: Frame, pattern: Syntax, give: () => Term, isDeclaration: boolean): void {
  if (pattern.type === "AssignmentPattern") {
    const orDefault = (): Term => {
      const value = give();
      return fork(frame, isOneOf(value, [undefined]), () => frame.evaluate(pattern.right), value, pattern);
    };
    bind(frame, pattern.left, orDefault, isDeclaration);
  } else if (pattern.type === "ArrayPattern") {
    bindElements(frame, pattern, pin(frame, give(), pattern), isDeclaration);
  } else if (pattern.type === "ObjectPattern") {
    bindFields(frame, pattern, pin(frame, give(), pattern), isDeclaration);
  } else if (isDeclaration) declare(frame, pattern as SyntaxOf<"Identifier">, give());
  else referenceTo(frame, pattern, true).set(give());
}

function bindElements(frame: Frame, pattern: SyntaxOf<"ArrayPattern">, array: Term, isDeclaration: boolean): void {
  const elements = spread(frame, array, pattern);
  pattern.elements.forEach((part, index) => {
    if (part?.type === "RestElement") {
      const rest = (): Term[] => elements.slice(index).map((element) => pin(frame, element(), part));
      bind(frame, part.argument, () => makeArray(frame, rest(), part), isDeclaration);
    } else if (part) bind(frame, part, elements[index] ?? (() => UNDEFINED), isDeclaration);
  });
}

function bindFields(frame: Frame, pattern: SyntaxOf<"ObjectPattern">, record: Term, isDeclaration: boolean): void {
  const taken: string[] = [];
  if (pattern.properties[0]?.type !== "Property")
    frame.code.check(frame, not(nullish(record)), `${textOf(pattern)} looks into null or undefined`, pattern);
  for (const part of pattern.properties) {
    if (part.type === "RestElement") {
      const rest = (): Term => make(frame, "record", fieldsOf(frame, record, part, taken), part);
      bind(frame, part.argument, rest, isDeclaration);
      continue;
    }
    const key = keyOf(frame, part.key, part.computed);
    if (key.op !== "const") refuse(part, "the name of a field in a pattern must be known at compile time.");
    taken.push(String(key.value));
    bind(frame, part.value, () => readMember(frame, record, key, part), isDeclaration);
  }
}

/** Reads the fields that `...record` copies. */
export function fieldsOf(frame: Frame, record: Term, syntax: Syntax, except: string[] = []): [string, Term][] {
  if (record.op === "const" && !record.value) return [];
  const records = record.op === "const" ? [record] : thingsIn(frame, record, syntax).map(constant);
  const shapes = new Set(records.map(shapeOf));
  const [shape] = shapes;
  if (shapes.size !== 1 || !shape) refuse(syntax, "only records with the same fields can be spread here.");
  return (JSON.parse(shape) as string[])
    .filter((key) => !except.includes(key))
    .map((key) => [key, pin(frame, readMember(frame, record, constant(key), syntax), syntax)]);
}

function shapeOf(term: Term): string | undefined {
  const thing = thingOf(term);
  return isAggregate(thing) && thing.kind !== "wide" && !thing.isSparse ? JSON.stringify(keysOf(thing)) : undefined;
}
