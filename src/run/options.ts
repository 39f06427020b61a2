import { STRATEGIES } from "../engines/types";
import type { Algorithm, CheckOptions, EngineName, Progress, Strategy, StrategyName } from "../engines/types";
import { ENGINES, EXACT_ENGINES, type ExactEngine, traitsOf } from "../engines/traits";
import { validateModel } from "../model/validate";
import { InputError } from "../support/errors";
import type { Family } from "../families/family";
import { programs } from "../families/programs";
import { families } from "../families/registry";
import { propertiesOf } from "../model/properties";
import type { Model } from "../model/types";
import * as is from "../support/rules";

/** How to check a model. */
export interface RunOptions extends CheckOptions {
  /** Default: `auto`, which races several engines and takes the first answer. */
  readonly engine?: EngineName;
  /**
   * Which essential predicates `tmmcir` and `split` expose: a built-in strategy's name, or your own function, which is
   * called on your thread and may use any of your variables. Default: `all`.
   */
  readonly strategy?: StrategyName | Strategy;
}

/** How to follow and stop a run. */
export interface Supervision {
  /** Stops the run, whose promise is then rejected with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called about ten times a second for each engine at work. */
  readonly onProgress?: (progress: Progress & { readonly engine: Algorithm }) => void;
}

export interface VerifyOptions extends RunOptions, Supervision {}

export interface StatesOptions extends Pick<CheckOptions, "order" | "reorder" | "timeout" | "memoryMb">, Supervision {
  /** An engine that computes the reachable states exactly. Default: `auto`. */
  readonly engine?: ExactEngine;
}

export const RUN_RULES: Record<keyof RunOptions, is.Rule> = {
  engine: is.oneOf("engine", ENGINES),
  strategy: (value, what) => (typeof value === "function" ? undefined : is.oneOf("strategy", STRATEGIES)(value, what)),
  properties: is.listOf(is.text),
  count: is.flag,
  explain: is.flag,
  certificate: is.flag,
  coverage: is.flag,
  simplify: is.flag,
  abstractGlobals: is.among([true, false, "wide"]),
  symmetry: is.flag,
  probe: is.flag,
  reorder: is.flag,
  order: is.listOf(is.text, { mayBeEmpty: true }),
  reportOrder: is.flag,
  timeout: is.positive("seconds"),
  memoryMb: is.rule("a positive number of megabytes", (value) => Number.isFinite(value) && Number(value) > 0),
};

export const SUPERVISION_RULES: Record<keyof Supervision, is.Rule> = {
  signal: is.rule("an AbortSignal", (value) => value instanceof AbortSignal),
  onProgress: is.callback,
};

export const STATES_RULES: Record<keyof StatesOptions, is.Rule> = {
  ...SUPERVISION_RULES,
  engine: (value, what) => {
    RUN_RULES.engine(value, what);
    if (EXACT_ENGINES.some((engine) => engine === value)) return;
    throw new InputError(`${value} does not compute the reachable states. Choose from: ${EXACT_ENGINES.join(", ")}.`);
  },
  order: RUN_RULES.order,
  reorder: RUN_RULES.reorder,
  timeout: RUN_RULES.timeout,
  memoryMb: RUN_RULES.memoryMb,
};

/** Refuses a strategy function that might never be called. */
export function checkStrategy({ engine = "auto", strategy }: RunOptions): void {
  if (typeof strategy !== "function" || traitsOf(engine).refines) return;
  const refining = ENGINES.filter((name) => traitsOf(name).refines).map(is.show);
  throw new InputError(`A strategy function needs the engine ${refining.join(" or ")}, not "${engine}".`);
}

/** The library's own models are frozen. Any other may have been edited or put together by hand, and is validated. */
export function checkModel(model: unknown, what: string): Model {
  if (!is.isRecord(model) || model.format !== "tmmc-model") {
    let hint = "";
    if (typeof model === "function") hint = " Call a family with a size to get one.";
    if (typeof model === "string") hint = " loadSmv(path) reads a file.";
    throw new InputError(`${what} must be a model, not ${is.show(model)}.${hint}`);
  }
  if (Object.isFrozen(model)) return model as unknown as Model;
  return validateModel(model);
}

/** The names of the properties to check, in the model's order. */
export function selectProperties(model: Model, wanted?: readonly string[]): string[] {
  const names = propertiesOf(model).map(({ name }) => name);
  if (!wanted) return names;
  const [known, chosen] = [new Set(names), new Set(wanted)];
  for (const name of chosen) if (!known.has(name)) throw is.unknownName("invariant", name, names);
  return names.filter((name) => chosen.has(name));
}

export function familyNamed(name: string): Family {
  if (Object.hasOwn(families, name)) return families[name];
  if (Object.hasOwn(programs, name)) return programs[name];
  throw is.unknownName("family", name, Object.keys({ ...families, ...programs }));
}
