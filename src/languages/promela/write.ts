import { guessWarning } from "../../model/guesses";
import type { Interval } from "../../model/interval";
import type { Domain, Model } from "../../model/types";
import { actionsOf } from "./actions";
import { boundsOfDomain } from "../../passes/bounds";
import { printExpressions } from "./expressions";
import { Names } from "./names";
import { Statements } from "./statements";
import { bitsToChoose, Target, MAX_INT, refuse } from "./target";

/**
 * The model as Promela, for SPIN. An assertion fails exactly where an invariant is broken, or where a step would
 * assign out of range or divide by zero. Throws an `InputError` if Promela's 32-bit integers might not suffice.
 */
export function toPromela(model: Model): string {
  const target = new Target(model);
  const { initial, options } = lowerModel(model, target);
  const names = new Names(model, target);
  const statements = new Statements(target, names);

  const values = model.variables.map((_, variable) => initial.values.get(variable)!);
  const hasOneStart =
    initial.condition === target.true &&
    initial.fault === target.false &&
    values.every((value) => target.constantOf(value) !== undefined);
  const starts = hasOneStart ? printExpressions(statements, values).texts : undefined;
  const start = (): string =>
    `  :: atomic { ${statements.action(initial, "started")}; if :: started -> goto end :: else -> skip fi }`;
  const startUp = hasOneStart ? [] : ["  /* Choose an initial state. */", "  do", start(), "  od;"];
  const loop = options.flatMap(([label, action]) => [`  /* ${comment(label)} */`, `  :: ${statements.action(action)}`]);

  const registers: number[] = [];
  for (const { register, options } of target.choices) {
    registers[register] = Math.max(registers[register] ?? 1, bitsToChoose(options));
  }
  const warning = guessWarning(model);
  return [
    `/* ${comment(model.name)}, written by tmmc. One loop interleaves the steps of all processes. */`,
    ...(warning ? [`/* Warning: ${comment(warning)} */`] : []),
    ...(model.temporal ?? []).map(({ name }) => `/* Left out, not being an invariant: ${comment(name)} */`),
    ...[...names.symbols.values()].map(({ name, code }) => `#define ${name} ${code}`),
    "",
    ...model.variables.map(({ name, domain }, variable) => {
      const declaration = declare(names.variables[variable], storedRange(name, domain, names));
      return `${declaration}${starts ? ` = ${starts.get(values[variable])}` : ""};`;
    }),
    ...registers.map((bits, register) => `unsigned choice${register} : ${bits};`),
    ...(hasOneStart ? [] : ["bit started;"]),
    ...Array.from({ length: statements.temporaries }, (_, index) => `int tmp${index};`),
    "",
    "active proctype processes() {",
    ...startUp,
    "end:",
    "  do",
    ...(loop.length > 0 ? loop : ["  :: false"]),
    "  od",
    "}",
    "",
  ].join("\n");
}

function lowerModel(model: Model, target: Target): ReturnType<typeof actionsOf> {
  try {
    return actionsOf(model, target);
  } catch (error) {
    if (error instanceof RangeError) refuse("an expression is nested too deeply");
    throw error;
  }
}

function storedRange(name: string, domain: Domain, { symbols }: Names): Interval {
  const code = (value: string | number): number => (typeof value === "string" ? symbols.get(value)!.code : value);
  const range = boundsOfDomain(domain.kind === "enum" ? { kind: "enum", values: domain.values.map(code) } : domain);
  if (range.low < -MAX_INT || range.high > MAX_INT) refuse(`${name} does not fit Promela's 32-bit integers`);
  return range;
}

/** The narrowest type, since SPIN's time and memory go with the size of a state. */
function declare(name: string, { low, high }: Interval): string {
  if (low >= 0) return `unsigned ${name} : ${Math.max(1, bitsToChoose(high + 1))}`;
  return `${low >= -(2 ** 15) && high < 2 ** 15 ? "short" : "int"} ${name}`;
}

/** Nothing that could end the comment or the line, or that the C preprocessor would act on. */
function comment(text: string): string {
  return text.replace(/[^ -~]|[*\\?]/g, "_").slice(0, 200);
}
