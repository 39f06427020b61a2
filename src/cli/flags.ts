import { InvalidArgumentError, type Command } from "commander";
import { STRATEGIES, type StrategyName } from "../engines/types";
import { readOrder } from "../languages/smv/order-file";
import type { RunOptions, StatesOptions } from "../run/options";
import { DEFAULT_MEMORY_MB, type Limits, now, started } from "../support/limits";
import type { Value } from "../model/types";
import { InputError } from "../support/errors";

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text.trim()) || !Number.isSafeInteger(Number(text))) {
    throw new InvalidArgumentError("It must be a whole number.");
  }
  return Number(text);
}

export function positiveNumber(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("It must be a positive number.");
  return Number(text);
}

/** A parser for a list with commas, to which repeating the flag adds. */
export function commaList<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, ...text.split(",").map((item) => parse(item.trim()))];
}

/** A parser for a flag that may be repeated, and whose values may hold commas. */
export function repeatable(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export interface FamilyFlags {
  readonly faulty?: boolean;
  readonly modulus?: number[];
  readonly param?: Readonly<Record<string, Value[]>>;
}

export function addFamilyFlags(command: Command): Command {
  return command
    .option("--faulty", "the family's variant with a classic mistake")
    .option("--modulus <m>", "short for --param modulus=M", commaList(wholeNumber))
    .option("--param <name=value>", "another parameter of the family (repeatable)", parameter);
}

/** The values given for each of the family's parameters. */
export function familyParams({ faulty, modulus, param }: FamilyFlags): Record<string, Value[]> {
  return { ...(faulty && { faulty: [true] }), ...(modulus && { modulus }), ...param };
}

/** For the commands that take one value of each. */
export function oneOfEachParam(flags: FamilyFlags): Record<string, Value> {
  const given = Object.entries(familyParams(flags));
  const several = given.find(([, values]) => values.length > 1);
  if (several) throw new InputError(`Only tmmc sweep takes several values of ${several[0]}.`);
  return Object.fromEntries(given.map(([name, [value]]) => [name, value]));
}

function parameter(text: string, earlier: FamilyFlags["param"]): FamilyFlags["param"] {
  const [, name, values] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("It must have the form name=value.");
  return { ...earlier, [name]: commaList(value)(values) };
}

function value(text: string): Value {
  if (text === "true" || text === "false") return text === "true";
  return /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text;
}

export interface LimitFlags {
  readonly timeout?: number;
  readonly memory?: number;
}

export function addLimitFlags(command: Command): Command {
  return command
    .option("--timeout <seconds>", "the time limit (default: none)", positiveNumber)
    .option("--memory <megabytes>", `the memory limit (default: ${DEFAULT_MEMORY_MB})`, positiveNumber);
}

let commandStart = 0;

export function setCommandStart(time: number): void {
  commandStart = time;
}

export function commandSeconds(): number {
  return now() - commandStart;
}

/** The clock of a command runs from its very start. */
export function commandLimits({ timeout, memory }: LimitFlags): Limits {
  return started({ timeout, memoryMb: memory }, commandStart);
}

export interface SearchFlags extends LimitFlags {
  readonly order?: string;
  readonly reorder?: boolean;
  readonly json?: boolean;
}

/** The flags of every command that runs an engine. */
export function addSearchFlags(command: Command): Command {
  return addLimitFlags(command)
    .option("--order <file.ord>", "start from this variable order, in NuSMV's format")
    .option("--reorder", "sift the variables as the diagrams grow (default, unless --order is given)")
    .option("--no-reorder", "never sift them")
    .option("--json", "print JSON");
}

export function searchOptions({
  timeout,
  memory,
  order,
  reorder,
}: SearchFlags): Omit<StatesOptions, "engine" | "signal" | "onProgress"> {
  return { timeout, memoryMb: memory, reorder, order: order === undefined ? undefined : readOrder(order) };
}

export interface CheckFlags extends SearchFlags {
  readonly property?: string[];
  readonly count?: boolean;
  readonly explain?: boolean;
  readonly strategy?: StrategyName;
  readonly symmetry: boolean;
  readonly coverage?: boolean;
  readonly probe: boolean;
  readonly simplify: boolean;
  readonly abstractGlobals?: boolean;
}

/** The flags of the commands that check properties. */
export function addCheckFlags(command: Command): Command {
  return addSearchFlags(command)
    .option("--property <name>", "check only this property (repeatable)", repeatable)
    .option("--count", "also count the reachable states, or those of the join")
    .option("--explain", "record each round of refinement")
    .option("--strategy <name>", `which predicates to expose: ${STRATEGIES.join(", ")} (default: all)`)
    .option("--no-symmetry", "treat each process on its own, as the paper does")
    .option("--no-probe", "never let tmmcir look breadth first for a shallow bug")
    .option("--coverage", "list the lines, labels and steps that never run (default: where that is nearly free)")
    .option("--no-coverage", "never list them")
    .option("--no-simplify", "check the model as written, with what cannot affect a verdict")
    .option("--abstract-globals", "let globals take any value until a counterexample needs them")
    .option("--no-abstract-globals", "never do so");
}

export function checkOptions(flags: CheckFlags): Omit<RunOptions, "engine"> {
  const { property, count, explain, strategy, symmetry, coverage, abstractGlobals } = flags;
  // Without their flags, the engines keep their own defaults.
  const [simplify, probe] = [flags.simplify, flags.probe].map((allowed) => (allowed ? undefined : false));
  const rewrites = { coverage, simplify, abstractGlobals };
  return { ...searchOptions(flags), properties: property, count, explain, strategy, symmetry, probe, ...rewrites };
}
