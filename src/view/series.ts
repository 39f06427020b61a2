import type { Row } from "../experiment/row";
import type { Value } from "../model/types";
import * as is from "../support/rules";
import { describeParams, distinct, groupBy, shorten } from "./format";
import { familiesOf, isRoutine, propertyNames } from "./chart/subjects";

/** The `x` of a chart that is the number of processes. Any other names a parameter. */
export const SIZE = "n";

/** The rows that make one line of a chart, in the order of `x`. */
export interface Series {
  /** The family's name, and the same with its version if there are several. */
  readonly name: string;
  readonly family: string;
  /** Absent where the family has just one, an invariant, which needs no mention. */
  readonly property?: string;
  /** The engine's label, which decides the colour. */
  readonly engine: string;
  /** That, and whatever else sets the line apart from the others of its family and property. */
  readonly label: string;
  readonly rows: readonly Row[];
}

export function xOf(row: Row, x: string): Value | undefined {
  if (x === SIZE) return row.n;
  return Object.hasOwn(row.params ?? {}, x) ? row.params[x] : undefined;
}

/** How a formula or a sentence writes `x`. */
export function symbolOf(x: string): string {
  return x === SIZE ? "N" : x;
}

export function checkX(x: string, parameters: readonly string[]): void {
  if (x !== SIZE && !parameters.includes(x)) throw is.unknownName("parameter for x", x, [SIZE, ...parameters]);
}

export function chooseX(rows: readonly Row[], x = SIZE): string {
  checkX(x, distinct(rows.flatMap((row) => Object.keys(row.params ?? {}))));
  return x;
}

/** The rows of the properties that are named. */
export function withProperties(rows: readonly Row[], wanted?: string | readonly string[]): readonly Row[] {
  if (wanted === undefined) return rows;
  const [names, known] = [[wanted].flat(), distinct(rows.map((row) => row.property))];
  for (const name of names) if (!known.includes(name)) throw is.unknownName("property", name, known);
  return rows.filter((row) => names.includes(row.property));
}

/**
 * A line for each label of each property of each family, split further by whatever else its rows differ in. Unless
 * `whole` is set, a program's `no errors` is left out where it never fails and there is another property.
 */
export function seriesOf(rows: readonly Row[], x = SIZE, whole = false): Series[] {
  const { nameOf, titleOf } = familiesOf(rows);
  const placed = rows.filter((row) => xOf(row, x) !== undefined);
  const others = (row: Row): string[] =>
    describeParams({ ...row.params, ...(x !== SIZE && { N: row.n }) }).filter((tag) => !tag.startsWith(`${x}=`));
  return groupBy(placed, titleOf).flatMap((family) => {
    const propertyOf = propertyNames(family);
    const all = groupBy(family, propertyOf);
    const telling = all.filter((group) => whole || !group.every(isRoutine));
    const properties = telling.length > 0 ? telling : all;
    const varying = varyingTags(family, others);
    return properties.flatMap((group) => {
      const [first] = group;
      const plain = properties.length === 1 && (first.kind ?? "invariant") === "invariant" && !isRoutine(first);
      const subject = { name: nameOf(first), family: titleOf(first), property: plain ? undefined : propertyOf(first) };
      return linesOf(group, x, varying).map((line) => ({ ...subject, ...line }));
    });
  });
}

function linesOf(rows: readonly Row[], x: string, varying: Tags): Pick<Series, "engine" | "label" | "rows">[] {
  const engineOf = (row: Row): string => row.label ?? row.engine;
  return groupBy(rows, (row) => JSON.stringify([engineOf(row), varying(row)])).flatMap((group) => {
    const clash = distinct(group.map((row) => xOf(row, x))).length < group.length;
    const setup = varyingTags(group, (row) => (clash ? [...describeParams(row.options), row.processor] : []));
    return groupBy(group, (row) => setup(row).join()).map((line) => ({
      engine: engineOf(line[0]),
      label: shorten([engineOf(line[0]), ...varying(line[0]), ...setup(line[0])].join(", "), 200),
      rows: line.sort((a, b) => Number(xOf(a, x)) - Number(xOf(b, x)) || 0),
    }));
  });
}

/** The lines of each property of each family: one table, or one row of panels. */
export function bySubject(series: readonly Series[]): Series[][] {
  return groupBy(series, ({ family, property }) => JSON.stringify([family, property]));
}

export function subjectOf({ family, property }: Series): string {
  return property === undefined ? family : `${family}, ${shorten(property, 60)}`;
}

type Tags = (row: Row) => string[];

/** For each row, those of its tags that not all the rows have. */
function varyingTags(rows: readonly Row[], tagsOf: Tags): Tags {
  const common = rows.map(tagsOf).reduce((shared, tags) => shared.filter((tag) => tags.includes(tag)));
  return (row) => tagsOf(row).filter((tag) => !common.includes(tag));
}
