import type { Model } from "../../model/types";
import { InputError } from "../../support/errors";
import { didYouMean } from "../../support/suggest";
import { modelOf } from "../../cfg/model-of";
import { readProgram } from "./read/read";
import { ignores, parseFunction, withinStack, type Syntax, type Unit } from "./syntax";

/** A program's function as it is now, with the values of the outer names that it uses. */
export function parseProgram(name: string, define: object): Unit {
  const unit = parseFunction(define);
  if (unit) return unit;
  throw new InputError(`The source of the program ${name} cannot be read. Write it as (tools, n) => { … }, unbound.`);
}

/** Source → a graph for each thread → ranges and uses → steps. */
export function compile(name: string, define: object, n: number | undefined, params: object | undefined): Model {
  const unit = parseProgram(name, define);
  const [, size, third] = unit.root.params;
  const needsSize = !ignoresSize(unit) && size?.type !== "AssignmentPattern";
  if (n === undefined ? needsSize : !Number.isSafeInteger(n) || n < 1) {
    throw new InputError(`${name} needs a whole number of 1 or more for n, as in ${name}(3), but got ${String(n)}.`);
  }
  return withinStack(unit, () => modelOf(name, readProgram(unit, n, paramsFor(name, third, params))));
}

export function ignoresSize({ root }: Unit): boolean {
  const sizes = root.params.filter(({ type }, at) => at === 1 || (at === 0 && type === "RestElement"));
  return ignores(root, sizes);
}

/** No parameters at all means the program's default for them, or else an empty record. */
export function paramsFor(name: string, parameter: Syntax | undefined, params: object | undefined): object | undefined {
  if (params !== undefined && (typeof params !== "object" || params === null)) {
    throw new InputError(`${name} takes its parameters as a record, such as { faulty: true }, but got ${params}.`);
  }
  const given = Object.keys(params ?? {});
  if (given.length === 0) return parameter?.type === "AssignmentPattern" ? undefined : (params ?? {});
  const known = namesTaken(parameter?.type === "AssignmentPattern" ? parameter.left : parameter);
  const unknown = known && given.find((key) => !known.includes(key));
  if (unknown === undefined) return params;
  throw new InputError(`${name} has no parameter "${unknown}".${didYouMean(unknown, known!)}`);
}

/** Undefined if the program may read any. */
function namesTaken(pattern: Syntax | undefined): string[] | undefined {
  if (pattern === undefined) return [];
  if (pattern.type !== "ObjectPattern") return undefined;
  const names = pattern.properties.flatMap((part) => {
    if (part.type !== "Property" || part.computed) return [];
    return part.key.type === "Identifier" ? part.key.name : part.key.type === "Literal" ? String(part.key.value) : [];
  });
  return names.length === pattern.properties.length ? names : undefined;
}
