import { type EngineName, traitsOf } from "../engines/traits";
import { InputError } from "../support/errors";
import type { Model, Value } from "../model/types";
import { checkStrategy, familyNamed, RUN_RULES, type RunOptions } from "../run/options";
import { DEFAULT_MEMORY_MB, type Limits } from "../support/limits";
import { show } from "../support/rules";
import { type Builder, FamilyModels } from "./family-models";
import type { LabelledEngine, Params, SweepOptions } from "./sweep-options";

/** An engine's options with every default filled in. */
export interface Setup {
  readonly label: string;
  readonly engine: EngineName;
  readonly options: Omit<RunOptions, "engine">;
}

/** One model of the sweep, built when its turn comes. */
export interface Instance {
  readonly n: number;
  readonly params: Params;
  readonly models: FamilyModels;
}

/** The runs that differ only in size: one line of a chart. */
export interface Series {
  readonly setup: Setup;
  readonly sizes: readonly number[];
  /** The least size at which it has hit a limit. */
  limitAt: number;
}

export interface PlannedRun {
  readonly position: number;
  readonly instance: Instance;
  readonly series: Series;
}

/** Every run of a sweep, by family, parameters, size and engine. */
export function planRuns(families: unknown, options: SweepOptions): PlannedRun[] {
  const builders = (Array.isArray(families) ? families : [families]).map(builderOf);
  if (builders.length === 0) throw new InputError("sweep needs at least one family.");
  const sizes = [...new Set(options.sizes)].sort((a, b) => a - b);
  const setups = setupsOf(options);
  const limits = mostGenerous(options);
  let position = 0;
  return builders.flatMap((builder) =>
    combinations(options.params ?? {}).flatMap((params) => {
      const lines = setups.map((setup): Series => ({ setup, sizes, limitAt: Infinity }));
      const models = new FamilyModels(builder, params, limits);
      return sizes.flatMap((n) => {
        const instance: Instance = { n, params, models };
        return lines.map((series) => ({ position: position++, instance, series }));
      });
    }),
  );
}

/** One model serves all engines, so it may take what any of them is given. */
function mostGenerous({ engines = ["auto"], ...shared }: SweepOptions): Limits {
  const most = (name: "timeout" | "memoryMb"): number | undefined => {
    const given = engines.map((entry) => (typeof entry === "string" ? undefined : entry[name]) ?? shared[name]);
    return given.includes(undefined) ? undefined : Math.max(...(given as number[]));
  };
  return { timeout: most("timeout"), memoryMb: most("memoryMb") };
}

function builderOf(family: unknown): Builder {
  if (typeof family === "function") return family as Builder;
  if (typeof family === "string") return familyNamed(family);
  const what = (family as Model | undefined)?.format === "tmmc-model" ? "one model" : show(family);
  throw new InputError(`A family must be a function from a size to a model, or a family's name, not ${what}.`);
}

function combinations(params: NonNullable<SweepOptions["params"]>): Params[] {
  let all: Params[] = [{}];
  for (const [name, given] of Object.entries(params)) {
    if (given === undefined) continue;
    const values = [...new Set<Value>([given].flat())];
    all = all.flatMap((others) => values.map((value) => ({ ...others, [name]: value })));
  }
  return all;
}

function setupsOf(options: SweepOptions): Setup[] {
  const shared: RunOptions = Object.fromEntries(
    Object.entries(options).filter(([name]) => Object.hasOwn(RUN_RULES, name)),
  );
  const setups = (options.engines ?? ["auto"]).map((entry) =>
    setupOf(typeof entry === "string" ? { engine: entry } : entry, shared),
  );
  const labels = setups.map((setup) => setup.label);
  const repeated = labels.find((label, index) => labels.indexOf(label) < index);
  if (repeated) throw new InputError(`Two of the engines are called ${show(repeated)}. Give each its own label.`);
  const local = setups.find((setup) => typeof setup.options.strategy === "function");
  if (local && options.queue !== undefined) {
    throw new InputError(
      `${show(local.label)} has a function as its strategy, so it can only run locally: a queue carries data, never code.`,
    );
  }
  if (!setups.some((setup) => traitsOf(setup.engine).refines)) checkStrategy({ ...shared, engine: setups[0].engine });
  return setups;
}

function setupOf(entry: LabelledEngine, shared: RunOptions): Setup {
  checkStrategy(entry);
  const { engine, label = engine, ...own } = entry;
  const defined = Object.entries(own).filter(([, value]) => value !== undefined);
  const { strategy, timeout, ...given }: RunOptions = { ...shared, ...Object.fromEntries(defined) };
  const takesStrategy = traitsOf(engine).refines || (engine === "auto" && typeof strategy === "string");
  const defaults = { count: false, explain: false, certificate: false, reportOrder: false, symmetry: true };
  const options = {
    ...defaults,
    reorder: given.order === undefined,
    memoryMb: DEFAULT_MEMORY_MB,
    ...given,
    ...(takesStrategy && { strategy: strategy ?? "all" }),
    ...(Number.isFinite(timeout) && { timeout }),
  };
  return { label, engine, options };
}
