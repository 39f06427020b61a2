import type * as Zod from "zod";
import { once } from "../support/lazy";
import { FORMULA_ARITY } from "./temporal";
import type { Fairness, Formula, TemporalProperty, Model, Operator } from "./types";

/** How many operands each operator takes; undefined for any number. */
export const ARITY: Readonly<Record<Operator, number | undefined>> = {
  not: 1,
  and: undefined,
  or: undefined,
  count: undefined,
  eq: 2,
  lt: 2,
  le: 2,
  add: 2,
  sub: 2,
  mul: 2,
  div: 2,
  mod: 2,
  min: 2,
  max: 2,
  case: undefined,
  set: undefined,
  in: 2,
};

/** The shape of a model's data. What its numbers refer to is checked elsewhere. */
export const modelSchema = once(() => describeModel(require("zod")));

function describeModel(z: typeof Zod): Zod.ZodType<Model> {
  const object = z.strictObject;
  const index = z.int().nonnegative();
  const name = z.string().min(1);
  const position = z.int().positive();
  const place = object({
    file: z.string(),
    line: position,
    column: position,
    text: z.string(),
    textColumn: position.optional(),
  }).optional();
  const domain = z.discriminatedUnion("kind", [
    object({ kind: z.literal("bool") }),
    object({ kind: z.literal("int"), min: z.int(), max: z.int() }),
    object({ kind: z.literal("enum"), values: z.array(z.union([z.string(), z.int()])).min(1) }),
  ]);
  const node = z.discriminatedUnion("op", [
    object({ op: z.literal("const"), value: z.union([z.int(), z.boolean(), z.string()]) }),
    object({ op: z.enum(["var", "next"]), variable: index }),
    object({ op: z.literal("input"), input: index }),
    object({ op: z.literal("range"), min: z.int(), max: z.int() }),
    object({ op: z.literal("fault"), reason: z.string(), place }),
    object({ op: z.enum(Object.keys(ARITY) as Operator[]), args: z.array(index), place }),
  ]);
  const step = object({
    name,
    guard: index,
    assignments: z.array(object({ variable: index, value: index.optional(), place })),
    constraints: z.array(index).optional(),
    site: index.optional(),
    visits: z.array(object({ site: index, when: index.optional() })).optional(),
  });
  const quotation = object({ step: index.optional(), when: index, parts: z.array(z.union([z.string(), index])) });
  const cause = object({
    when: index,
    message: z.string(),
    process: index.optional(),
    place,
    guess: object({ variable: name, min: z.int(), max: z.int() }).optional(),
    quotes: z.array(quotation).optional(),
  });
  const at = object({ process: index, label: name.optional() });
  const invariant = object({
    name,
    condition: index,
    caveat: z.string().optional(),
    onFairPaths: z.enum(["ctl", "ltl"]).optional(),
    errors: z.array(cause).optional(),
  });
  return object({
    format: z.literal("tmmc-model"),
    version: z.literal(1),
    name,
    expressions: z.array(node),
    variables: z.array(
      object({
        name,
        path: z.array(z.union([z.string(), z.int()])).optional(),
        domain,
        owner: index.optional(),
        init: index.optional(),
        place,
        temporary: z.literal(true).optional(),
      }),
    ),
    inputs: z.array(object({ name, domain })),
    initial: z.array(index),
    processes: z
      .array(object({ name, steps: z.array(step), programCounter: index.optional(), group: name.optional() }))
      .min(1),
    invariants: z.array(invariant),
    ...describePaths(z),
    faults: z.literal("reachable").optional(),
    sites: z.array(object({ place: place.unwrap(), label: name.optional() })).optional(),
    formerHash: z.string().optional(),
    skipped: z.array(object({ property: z.string(), reason: z.string() })),
    warnings: z.array(z.string()),
    definitions: z.array(object({ name, value: index, at: at.optional() })).optional(),
  });
}

function describePaths(z: typeof Zod): {
  temporal: Zod.ZodOptional<Zod.ZodType<readonly TemporalProperty[]>>;
  fairness: Zod.ZodOptional<Zod.ZodType<Fairness>>;
} {
  const object = z.strictObject;
  const index = z.int().nonnegative();
  const name = z.string().min(1);
  const formula: Zod.ZodType<Formula> = z.lazy(() =>
    z.discriminatedUnion("op", [
      object({ op: z.literal("holds"), condition: index }),
      object({ op: z.literal("moves"), process: index, step: index.optional() }),
      object({
        op: z.enum(Object.keys(FORMULA_ARITY) as (keyof typeof FORMULA_ARITY)[]),
        args: z.array(formula),
        within: z.tuple([index, index]).optional(),
      }),
    ]),
  );
  const automaton = object({
    states: z.array(name).min(1),
    initial: index,
    accepting: z.array(index),
    transitions: z.array(object({ from: index, to: index, guard: index })),
  });
  const property = z.discriminatedUnion("kind", [
    object({
      name,
      kind: z.enum(["ltl", "ctl"]),
      formula,
      initially: z.literal("some").optional(),
      finite: z.literal(true).optional(),
    }),
    object({ name, kind: z.literal("never"), automaton }),
    object({ name, kind: z.literal("compute"), extreme: z.enum(["min", "max"]), from: formula, to: formula }),
  ]);
  const fairness = object({
    processes: z.enum(["weak", "strong", "none"]),
    steps: z.array(object({ process: index, step: index, strength: z.enum(["weak", "strong"]) })).optional(),
    justice: z.array(formula).optional(),
    compassion: z.array(z.tuple([formula, formula])).optional(),
    deadEnds: z.enum(["stay", "discard"]),
  });
  return { temporal: z.array(property).optional(), fairness: fairness.optional() };
}
