import type { Model } from "./types";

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
  const paths = temporal.map(({ name, kind }): PropertyHeading => ({ name, kind: kind === "never" ? "ltl" : kind }));
  return [...headings(false), ...paths, ...headings(true)];
}
