import type { CheckOptions, PropertyResult } from "../engines/types";
import { fitOrder } from "../model/order-file";
import type { Model } from "../model/types";

export const VACUOUS = "a verdict is vacuous, because the model has no initial state or no fair path";

/** The options as they apply to this model, and what is known to be amiss before it is run. */
export function prepare<Options extends CheckOptions>(
  model: Model,
  options: Options,
): { options: Options; warnings: readonly string[] } {
  if (!options.order) return { options, warnings: model.warnings };
  const { order, warnings } = fitOrder(model, options.order);
  return { options: { ...options, order }, warnings: [...model.warnings, ...warnings] };
}

export function untriggeredWarnings(results: readonly PropertyResult[]): string[] {
  return results
    .filter(({ verdict, untriggered, vacuous }) => verdict === "pass" && untriggered && !vacuous)
    .map(({ property }) => `the trigger of "${property}" is never reached, so it would pass with any response`);
}

/** The field that a verification or a row has only if there is something to warn of. */
export function warningsField(
  known: readonly string[],
  results: readonly PropertyResult[],
): { warnings?: readonly string[] } {
  const vacuous = results.some((result) => result.vacuous) ? [VACUOUS] : [];
  const warnings = [...known, ...untriggeredWarnings(results), ...vacuous];
  return warnings.length > 0 ? { warnings } : {};
}
