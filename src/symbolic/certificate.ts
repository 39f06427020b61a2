import type { Edge } from "../bdd/edge";
import { listNodes } from "../bdd/traverse";
import type { Certificate } from "../certificate/types";
import { domainBits } from "../model/domain";
import { modelHash } from "../model/hash";
import type { Domain, Model } from "../model/types";
import { type Encoding, Time } from "./encoding";
import { integer, Values } from "./values";
import { constantWord, unsignedWord } from "./words";

/**
 * Writes out a set of states, which the caller knows to be inductive and to imply the property. `model` may have
 * wider domains than the encoding, and the certificate then speaks of its bits.
 */
export function toCertificate(encoding: Encoding, property: string, set: Edge, model = encoding.model): Certificate {
  const { bdd } = encoding;
  const [variablesOf, states] = inDeclaredBits(encoding, model, set);
  const order = variablesOf
    .flatMap((variables, slot) => variables.map((variable, bit) => ({ level: bdd.levelOf(variable), slot, bit })))
    .sort((a, b) => a.level - b.level);
  const indexOf = new Map(order.map(({ level }, index) => [level, index]));
  const { nodes, root } = listNodes(bdd.table, states);
  return {
    format: "tmmc-certificate",
    version: 1,
    model: model.name,
    modelHash: modelHash(model),
    property,
    bits: order.map(({ slot, bit }) => [model.variables[slot].name, bit]),
    nodes: nodes.map(({ level, low, high }) => [indexOf.get(level)!, low, high]),
    root,
  };
}

/** Gives each narrowed variable new bits beside its present ones, and moves the set over to them. */
function inDeclaredBits(encoding: Encoding, model: Model, set: Edge): [Encoding["variablesOf"], Edge] {
  const { bdd } = encoding;
  const variablesOf = encoding.variablesOf.slice(0, model.variables.length);
  let states = bdd.hold(set);
  model.variables.forEach(({ domain }, slot) => {
    if (domain === encoding.domains[slot]) return;
    const present = variablesOf[slot];
    const width = domainBits(domain);
    const anchorOf = (bit: number): number => (present[Math.min(bit, present.length - 1)] ?? -2) >> 1;
    const first = bdd.insertBits(Array.from({ length: width }, (_, at) => anchorOf(width - 1 - at)));
    variablesOf[slot] = Array.from({ length: width }, (_, bit) => (first + width - 1 - bit) * 2);
    states = bdd.andExists(states, sameValue(encoding, slot, domain, variablesOf[slot]), bdd.cube(present));
  });
  return [variablesOf, states];
}

function sameValue(encoding: Encoding, slot: number, declared: Domain, variables: readonly number[]): Edge {
  const { bdd } = encoding;
  const values = new Values(encoding);
  const bits = variables.map((variable) => bdd.variable(variable));
  const offset = constantWord(declared.kind === "int" ? declared.min : 0);
  const value = integer(values.arithmetic.add(unsignedWord(bits, 2 ** bits.length - 1), offset));
  return bdd.and(encoding.valid(slot, Time.Now), values.equal(values.ofSlot(slot, Time.Now), value));
}
