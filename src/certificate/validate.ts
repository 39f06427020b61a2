import { InputError } from "../support/errors";
import { isRecord } from "../support/rules";
import type { Certificate } from "./types";

const VERSION = 1;

const isIndex = (value: unknown, end = Infinity): value is number =>
  Number.isSafeInteger(value) && (value as number) >= 0 && (value as number) < end;

/** Returns the data if it has a certificate's form, and throws an {@link InputError} that starts with `source` if not. */
export function validateCertificate(data: unknown, source = "certificate"): Certificate {
  function refuse(problem: string): never {
    throw new InputError(`${source}: ${problem}`);
  }
  const fields = (typeof data === "object" && data !== null ? data : {}) as Record<string, unknown>;
  const { format, version, bits, nodes, root, widening = {} } = fields;
  if (format !== "tmmc-certificate") {
    refuse('this is not a tmmc certificate; a result has one when it passes with the option "certificate"');
  }
  if (isIndex(version) && version > VERSION) {
    refuse(`it has format version ${version}, and this tmmc reads version ${VERSION}; update tmmc`);
  }
  if (version !== VERSION) refuse(`version must be ${VERSION}`);
  for (const key of ["model", "modelHash", "property"]) {
    if (typeof fields[key] !== "string") refuse(`${key} must be a string`);
  }
  if (!isRecord(widening) || !Object.values(widening).every((factor) => isIndex(factor) && factor > 0))
    refuse("widening must give a whole number for each name");
  if (!Array.isArray(bits)) refuse("bits must be an array");
  if (!Array.isArray(nodes)) refuse("nodes must be an array");

  const seen = new Set<string>();
  for (const [index, entry] of bits.entries()) {
    if (!Array.isArray(entry) || entry.length !== 2 || typeof entry[0] !== "string" || !isIndex(entry[1])) {
      refuse(`bits[${index}] must be a variable's name and a bit number`);
    }
    const bit = `bit ${entry[1]} of ${entry[0]}`;
    if (seen.has(bit)) refuse(`bits[${index}] repeats ${bit}`);
    seen.add(bit);
  }
  for (const [index, node] of nodes.entries()) {
    if (!Array.isArray(node) || node.length !== 3) refuse(`nodes[${index}] must be three numbers`);
    if (!isIndex(node[0], bits.length)) refuse(`nodes[${index}] must start with an index into bits`);
    for (const child of [node[1], node[2]]) {
      if (!isIndex(child, index + 2)) refuse(`nodes[${index}] must refer to false, true or an earlier node`);
      if (child >= 2 && nodes[child - 2][0] <= node[0]) refuse(`nodes[${index}] breaks the order of the bits`);
    }
  }
  if (!isIndex(root, nodes.length + 2)) refuse("root must refer to false, true or a node");
  return data as Certificate;
}
