// What the rows of sweeps are about: which family, which version of it, and which property.
import type { Row } from "../../experiment/row";
import { ONE_SIZE, oneSizeWarning } from "../../experiment/family-models";
import { VACUOUS } from "../../run/warnings";
import { describeParams, distinct, groupBy, listSome, present } from "../format";

/** The property that every program has beside its own. */
const NO_ERRORS = "no errors";

/** Whether a row only says that its program has no errors, which would double every chart and table. */
export function isRoutine({ property, verdict }: Row): boolean {
  return property === NO_ERRORS && verdict !== "fail";
}

export interface Families {
  /** `ring-N` for models named after their size, like `ring-4` and `ring-8`. */
  readonly nameOf: (row: Row) => string;
  /** The name, with the version if the family was edited between sweeps. */
  readonly titleOf: (row: Row) => string;
  /** Says which families were edited, if any was. */
  readonly notes: readonly string[];
}

export function familiesOf(rows: readonly Row[]): Families {
  const nameOf = familyNames(rows);
  const titles = new Map<Row, string>();
  const edited: string[] = [];
  for (const family of groupBy(rows, nameOf)) {
    const versions = versionsOf(family);
    if (versions.length === 1) continue;
    edited.push(nameOf(family[0]));
    for (const [index, version] of versions.entries()) {
      for (const row of version) titles.set(row, `${nameOf(row)} (version ${index + 1})`);
    }
  }
  const note = `These rows are of different models that are called ${listSome(edited, 3)}, so the versions are kept apart.`;
  return { nameOf, titleOf: (row) => titles.get(row) ?? nameOf(row), notes: edited.length > 0 ? [note] : [] };
}

function familyNames(rows: readonly Row[]): (row: Row) => string {
  const general = (row: Row): string =>
    row.model.replace(new RegExp(`(?<!\\d)${row.n}(?!.*(?<!\\d)${row.n}(?!\\d))(?!\\d)`), "N");
  const merged = new Set(
    groupBy(rows, general)
      .filter((group) => group.some((row) => row.model !== group[0].model))
      .map(([row]) => general(row)),
  );
  return (row) => (merged.has(general(row)) ? general(row) : row.model);
}

/**
 * Splits a family's rows so that each part agrees on every hash. A row joins the version that has most of its hashes,
 * or else the one that was last added to: the rows of one sweep stand together.
 */
function versionsOf(rows: readonly Row[]): Row[][] {
  const versions: { hashes: Map<string, string>; rows: Row[]; used: number }[] = [];
  for (const [used, row] of rows.entries()) {
    const params = JSON.stringify(describeParams(row.params));
    const claims = [
      [params, row.familyHash],
      [`${params} ${row.n}`, row.modelHash],
    ].filter((claim): claim is [string, string] => Boolean(claim[1]));
    const shared = ({ hashes }: (typeof versions)[number]): number => claims.filter(([key]) => hashes.has(key)).length;
    const fitting = versions.filter(({ hashes }) => claims.every(([key, hash]) => (hashes.get(key) ?? hash) === hash));
    let [version] = fitting.sort((a, b) => shared(b) - shared(a) || b.used - a.used);
    if (!version) versions.push((version = { hashes: new Map(), rows: [], used }));
    for (const [key, hash] of claims) version.hashes.set(key, hash);
    version.rows.push(row);
    version.used = used;
  }
  return versions.map((version) => version.rows);
}

/** A formula that names every process reads differently at each size. Such properties are known by their place. */
export function propertyNames(family: readonly Row[]): (row: Row) => string {
  const bySize = groupBy(family, (row) => String(row.n)).map((rows) => distinct(rows.map((row) => row.property)));
  const places = new Map<string, string>();
  if (bySize.every((names) => names.length === bySize[0].length)) {
    for (const place of bySize[0].keys()) {
      const names = distinct(bySize.map((sized) => sized[place]));
      if (names.length < Math.max(2, bySize.length) || !names.every((name) => /\d/.test(name))) continue;
      for (const name of names) places.set(name, `property ${place + 1}`);
    }
  }
  return ({ property }) => places.get(property) ?? property;
}

/** The models' own warnings. Each view has its way to show a vacuous verdict. */
export function warningsOf(rows: readonly Row[]): string[] {
  const warnings = [...rows.flatMap((row) => row.warnings ?? []), ...unsaidRepeats(rows)];
  return distinct(warnings).filter((warning) => warning !== VACUOUS);
}

/** Rows that an older release stored do not say when they are of one model at several sizes. */
function unsaidRepeats(rows: readonly Row[]): string[] {
  return groupBy(rows, (row) => JSON.stringify([row.modelHash, row.params])).flatMap(([first, ...rest]) => {
    const other = rest.find(({ n }) => n !== first.n);
    const isSaid = [first, ...rest].some(({ warnings }) => warnings?.some((text) => text.includes(ONE_SIZE)));
    return other && first.modelHash && !isSaid ? oneSizeWarning(first.model, first.n, other.n) : [];
  });
}

/** What no view of these rows may leave out, a line each. */
export function cautionsOf(rows: readonly Row[], mostWarnings = 3): string[] {
  const hollow = distinct(rows.filter((row) => row.vacuous).map((row) => row.model));
  const vacuous = `Warning: results for ${listSome(hollow, 3)} are vacuous. With no initial state or no fair path, they say nothing.`;
  const warnings = distinct(warningsOf(rows).map((warning) => warning.split("\n")[0]));
  const shown = warnings.slice(0, mostWarnings).map((warning) => `Warning: ${warning}`);
  return present(
    hollow.length > 0 && vacuous,
    shown,
    warnings.length > mostWarnings && "More warnings are in the rows.",
  );
}
