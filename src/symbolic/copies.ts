import { append } from "../support/collections";
import { localsByProcess, markAbove } from "../model/graph";
import type { ExprId, ExprNode, Model } from "../model/types";

/** A process, with its locals in an order that matches those of its copies one for one. */
export interface Copy {
  readonly process: number;
  readonly locals: readonly number[];
}

/**
 * Groups the processes that have the same steps on the same globals, up to the names and the order of their locals.
 * It compares structure, so it can miss a symmetry but never sees one that is not there.
 */
export function findCopies(model: Model): Copy[][] {
  const { expressions, variables } = model;
  const isLocal = (node: ExprNode): boolean => "variable" in node && variables[node.variable].owner !== undefined;
  const readsLocal = markAbove(expressions, isLocal);
  const localsOf = localsByProcess(model);
  const groups = new Map<string, Copy[]>();
  model.processes.forEach(({ steps }, process) => {
    const text: (string | number)[] = [];
    const numbers = new Map<number, number>();
    const seen = new Map<ExprId, number>();
    const name = (variable: number): string => {
      if (variables[variable].owner !== process) return `g${variable}`;
      if (!numbers.has(variable)) numbers.set(variable, numbers.size);
      return `l${numbers.get(variable)}`;
    };
    const write = (root: ExprId | undefined): void => {
      if (root === undefined) return void text.push("any");
      for (const pending = [root]; pending.length > 0;) {
        const id = pending.pop()!;
        const node = expressions[id];
        if (!readsLocal[id]) text.push(id);
        else if (seen.has(id)) text.push(`#${seen.get(id)}`);
        else if ("variable" in node) text.push(node.op, name(node.variable));
        else if ("args" in node) {
          seen.set(id, seen.size);
          text.push(node.op, node.args.length);
          for (const arg of node.args) pending.push(arg);
        }
      }
    };
    for (const { guard, assignments, constraints = [] } of steps) {
      text.push("step", assignments.length, constraints.length);
      write(guard);
      for (const { variable, value } of assignments) {
        text.push(name(variable));
        write(value);
      }
      constraints.forEach(write);
    }
    localsOf[process].forEach(name);
    const locals = [...numbers.keys()];
    for (const variable of locals) {
      text.push(JSON.stringify(variables[variable].domain));
      write(variables[variable].init);
    }
    append(groups, text.join(" "), { process, locals });
  });
  return [...groups.values()];
}
