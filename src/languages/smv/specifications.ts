import type { Invariant, Skipped } from "../../model/types";
import { describe, qualified, type Scope } from "./entities";
import type { Evaluator } from "./evaluator";
import { INPUT, NEXT, RUNNING } from "./graph";
import type { Instance } from "./hierarchy";
import type { Expr, Specification } from "./syntax";

const LONGEST_NAME = 100;
const ALWAYS = { CTL: "AG", LTL: "G" };

/** Sorts every instance's specifications into invariants and the rest. */
export function readSpecifications(
  instances: readonly Instance[],
  evaluator: Evaluator,
  mayDeadEnd: boolean,
): { invariants: Invariant[]; skipped: Skipped[] } {
  const { typing } = evaluator;
  const isFair = instances.some(({ declarations }) => declarations.some(({ kind }) => kind === "FAIRNESS"));
  const invariants: Invariant[] = [];
  const skipped: Skipped[] = [];
  const nameOf = namer();
  const bodies = new Map<Specification, Expr | string>();
  for (const { scope, declarations } of instances) {
    for (const specification of declarations) {
      if (specification.kind !== "specification") continue;
      const name = nameOf(specification, scope);
      const body = bodies.get(specification) ?? invariantBody(specification);
      bodies.set(specification, body);
      if (typeof body === "string") {
        skipped.push({ property: name, reason: body });
        continue;
      }
      const value = evaluator.evaluate(body, contextOf(specification, scope, evaluator));
      const condition = typing.boolean(value, body.at, "an invariant");
      if (typing.graph.has(condition, NEXT | INPUT | RUNNING)) {
        const read = typing.graph.has(condition, NEXT) ? "next()" : "an input";
        skipped.push({ property: name, reason: `it reads ${read}, so it speaks of steps and not of states` });
        continue;
      }
      const caveat = caveatOf(specification, isFair, mayDeadEnd);
      invariants.push(caveat ? { name, condition, caveat } : { name, condition });
    }
  }
  return { invariants, skipped };
}

/** The condition that must always hold, or why there is none. */
function invariantBody({ logic, formula }: Specification): Expr | string {
  if (logic === "PSL") return "PSL is not checked";
  if (logic === "COMPUTE") return "COMPUTE asks for the length of a path, which is not an invariant";
  if (!formula) return `it cannot be read as NuSMV's ${logic}`;
  if (logic === "invariant") return formula;
  const isAlways = formula.op === "temporal" && formula.value === ALWAYS[logic];
  if (isAlways && !isTemporal(formula.args[0])) return formula.args[0];
  return `${logic} is checked only in the form ${ALWAYS[logic]} p, with no temporal operator in p`;
}

function isTemporal(root: Expr): boolean {
  for (const stack = [root]; stack.length > 0;) {
    const { op, args } = stack.pop()!;
    if (op === "temporal") return true;
    for (const operand of args) stack.push(operand);
  }
  return false;
}

function contextOf({ context }: Specification, scope: Scope, evaluator: Evaluator): Scope {
  if (!context) return scope;
  const entity = evaluator.evaluate(context, scope);
  if (entity.kind === "scope") return entity;
  throw evaluator.typing.source.error(context.at, `IN needs a module instance, but this is ${describe(entity)}`);
}

function caveatOf({ logic }: Specification, isFair: boolean, mayDeadEnd: boolean): string | undefined {
  if (logic === "invariant" || (!isFair && !mayDeadEnd)) return undefined;
  const causes = [
    isFair && "this model has fairness constraints",
    mayDeadEnd && "its TRANS or INVAR may leave dead ends",
  ];
  const paths = isFair ? "fair, infinite" : "infinite";
  return `Checked as an invariant, over all reachable states. NuSMV reads ${logic} over ${paths} paths only, and ${causes.filter(Boolean).join(" and ")}, so it may call this specification true.`;
}

/** A specification goes by its NAME or else its text, with the instance it is in and, if need be, a number. */
function namer(): (specification: Specification, scope: Scope) => string {
  const texts = new Map<Specification, string>();
  const uses = new Map<string, number>();
  return (specification, scope) => {
    const text = texts.get(specification) ?? oneLine(specification.text);
    texts.set(specification, text);
    const name = specification.name
      ? qualified(scope, specification.name)
      : scope.path
        ? `${text} IN ${scope.path}`
        : text;
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    return use === 1 ? name : `${name} #${use}`;
  };
}

function oneLine(source: string): string {
  const text = source
    .replace(/\/--[^]*?--\/|--[^\n]*/g, " ")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/ ?;? ?$/, "");
  return text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME - 1).trimEnd()}…` : text;
}
