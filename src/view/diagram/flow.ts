import { domainSize, positionOf, valueAt } from "../../model/domain";
import { ExpressionTable } from "../../model/expression-table";
import { printAssignments, printExpression } from "../../model/print";
import type { ExprId, Model, Process, Step, Value } from "../../model/types";
import { consequences, specialise } from "./specialise";

/** A step, as it looks from one location and on its way to another. */
export interface Move {
  readonly from: Value;
  /** Absent when data decides it among more values than can be drawn. */
  readonly to?: Value;
  readonly step: string;
  readonly condition?: string;
  readonly effects: readonly string[];
}

export interface Flow {
  readonly initial: readonly Value[];
  readonly locations: readonly Value[];
  readonly moves: readonly Move[];
  /** Whether there are more locations than these. */
  readonly partial: boolean;
}

type Branch = readonly [condition: ExprId, target: Value | undefined];

const LONGEST_EXPRESSION = 48;
const DEEPEST_CASE = 50;

/** Finds a process's control flow by fixing the control variable at each of its values and simplifying the steps. */
export function flowOf(model: Model, process: Process, control: number, limit: number): Flow {
  const { domain, init } = model.variables[control];
  const table = new ExpressionTable(model.expressions);
  const here = table.variable(control);
  const next = table.add({ op: "next", variable: control });
  const always = table.constant(true);
  const small = domainSize(domain) <= limit;
  const values = Array.from({ length: Math.min(domainSize(domain), limit) }, (_, position) =>
    valueAt(domain, position),
  );
  const vocabulary = { ...model, expressions: table.nodes };
  const print = (id: ExprId): string => printExpression(vocabulary, id, LONGEST_EXPRESSION);

  /** The values that an expression can give the control variable, each with its condition. */
  function branches(value: ExprId | undefined, given: ExprId, depth = 0): Branch[] {
    const node = value === undefined ? undefined : table.nodes[value];
    if (node?.op === "fault") return [];
    if (node?.op === "const") return [[given, node.value]];
    if (node?.op === "set" && depth < DEEPEST_CASE)
      return node.args.flatMap((member) => branches(member, given, depth + 1));
    if (node?.op === "case" && depth < DEEPEST_CASE && node.args.length < 2 * limit) {
      const earlier = [given];
      return node.args.flatMap((part, at) => {
        if (at % 2 === 1) return [];
        if (at === node.args.length - 1) return branches(part, table.and(earlier), depth + 1);
        const condition = table.and([...earlier, part]);
        earlier.push(table.not(part));
        return branches(node.args[at + 1], condition, depth + 1);
      });
    }
    if (!small) return [[given, undefined]];
    const gives = (target: Value): ExprId => {
      if (value === undefined) return always;
      if (typeof target === "boolean" && node?.op !== "case" && node?.op !== "set")
        return target ? value : table.not(value);
      return table.apply(node?.op === "range" || node?.op === "case" ? "in" : "eq", [table.constant(target), value]);
    };
    return values.map((target) => [table.and([given, gives(target)]), target]);
  }

  function movesOf(step: Step, from: Value): Move[] {
    const atLocation = (ids: readonly ExprId[]): ExprId[] => specialise(table, ids, new Map([[here, from]]));
    const [guard] = atLocation([step.guard]);
    if (table.constantOf(guard) === false) return [];
    const jump = step.assignments.find(({ variable }) => variable === control) ?? { value: here };
    const data = step.assignments.filter(({ variable }) => variable !== control);
    const [constraint, ...assigned] = atLocation([
      table.and(step.constraints ?? []),
      ...data.map(({ value }) => value ?? always),
    ]);
    const choices = branches(jump.value === undefined ? undefined : atLocation([jump.value])[0], guard);

    return choices.flatMap(([condition, to]): Move[] => {
      if (table.constantOf(condition) === false || (to !== undefined && positionOf(domain, to) < 0)) return [];
      const known = new Map<ExprId, Value>(
        [...consequences(table, condition)].filter(([id]) => table.constantOf(id) === undefined),
      );
      if (to !== undefined) known.set(next, to);
      const [allowed, ...results] = specialise(table, [constraint, ...assigned], known);
      const whole = table.and([condition, allowed]);
      const changes = data.flatMap(({ variable, value }, i) => {
        const before = table.variable(variable);
        const kept = results[i] === before || (known.has(before) && known.get(before) === table.constantOf(results[i]));
        if (value !== undefined && kept) return [];
        return { variable, value: value === undefined ? undefined : results[i] };
      });
      const effects = printAssignments(vocabulary, changes, LONGEST_EXPRESSION);
      // Staying put and doing nothing is how SMV writes waiting.
      const waits = to === from && effects.length === 0 && choices.length > 1;
      if (waits || table.constantOf(whole) === false) return [];
      return [{ from, to, step: step.name, condition: table.constantOf(whole) ? undefined : print(whole), effects }];
    });
  }

  const starts = branches(init, always).filter(([condition]) => table.constantOf(condition) !== false);
  const initial = [...new Set(starts.flatMap(([, value]) => (value === undefined ? values : [value])))].slice(0, limit);
  const locations = new Set([...initial, ...(small ? values : [])]);
  const moves: Move[] = [];
  let partial = false;
  for (const from of locations) {
    for (const move of process.steps.flatMap((step) => movesOf(step, from))) {
      const fits = move.to !== undefined && (locations.has(move.to) || locations.size < limit);
      if (fits) locations.add(move.to);
      else partial = true;
      moves.push(fits ? move : { ...move, to: undefined });
    }
  }
  const used = new Set([...initial, ...moves.flatMap(({ from, to }) => [from, to])]);
  return { initial, locations: [...locations].filter((location) => used.has(location)), moves, partial };
}
