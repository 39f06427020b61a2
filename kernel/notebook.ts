// The .ipynb format, version 4. In memory, text is always one string; on disk it is a list of lines.
import fs from "node:fs";
import { z } from "zod";
import { InputError } from "../src/support/errors";
import { printable } from "../src/support/printable";
import { wellFormedJson } from "./wire";

const FORMAT = 4;

/** The tag of the cell that `--param` adds. */
export const INJECTED = "injected-parameters";

export type Bundle = Readonly<Record<string, unknown>>;

export type Output =
  | { readonly output_type: "stream"; readonly name: string; readonly text: string }
  | {
      readonly output_type: "display_data" | "execute_result";
      readonly data: Bundle;
      readonly metadata: Bundle;
      readonly execution_count?: number | null;
    }
  | {
      readonly output_type: "error";
      readonly ename: string;
      readonly evalue: string;
      readonly traceback: readonly string[];
    };

export interface Cell {
  readonly cell_type: "code" | "markdown" | "raw";
  readonly id?: string;
  readonly source: string;
  readonly metadata: Bundle & { readonly tags?: readonly string[] };
  readonly attachments?: Readonly<Record<string, Bundle>>;
  readonly execution_count?: number | null;
  readonly outputs?: readonly Output[];
}

export interface Notebook {
  readonly cells: readonly Cell[];
  readonly metadata: Bundle;
  readonly nbformat: number;
  readonly nbformat_minor: number;
}

const isJsonType = (mime: string): boolean => /^application\/(.*\+)?json$/.test(mime);

const text = z
  .union([z.string(), z.array(z.string())], "expected text or a list of lines")
  .transform((value) => (Array.isArray(value) ? value.join("") : value));
const record = z.record(z.string(), z.unknown());
const bundle = record.transform((data) =>
  mapValues(data, (value, mime) => (Array.isArray(value) && !isJsonType(mime) ? value.join("") : value)),
);
const output = z.discriminatedUnion("output_type", [
  z.object({ output_type: z.literal("stream"), name: z.string(), text }),
  z.object({
    output_type: z.enum(["display_data", "execute_result"]),
    data: bundle.default({}),
    metadata: record.default({}),
    execution_count: z.number().nullish(),
  }),
  z.object({
    output_type: z.literal("error"),
    ename: z.string().default(""),
    evalue: z.string().default(""),
    traceback: z.array(z.string()).default([]),
  }),
]);
const cell = z.object({
  cell_type: z.enum(["code", "markdown", "raw"]),
  id: z.string().optional(),
  source: text,
  metadata: z.looseObject({ tags: z.array(z.string()).optional() }).default({}),
  attachments: z.record(z.string(), bundle).optional(),
  execution_count: z.number().nullish(),
  outputs: z.array(output).optional(),
});
const notebook = z.object({
  cells: z.array(cell),
  metadata: record.default({}),
  nbformat: z.literal(FORMAT),
  nbformat_minor: z.number().default(0),
});

export function readNotebook(file: string): Notebook {
  const data = parseJson(readText(file), file);
  const format = (data as Partial<Notebook> | null)?.nbformat;
  if (typeof format !== "number") throw new InputError(`${file} is not a notebook: it has no "nbformat" number`);
  if (format !== FORMAT) {
    const advice = format < FORMAT ? "open it in Jupyter and save it again" : "a newer tmmc may read it";
    throw new InputError(`${file} is in notebook format ${format}, and tmmc reads format ${FORMAT}; ${advice}`);
  }
  const parsed = notebook.safeParse(data);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  const place = path[0] === "cells" && path.length > 1 ? [`cell ${Number(path[1]) + 1}`, ...path.slice(2)] : path;
  throw new InputError(`${file} is not a valid notebook: ${place.join(", ")}: ${message}`);
}

function readText(file: string): string {
  let bytes: Buffer;
  try {
    bytes = fs.readFileSync(file);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === "ENOENT" ? "there is no such file" : code === "EISDIR" ? "it is a folder" : message;
    throw new InputError(`cannot read ${file}: ${cause}`);
  }
  // JSON starts with an ASCII character, so UTF-16 shows in the first two bytes even without a byte-order mark.
  const [first, second] = bytes;
  const encoding = first === 0xff || second === 0 ? "utf-16le" : first === 0xfe || first === 0 ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new InputError(`${file} is not valid ${encoding.toUpperCase()}; save the notebook as UTF-8`);
  }
}

function parseJson(json: string, file: string): unknown {
  if (/^<{7} /m.test(json)) throw new InputError(`${file} has an unresolved merge conflict`);
  try {
    return JSON.parse(json);
  } catch (error) {
    throw new InputError(
      `${file} is not a notebook: ${json.trim() ? printable((error as Error).message) : "it is empty"}`,
    );
  }
}

/** Laid out as Jupyter saves it, so that saving it there again changes nothing. */
export function notebookText({ cells, metadata, nbformat, nbformat_minor }: Notebook): string {
  const stored = cells.map(({ source, outputs, attachments, ...cell }) => ({
    ...cell,
    source: lines(source),
    outputs: outputs?.map(storedOutput),
    attachments: attachments && mapValues(attachments, (data) => storedBundle(data as Bundle)),
  }));
  return `${pythonJson(JSON.parse(wellFormedJson({ cells: stored, metadata, nbformat, nbformat_minor })))}\n`;
}

function storedOutput(output: Output): object {
  if (output.output_type === "error") return output;
  if (output.output_type === "stream") return { ...output, text: lines(output.text) };
  return { ...output, data: storedBundle(output.data) };
}

function storedBundle(data: Bundle): Bundle {
  const isText = (mime: string): boolean => /^(text\/|image\/svg\+xml$|application\/javascript$)/.test(mime);
  return mapValues(data, (value, mime) => (typeof value === "string" && isText(mime) ? lines(value) : value));
}

/** As Python's `splitlines`. */
function lines(value: string): string[] {
  // eslint-disable-next-line no-control-regex
  return value === "" ? [] : value.split(/(?<=[\n\v\f\x1c-\x1e\x85\u2028\u2029]|\r(?!\n))/);
}

/** As Python's `json.dumps` with `indent=1` and `sort_keys`. JavaScript would put keys that are numbers first. */
function pythonJson(value: unknown, indent = "\n"): string {
  if (typeof value === "number" && value !== 0 && Math.abs(value) < 1e-4) {
    return value.toExponential().replace(/e-(\d)$/, "e-0$1");
  }
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = `${indent} `;
  const items = Array.isArray(value)
    ? value.map((item) => pythonJson(item, inner))
    : Object.entries(value)
        .sort(([a], [b]) => Buffer.compare(Buffer.from(a), Buffer.from(b)))
        .map(([key, item]) => `${JSON.stringify(key)}: ${pythonJson(item, inner)}`);
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  return items.length === 0 ? open + close : `${open}${inner}${items.join(`,${inner}`)}${indent}${close}`;
}

function mapValues(data: Bundle, change: (value: unknown, mime: string) => unknown): Bundle {
  return Object.fromEntries(Object.entries(data).map(([mime, value]) => [mime, change(value, mime)]));
}

export function hasTag(cell: Cell, tag: string): boolean {
  return cell.metadata.tags?.includes(tag) ?? false;
}
