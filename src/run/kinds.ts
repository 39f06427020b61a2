import type { PropertyResult } from "../engines/types";
import { propertiesOf } from "../model/properties";
import type { Model } from "../model/types";

/** Gives each result its property's kind, which one that was made for a limit lacks. */
export function withKinds(model: Model, results: readonly PropertyResult[]): PropertyResult[] {
  const kinds = new Map(propertiesOf(model).map(({ name, kind }) => [name, kind]));
  return results.map(({ property, ...rest }) => ({ property, kind: kinds.get(property), ...rest }));
}
