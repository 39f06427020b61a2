import { type Edge, FALSE, not, TRUE } from "../../bdd/edge";
import type { NodeTable } from "../../bdd/node-table";
import { stepsIn } from "../../model/graph";
import { LimitError } from "../../support/errors";
import type { SymbolicSystem } from "../../symbolic/system";
import { unreachedIn } from "./coverage";
import type { Coverage, EngineOptions } from "../types";
import { traitsOf } from "../traits";

/** Unasked, coverage may take this many operations, or this part of those that the run took. */
const FREE = { operations: 20_000, part: 0.05 };

/** What no state of the set runs. Nothing if it was not asked for and would not be nearly free. */
export function coverageOf(system: SymbolicSystem, states: Edge, options: EngineOptions): Coverage | undefined {
  const { bdd, encoding, model } = system;
  const steps = stepsIn(model);
  const allowance = options.coverage ? Infinity : Math.max(FREE.operations, FREE.part * bdd.operations);
  const questions = steps.some(({ visits }) => visits) ? model.sites!.length : steps.length;
  if (questions * encoding.stateVariables.length > allowance) return undefined;

  const search = new Overlap(bdd.table);
  const before = bdd.operations;
  let cutShort = false;
  try {
    const unreached = unreachedIn(model, ({ guard }, when) => {
      cutShort ||= bdd.operations - before + search.work > allowance;
      if (cutShort) return true;
      return bdd.briefly(() => {
        const enabled = system.where(guard);
        return search.exists(states, when === undefined ? enabled : bdd.and(enabled, system.where(when)));
      });
    });
    if (cutShort && unreached.length === 0) return undefined;
    const isReachableSet = !traitsOf(options.engine).modular;
    return { unreached, exact: isReachableSet && !cutShort && !steps.some((step) => step.constraints?.length) };
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

/** Looks for one common member of two sets, which is far quicker than their intersection and makes no node. */
class Overlap {
  work = 0;

  constructor(private readonly table: NodeTable) {}

  exists(left: Edge, right: Edge): boolean {
    const { table } = this;
    const seen = new Map<Edge, Set<Edge>>();
    for (const pending = [left, right]; pending.length > 0; this.work++) {
      const [g, f] = [pending.pop()!, pending.pop()!];
      if (f === FALSE || g === FALSE || f === not(g)) continue;
      if (f === TRUE || g === TRUE || f === g) return true;
      const partners = seen.get(g) ?? seen.set(g, new Set()).get(g)!;
      if (partners.size === partners.add(f).size) continue;
      const level = Math.min(table.level(f), table.level(g));
      pending.push(table.highAt(f, level), table.highAt(g, level), table.lowAt(f, level), table.lowAt(g, level));
    }
    return false;
  }
}
