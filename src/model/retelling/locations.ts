import { append } from "../../support/collections";
import { Evaluator, type Valuation } from "../evaluator";
import { nodesUnder } from "../graph";
import type { Position } from "../trace";
import type { ExprId, Model, Process, Step, Value } from "../types";
import { variablesIn } from "./variables";

/** The places where a program's thread can stand, read off its steps. */
export class Locations {
  private readonly stepsAt = new Map<Value, Step[]>();
  private readonly live = new Map<number, Set<Value>>();

  constructor(
    private readonly model: Model,
    { steps }: Process,
    private readonly counter: number,
  ) {
    for (const step of steps) {
      const location = this.locationIn(step.guard);
      if (location !== undefined) append(this.stepsAt, location, step);
    }
  }

  /** The steps that the thread may take next, if their guards allow. */
  next(state: Valuation): readonly Step[] {
    return this.stepsAt.get(state[this.counter]) ?? [];
  }

  /** Whether the thread may read the local before it writes it again. If not, the compiler has reset it. */
  isLive(local: number, state: Valuation): boolean {
    if (!this.live.has(local)) this.live.set(local, this.whereLive(local));
    return this.live.get(local)!.has(state[this.counter]);
  }

  private whereLive(local: number): Set<Value> {
    const live = new Set<Value>();
    const inheritors = new Map<Value, Value[]>();
    for (const [location, steps] of this.stepsAt) {
      for (const { guard, assignments } of steps) {
        const own = assignments.find(({ variable }) => variable === local)?.value;
        const { results, conditions } = this.branches(own);
        const changes = results.filter((id) => !this.isVariable(id, local));
        const others = assignments.flatMap(({ variable, value }) => (variable === local ? [] : (value ?? [])));
        if (variablesIn(this.model, [guard, ...others, ...conditions, ...changes]).includes(local)) live.add(location);
        if (own !== undefined && changes.length === results.length) continue;
        const jump = assignments.find(({ variable }) => variable === this.counter)?.value;
        for (const node of nodesUnder(this.model.expressions, this.branches(jump).results)) {
          if (node.op === "const") append(inheritors, node.value, location);
        }
      }
    }
    for (const location of live) for (const earlier of inheritors.get(location) ?? []) live.add(earlier);
    return live;
  }

  /** The parts of nested `case`s. */
  private branches(value: ExprId | undefined): { results: ExprId[]; conditions: ExprId[] } {
    const [results, conditions]: ExprId[][] = [[], []];
    const pending = new Set(value === undefined ? [] : [value]);
    for (const id of pending) {
      const node = this.model.expressions[id];
      if (node.op !== "case") results.push(id);
      else
        node.args.forEach((part, at) =>
          at % 2 === 0 && at < node.args.length - 1 ? conditions.push(part) : pending.add(part),
        );
    }
    return { results, conditions };
  }

  private locationIn(guard: ExprId): Value | undefined {
    const node = this.model.expressions[guard];
    if (node.op === "and") return node.args.map((part) => this.locationIn(part)).find((found) => found !== undefined);
    if (node.op !== "eq" || !node.args.some((id) => this.isVariable(id, this.counter))) return undefined;
    return node.args.map((id) => this.model.expressions[id]).find((operand) => operand.op === "const")?.value;
  }

  private isVariable(id: ExprId, variable: number): boolean {
    const node = this.model.expressions[id];
    return node.op === "var" && node.variable === variable;
  }
}

/** Where a program's threads stand. Its definitions `p.at.label` and `p.done` tell the labels and the end. */
export function positionsIn(
  model: Model,
  state: Valuation,
  locationsOf: (process: number) => Locations | undefined,
): Position[] {
  const evaluator = new Evaluator(model, { state });
  const labelsOf = new Map<string, string[]>();
  const finished = new Set<string>();
  for (const { name, value } of model.definitions ?? []) {
    const [, thread, label] = /^(.+)\.(?:at\.(.+)|done)$/.exec(name) ?? [];
    if (thread === undefined || evaluator.outcome(value) !== true) continue;
    if (label === undefined) finished.add(thread);
    else append(labelsOf, thread, label);
  }
  const groups = new Map<string, Position & { processes: string[] }>();
  for (const [process, { name }] of model.processes.entries()) {
    const site = locationsOf(process)?.next(state)[0]?.site;
    const place = site === undefined ? undefined : model.sites?.[site].place;
    const labels = labelsOf.get(name);
    const key = JSON.stringify([place?.file, place?.line, labels, finished.has(name)]);
    if (!groups.has(key)) {
      groups.set(key, {
        processes: [],
        ...(place && { place }),
        ...(labels && { labels }),
        ...(finished.has(name) && { finished: true }),
      });
    }
    groups.get(key)!.processes.push(name);
  }
  return [...groups.values()];
}
