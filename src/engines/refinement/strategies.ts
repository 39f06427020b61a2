import type { Edge } from "../../bdd/edge";
import { InputError } from "../../support/errors";
import { domainSize, positionOf } from "../../model/domain";
import type { Model } from "../../model/types";
import type { LocalValue } from "../../symbolic/augmented";
import { essentialValues } from "../../symbolic/essential";
import type { Abstraction } from "./abstraction";
import type { Job } from "../engine";
import type { Predicate } from "../types";

export function describePredicate(model: Model, { variable, value }: LocalValue): Predicate {
  const { name, owner } = model.variables[variable];
  return { process: model.processes[owner!].name, variable: name, value, text: `${name} = ${value}` };
}

/** The predicates that the job's strategy exposes, given the error states in the join. */
export function choosePredicates(job: Job, abstraction: Abstraction, suspects: Edge, round: number): LocalValue[] {
  const { model } = job.system;
  const { strategy = "all" } = job.options;
  const candidates = newEssentials(abstraction, suspects, strategy === "inside-join" ? abstraction.join : undefined);
  if (candidates.length === 0 || strategy === "all" || strategy === "inside-join") return candidates;

  const ownerOf = ({ variable }: LocalValue): number | undefined => model.variables[variable].owner;
  if (strategy === "one-process")
    return candidates.filter((candidate) => ownerOf(candidate) === ownerOf(candidates[0]));

  if (!job.choose) throw new InputError('the strategy "custom" needs a function');
  const describe = (predicate: LocalValue): Predicate => describePredicate(model, predicate);
  const keyOf = ({ variable, value }: Predicate): string => JSON.stringify([variable, value]);
  const exposed = abstraction.augmented.exposed.map(describe);
  const chosen = new Set(job.choose(candidates.map(describe), { round, exposed }).map(keyOf));
  return candidates.filter((candidate) => chosen.has(keyOf(describe(candidate))));
}

/** The essential predicates that are not exposed yet, by process, variable and value. */
function newEssentials({ augmented, orbits }: Abstraction, suspects: Edge, inside: Edge | undefined): LocalValue[] {
  const { encoding, model } = augmented.system;
  const ownerOf = (variable: number): number => model.variables[variable].owner!;
  const hasSecrets = (variable: number): boolean =>
    augmented.exposedBy[ownerOf(variable)].filter((exposed) => exposed.variable === variable).length <
    domainSize(encoding.domains[variable]);

  // The join treats an orbit's members alike; whether the property does is seen from the error states.
  const symmetric = new Set(orbits.filter((orbit) => orbit.members.length > 1 && orbit.preserves(suspects)));
  const examined = orbits.flatMap((orbit) => (symmetric.has(orbit) ? orbit.members.slice(0, 1) : orbit.members));
  const secretive = examined.flatMap(({ locals }) => locals).filter(hasSecrets);
  const found = essentialValues(encoding, suspects, secretive, inside);
  const orbitOf = new Map([...symmetric].map((orbit) => [orbit.representative, orbit]));
  const position = ({ variable, value }: LocalValue): number => positionOf(encoding.domains[variable], value);
  return found
    .filter((predicate) => !augmented.exposes(predicate))
    .flatMap((predicate) => orbitOf.get(ownerOf(predicate.variable))?.spread([predicate]) ?? [predicate])
    .sort((a, b) => ownerOf(a.variable) - ownerOf(b.variable) || a.variable - b.variable || position(a) - position(b));
}
