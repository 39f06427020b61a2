import type { Model } from "../../model/types";
import { InputError } from "../../support/errors";
import { compile, ignoresSize, parseProgram } from "./compile";
import type { Tools } from "./tools";

/** Compiles a program for a size. One that takes no `n` needs none. */
export type Program<Params extends object = Record<string, unknown>> = (n?: number, params?: Partial<Params>) => Model;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- parameters that are given no type may be used freely
type Define = (tools: Tools, n: number, params: any) => unknown;

/** The type that the function gives its parameters, if it gives one. */
type ParamsOf<Code extends Define> = Code extends (tools: Tools, n: number, params: infer Params) => unknown
  ? unknown extends Params
    ? Record<string, unknown>
    : NonNullable<Params> & object
  : never;

interface Definition {
  readonly name: string;
  readonly define: object;
}

const definitions = new WeakMap<object, () => Definition | undefined>();

/**
 * An algorithm written as ordinary code. The function is never called: it is compiled from its source. Variables
 * declared at its top are shared, and outside `atomic` and `until` each read and each write of one is a step.
 *
 * @example
 * const lock = program("lock", ({ threads, atomic, until, invariant, at }, n) => {
 *   let free = true;
 *   threads("p", n, () => {
 *     while (true) {
 *       atomic(() => { until(() => free); free = false; });
 *       critical: free = true;
 *     }
 *   });
 *   invariant("mutex", () => at("critical") <= 1);
 * });
 * await verify(lock(3));
 */
export function program<Code extends Define>(name: string, define: Code): Program<ParamsOf<Code>> {
  if (typeof name !== "string" || name === "" || typeof define !== "function") {
    throw new InputError('program() takes a name and a function, as in program("lock", ({ threads }, n) => { … }).');
  }
  const family: Program<object> = (n, params) => compile(name, define, n, params);
  definitions.set(family, () => ({ name, define }));
  return Object.defineProperty(family, "name", { value: name });
}

/** What a family was made from, if it is a program. */
export function definitionOf(family: object): Definition | undefined {
  return definitions.get(family)?.();
}

/** Whether the family is a program that never looks at `n`. */
export function hasOneSize(family: object): boolean {
  const definition = definitionOf(family);
  return definition !== undefined && ignoresSize(parseProgram(definition.name, definition.define));
}

/** Lets a family that loads a program on first use pass for that program. */
export function standInFor<Family extends object>(load: () => object, family: Family): Family {
  definitions.set(family, () => definitionOf(load()));
  return family;
}
