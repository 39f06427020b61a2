import type { Row } from "../experiment/row";
import * as is from "../support/rules";
import { describeParams, distinct, groupBy, shorten } from "./format";

/** A figure of a row that can be charted. */
export type Measure = "seconds" | "peakNodes" | "refinements" | "predicates";

export const MEASURES: Record<Measure, { readonly name: string; readonly axis: string }> = {
  seconds: { name: "time", axis: "time (s)" },
  peakNodes: { name: "peak nodes", axis: "peak BDD nodes" },
  refinements: { name: "refinements", axis: "refinements" },
  predicates: { name: "predicates", axis: "predicates" },
};

export const MEASURES_RULE = is.oneOrMore(is.among(Object.keys(MEASURES)));

/** The rows that make one line of a chart, by size. */
export interface Series {
  readonly family: string;
  readonly label: string;
  readonly rows: readonly Row[];
}

/** A line for each label of each family, split further by whatever else its rows differ in. */
export function seriesOf(rows: readonly Row[]): Series[] {
  const familyOf = familyNames(rows);
  return groupBy(rows, familyOf).flatMap((family) => {
    const varying = varyingTags(family, (row) => [...describeParams(row.params), shorten(row.property, 40)]);
    const labelOf = (row: Row): string => [row.label ?? row.engine, ...varying(row)].join(", ");
    return groupBy(family, (row) => JSON.stringify([labelOf(row), row.property])).flatMap((group) => {
      const clash = distinct(group.map((row) => row.n)).length < group.length;
      const setup = varyingTags(group, (row) => (clash ? [...describeParams(row.options), row.processor] : []));
      return groupBy(group, (row) => setup(row).join()).map((line) => ({
        family: familyOf(line[0]),
        label: shorten([labelOf(line[0]), ...setup(line[0])].join(", "), 200),
        rows: line.sort((a, b) => a.n - b.n),
      }));
    });
  });
}

/** For each row, those of its tags that not all the rows have. */
function varyingTags(rows: readonly Row[], tagsOf: (row: Row) => string[]): (row: Row) => string[] {
  const common = rows.map(tagsOf).reduce((shared, tags) => shared.filter((tag) => tags.includes(tag)));
  return (row) => tagsOf(row).filter((tag) => !common.includes(tag));
}

/** Models named after their size, like `ring-4` and `ring-8`, are the one family `ring-N`. */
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
