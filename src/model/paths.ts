// Where a variable stands in arrays and records, as its front end recorded it.
import type { Model, Path, Variable } from "./types";

/** `nodes[1].next`. */
export function spell(path: Path): string {
  return path.map((part, at) => (typeof part === "number" ? `[${part}]` : at === 0 ? part : `.${part}`)).join("");
}

/** The fields of a variable that is an element or a member. */
export function namedBy(path: Path): Pick<Variable, "name" | "path"> {
  return { name: spell(path), ...(path.length > 1 && { path }) };
}

/** Of any variable. A local that is named after its process starts with that. */
export function pathOf({ variables, processes }: Model, variable: number): Path {
  const { name, path, owner = -1 } = variables[variable];
  const process = processes[owner]?.name;
  return path ?? (process && name.startsWith(`${process}.`) ? [process, name.slice(process.length + 1)] : [name]);
}
