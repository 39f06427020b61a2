import type { Model, TemporalProperty } from "./types";

export type PropertyKind = "invariant" | "ltl" | "ctl" | "compute";

export interface PropertyHeading {
  readonly name: string;
  readonly kind: PropertyKind;
}

/** A model's properties in the order of its results: invariants, temporal properties, and a program's `no errors`. */
export function propertiesOf({ invariants, temporal = [] }: Model): PropertyHeading[] {
  const headings = (ofErrors: boolean): PropertyHeading[] =>
    invariants
      .filter(({ errors }) => (errors !== undefined) === ofErrors)
      .map(({ name, onFairPaths }) => ({ name, kind: onFairPaths ?? "invariant" }));
  const paths = temporal.map((property) => ({ name: property.name, kind: kindOf(property) }));
  return [...headings(false), ...paths, ...headings(true)];
}

function kindOf(property: TemporalProperty): PropertyKind {
  if (property.kind === "never") return "ltl";
  return "finite" in property && property.finite ? "invariant" : property.kind;
}
