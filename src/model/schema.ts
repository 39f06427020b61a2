// The shape of a model's data. What its numbers refer to is checked in validate.ts.
import { z } from "zod";
import { FORMULA_ARITY } from "./temporal";
import type { Formula, Model } from "./types";
import { OPERATORS } from "./typing";

const object = z.strictObject;
const index = z.int().nonnegative();
const name = z.string().min(1);
const mark = z.literal(true).optional();
const position = z.int().positive();
const textColumn = position.optional();
const place = object({ file: z.string(), line: position, column: position, text: z.string(), textColumn }).optional();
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
  object({ op: z.enum(OPERATORS), args: z.array(index), place }),
]);
const step = object({
  name,
  guard: index,
  assignments: z.array(object({ variable: index, value: index.optional(), place })),
  constraints: z.array(index).optional(),
  site: index.optional(),
  visits: z.array(object({ site: index, when: index.optional() })).optional(),
});
const process = object({ name, steps: z.array(step), programCounter: index.optional(), group: name.optional() });
const variable = object({
  name,
  path: z.array(z.union([z.string(), z.int()])).optional(),
  domain,
  owner: index.optional(),
  init: index.optional(),
  place,
  temporary: mark,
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

const operator = z.enum(Object.keys(FORMULA_ARITY) as (keyof typeof FORMULA_ARITY)[]);
const formula: z.ZodType<Formula> = z.discriminatedUnion("op", [
  object({ op: z.literal("holds"), condition: index }),
  object({ op: z.literal("moves"), process: index, step: index.optional() }),
  object({ op: operator, args: z.array(z.lazy(() => formula)), within: z.tuple([index, index]).optional() }),
]);
const automaton = object({
  states: z.array(name).min(1),
  initial: index,
  accepting: z.array(index),
  transitions: z.array(object({ from: index, to: index, guard: index })),
});
const property = z.discriminatedUnion("kind", [
  object({ name, kind: z.enum(["ltl", "ctl"]), formula, initially: z.literal("some").optional(), finite: mark }),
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

export const modelSchema: z.ZodType<Model> = object({
  format: z.literal("tmmc-model"),
  version: z.literal(1),
  name,
  expressions: z.array(node),
  variables: z.array(variable),
  inputs: z.array(object({ name, domain })),
  initial: z.array(index),
  processes: z.array(process).min(1),
  invariants: z.array(invariant),
  temporal: z.array(property).optional(),
  fairness: fairness.optional(),
  faults: z.literal("reachable").optional(),
  sites: z.array(object({ place: place.unwrap(), label: name.optional() })).optional(),
  formerHash: z.string().optional(),
  skipped: z.array(object({ property: z.string(), reason: z.string() })),
  warnings: z.array(z.string()),
  definitions: z.array(object({ name, value: index, at: at.optional() })).optional(),
});
