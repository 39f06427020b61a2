import { append } from "../../support/collections";
import { type Arm, type Literal, armsOf, conjunctsOf, isItself } from "../arms";
import { spell } from "../paths";
import type { Assignment, ExprId, Path } from "../types";
import { indexedRead } from "./reads";
import { DEEPEST, areAll, comparison, isFault, templateOf } from "./templates";
import type { Selection, Template, Vocabulary } from "./templates";

/** An assignment that may go through an index, and may happen only under some conditions. */
export interface Write {
  readonly target: Template;
  readonly value?: Arm["result"];
  readonly conditions?: readonly Literal[];
}

/** One way in which an element may be written. */
interface Branch extends Write {
  readonly target: Path;
  readonly conditions: readonly Literal[];
}

/** The assignments, with those that write one array at an index joined into one. */
export function indexedWrites(model: Vocabulary, assignments: readonly Assignment[]): Write[] {
  const arrays = new Map<string, Assignment[]>();
  for (const assignment of assignments) {
    const shape = pathAt(model, assignment.variable).map((part) => (typeof part === "number" ? 0 : part));
    append(arrays, spell(shape), assignment);
  }
  return [...arrays.values()].flatMap(
    (elements) =>
      joined(model, elements) ?? elements.map(({ variable, value }) => ({ target: pathAt(model, variable), value })),
  );
}

function pathAt({ variables }: Vocabulary, variable: number): Path {
  return variables[variable].path ?? [variables[variable].name];
}

function joined(model: Vocabulary, elements: readonly Assignment[]): Write[] | undefined {
  if (elements.length < 2) return undefined;
  const branches = elements.flatMap((element) => branchesOf(model, element));
  const isSound = ({ value }: Branch): boolean => typeof value !== "number" || !isFault(model, value);
  // Sites, or a fault for an index that misses, show that a compiler wrote the choices.
  const compiled = model.sites !== undefined || !branches.every(isSound);
  const plain: Write[] = [];
  const groups = new Map<string, Branch[]>();
  for (const branch of branches.filter(isSound)) {
    const { value, conditions } = branch;
    const shape = conditions.map((literal) => comparison(model, literal)?.[0] ?? literal);
    if (conditions.length === 0) plain.push(branch);
    else append(groups, JSON.stringify([value, shape]), branch);
  }

  const writes: Write[] = [];
  for (const group of groups.values()) {
    const [{ value, conditions }] = group;
    const isIndex = conditions.map(([test], at) => group.some((other) => other.conditions[at][0] !== test));
    const selections = group.map(({ target: path, conditions }): Selection => {
      const tests = conditions.filter((_, at) => isIndex[at]);
      return { path, indices: new Map(tests.map((test) => comparison(model, test)!)) };
    });
    const template = templateOf(selections);
    if (template === undefined || !(compiled || (plain.length === 0 && areAll(model, template, selections))))
      return undefined;
    // Of two writes to one element, the one that is tested first is the later.
    writes.unshift({ target: template, value, conditions: conditions.filter((_, at) => !isIndex[at]) });
  }
  return writes.length > 0 ? [...plain, ...writes] : undefined;
}

function branchesOf(model: Vocabulary, { variable, value }: Assignment): Branch[] {
  const target = pathAt(model, variable);
  const selects = (literal: Literal): boolean => {
    const index = comparison(model, literal)?.[1];
    return target.some((part, at) => index === (typeof index === "string" ? spell(target.slice(0, at)) : part));
  };
  const under = (given: readonly Literal[], value: Branch["value"], depth: number): Branch[] => {
    if (value !== undefined && isItself(model, variable, value)) return [];
    const arms = typeof value === "number" && depth < DEEPEST ? armsOf(model, variable, value) : undefined;
    const mayKeep = arms?.some(({ result }) => isItself(model, variable, result));
    const isWhole = !arms || indexedRead(model, value as ExprId) || (given.some(selects) && !mayKeep);
    if (isWhole) return [{ target, value, conditions: given }];

    const passed = [...given];
    return arms.flatMap(({ when, result }) => {
      const own = when ? conjunctsOf(model, when) : [];
      const found = under([...passed, ...own], result, depth + 1);
      const isOwnStory = own.some(selects) || (typeof result === "number" && isFault(model, result));
      if (when && !isOwnStory) passed.push(...conjunctsOf(model, [when[0], !when[1]]));
      return found;
    });
  };
  return under([], value, 0);
}
