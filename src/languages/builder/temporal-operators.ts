import { compound, type Compound, holds } from "../../model/formulas";
import { FORMULA_ARITY, BOUNDED } from "../../model/temporal";
import type { Formula, Model } from "../../model/types";
import { didYouMean } from "../../support/suggest";
import { fail } from "./draft";
import type { Extension } from "./extend";
import { show } from "./operands";
import type { PathFormula } from "./temporal-types";

/** Which operators a function is given: those of a logic, or only what speaks of one step. */
export type Logic = "ltl" | "ctl" | "step";

const CONNECTIVES = ["not", "and", "or", "implies", "iff"];
const OPERATORS: Readonly<Record<Logic, readonly string[]>> = {
  step: [...CONNECTIVES, "moves"],
  ltl: [...CONNECTIVES, "moves", ..."XFGUWVYZOHST"],
  ctl: [...CONNECTIVES, "EX", "AX", "EF", "AF", "EG", "AG", "EU", "AU"],
};

const DERIVED: Readonly<Record<string, (left: Formula, right: Formula) => Formula>> = {
  implies: (premise, conclusion) => compound("or", compound("not", premise), conclusion),
  W: (meanwhile, goal) => compound("V", goal, compound("or", meanwhile, goal)),
};

/** Runs a user's function on the model's names and the operators of a logic, and gives the formula that it returns. */
export function readFormula(it: Extension, logic: Logic, define: unknown): Formula {
  const { model, where } = it;
  const made = new Map<unknown, Formula>();
  const unused = new Map<unknown, string>();
  const formulaOf = (claim: unknown): Formula => {
    unused.delete(claim);
    return made.get(claim) ?? holds(it.addCondition(where, claim));
  };

  const build = (name: string, args: readonly unknown[]): Formula => {
    if (name === "moves") return moverOf(model, where, args);
    const op = name as Compound["op"];
    const arity = name in DERIVED ? 2 : FORMULA_ARITY[op];
    if (arity === undefined) return { op, args: args.flat().map(formulaOf) };
    const mayBeBounded = BOUNDED.has(name);
    if (args.length < arity || args.length > arity + Number(mayBeBounded)) {
      const expected = `${arity === 1 ? "one formula" : "two formulas"}${mayBeBounded ? " and perhaps bounds" : ""}`;
      fail(where, `${name}() takes ${expected}, but got ${args.length} argument${args.length === 1 ? "" : "s"}.`);
    }
    const operands = args.slice(0, arity).map(formulaOf);
    if (name in DERIVED) return DERIVED[name](operands[0], operands[1]);
    return { op, args: operands, ...(args[arity] !== undefined && { within: boundsOf(where, name, args[arity]) }) };
  };
  const get = (_: object, name: string | symbol): unknown => {
    if (typeof name === "symbol") return undefined;
    if (!OPERATORS[logic].includes(name))
      fail(where, `there is no operator ${name} here, only ${OPERATORS[logic].join(", ")}.`);
    return (...args: unknown[]): PathFormula => {
      const handle: PathFormula = { isTemporal: true };
      made.set(handle, build(name, args));
      unused.set(handle, name);
      return handle;
    };
  };

  const formula = formulaOf(it.read(define, new Proxy({}, { get })));
  for (const name of unused.values())
    fail(where, `a formula made with ${name}() is never used. Join formulas with and(…) or or(…).`);
  return formula;
}

function boundsOf(where: string, name: string, bounds: unknown): [number, number] {
  const [least, most, ...rest] = Array.isArray(bounds) ? (bounds as number[]) : [];
  if ([least, most].every(Number.isSafeInteger) && least >= 0 && least <= most && rest.length === 0)
    return [least, most];
  const given = Array.isArray(bounds) ? `[${bounds.map(show).join(", ")}]` : show(bounds);
  fail(where, `the bounds of ${name}() are [least, most], whole numbers with 0 ≤ least ≤ most, but got ${given}.`);
}

function moverOf({ processes }: Model, where: string, [name, stepName, ...rest]: readonly unknown[]): Formula {
  if (rest.length > 0) fail(where, "moves() takes the name of a process and perhaps that of one step.");
  const indexOf = (named: readonly { name: string }[], wanted: unknown, owner: string): number => {
    const names = named.map((each) => each.name);
    if (names.includes(wanted as string)) return names.indexOf(wanted as string);
    fail(where, `${owner} ${show(wanted)}.${typeof wanted === "string" ? didYouMean(wanted, names) : ""}`);
  };
  const process = indexOf(processes, name, "the model has no process");
  if (stepName === undefined) return { op: "moves", process };
  return { op: "moves", process, step: indexOf(processes[process].steps, stepName, `${name as string} has no step`) };
}
