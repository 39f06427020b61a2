import type { Domain, Value } from "./types";

export function domainSize(domain: Domain): number {
  if (domain.kind === "bool") return 2;
  return domain.kind === "int" ? domain.max - domain.min + 1 : domain.values.length;
}

/** How many bits tell the domain's values apart. */
export function domainBits(domain: Domain): number {
  let bits = 0;
  for (const size = domainSize(domain); 2 ** bits < size;) bits++;
  return bits;
}

export function valueAt(domain: Domain, position: number): Value {
  if (domain.kind === "bool") return position === 1;
  return domain.kind === "int" ? domain.min + position : domain.values[position];
}

/** The position of a value in its domain, or -1 if it lies outside. */
export function positionOf(domain: Domain, value: Value): number {
  if (typeof value === "boolean") return domain.kind === "bool" ? Number(value) : -1;
  if (domain.kind === "enum") return positionAmong(domain.values, value);
  if (domain.kind === "bool" || typeof value !== "number" || !Number.isInteger(value)) return -1;
  return value >= domain.min && value <= domain.max ? value - domain.min : -1;
}

const MOST_SCANNED = 16;
const positions = new WeakMap<readonly Value[], Map<Value, number>>();

function positionAmong(values: readonly Value[], value: Value): number {
  if (values.length <= MOST_SCANNED) return values.indexOf(value);
  // A reader may still be adding values.
  if (positions.get(values)?.size !== values.length)
    positions.set(values, new Map(values.map((each, at) => [each, at])));
  return positions.get(values)!.get(value) ?? -1;
}
