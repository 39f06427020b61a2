import { positionOf } from "./domain";
import type { Assignment, Model } from "./types";

/** A quick test that spares many models the search for faults: nothing is partial, and only constants are assigned. */
export function isPlainlySafe({ expressions, variables, processes }: Model): boolean {
  const fits = ({ variable, value }: Assignment): boolean => {
    const { domain } = variables[variable];
    if (value === undefined || domain.kind === "bool") return true;
    const node = expressions[value];
    return node.op === "const" && positionOf(domain, node.value) >= 0;
  };
  return (
    expressions.every(({ op }) => op !== "fault" && op !== "div" && op !== "mod") &&
    variables.every(({ init }, variable) => fits({ variable, value: init })) &&
    processes.every(({ steps }) => steps.every(({ assignments }) => assignments.every(fits)))
  );
}
