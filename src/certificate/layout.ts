import { domainBits } from "../model/domain";
import { assignmentsIn } from "../model/graph";
import type { Model } from "../model/types";
import type { Certificate } from "./types";

/** The levels of each variable's and input's bits, least significant first. All are even: a next bit is one lower. */
export interface Layout {
  readonly variables: readonly (readonly number[])[];
  readonly inputs: readonly (readonly number[])[];
  /** By index in the certificate's `bits`. */
  readonly certificate: readonly number[];
}

/** Why the certificate's property and bits are not exactly the model's, if they are not. */
export function misfitOf(model: Model, { property, bits }: Certificate): string | undefined {
  if (!model.invariants.some(({ name }) => name === property)) return `the model has no invariant ${property}`;
  const widths = new Map(model.variables.map(({ name, domain }) => [name, domainBits(domain)]));
  const listed = new Map<string, number>();
  for (const [name, bit] of bits) {
    if (!widths.has(name)) return `the model has no variable ${name}`;
    if (bit >= widths.get(name)!) return `variable ${name} has no bit ${bit}`;
    listed.set(name, (listed.get(name) ?? 0) + 1);
  }
  const short = [...widths].find(([name, width]) => (listed.get(name) ?? 0) < width);
  return short && `the certificate leaves out bits of variable ${short[0]}`;
}

/** Keeps the certificate's order, and puts each bit of an input just above that bit of its partner. */
export function layOut(model: Model, { bits }: Certificate): Layout {
  const byName = new Map(model.variables.map(({ name }, index) => [name, index]));
  const ranks = model.variables.map((): number[] => []);
  bits.forEach(([name, bit], rank) => (ranks[byName.get(name)!][bit] = rank));

  const partners = inputPartners(model, (variable) => ranks[variable]?.length ?? 0);
  const inputs = model.inputs.map((): number[] => []);
  const certificate: number[] = [];
  const slots = [
    ...model.inputs.flatMap(({ domain }, input) => {
      const partner = ranks[partners[input]] ?? [];
      return Array.from({ length: domainBits(domain) }, (_, bit) => {
        const rank = partner[Math.min(bit, partner.length - 1)] ?? 0;
        return { rank: rank - 0.5, index: bit, levels: inputs[input] };
      });
    }),
    ...bits.map((_, rank) => ({ rank, index: rank, levels: certificate })),
  ];
  slots.sort((a, b) => a.rank - b.rank || b.index - a.index);
  slots.forEach(({ index, levels }, slot) => (levels[index] = 2 * slot));
  return { variables: ranks.map((own) => own.map((rank) => certificate[rank])), inputs, certificate };
}

/** For each input, the widest variable it is used with and the nearest of those, or -1. This affects only speed. */
function inputPartners(model: Model, widthOf: (variable: number) => number): number[] {
  const wider = (a: number, b: number): number => (widthOf(b) > widthOf(a) ? b : a);
  const near: number[] = [];
  for (const node of model.expressions) {
    if ("args" in node) near.push(node.args.reduce((best, arg) => wider(best, near[arg]), -1));
    else near.push("variable" in node ? node.variable : -1);
  }
  for (const { variable, value } of assignmentsIn(model))
    if (value !== undefined) near[value] = wider(variable, near[value]);
  const partners = model.inputs.map(() => -1);
  for (let id = near.length - 1; id >= 0; id--) {
    const node = model.expressions[id];
    if (node.op === "input") partners[node.input] = near[id];
    // A condition's parts have nothing to do with one another.
    if (!("args" in node) || node.op === "and" || node.op === "or") continue;
    for (const arg of node.args) near[arg] = wider(near[arg], near[id]);
  }
  return partners;
}
