// A proof for every N as a certificate for one.
import { type Edge, FALSE, not } from "../bdd/edge";
import type { Manager } from "../bdd/manager";
import type { Certificate } from "../certificate/types";
import { ExpressionTable } from "../model/expression-table";
import { modelHash } from "../model/hash";
import { elementKey, Grounding, type Instance, KNOWN, symbolCode } from "../passes/instance";
import type { Protocol, ProtocolTerm } from "../model/protocol";
import * as t from "../model/terms";
import { toCertificate } from "../symbolic/certificate";
import { SymbolicSystem } from "../symbolic/system";

/** `bdd` must be new. */
export function certify(
  bdd: Manager,
  protocol: Protocol,
  instance: Instance,
  property: string,
  terms: readonly ProtocolTerm[],
): Certificate {
  const { n, model, expressions, elements } = instance;
  const isPartial = Object.keys(elements).some((key) => key.startsWith(KNOWN));
  const table = new ExpressionTable(expressions);
  const grounding = new Grounding(table, n, (variable, index) => elements[elementKey(variable, index)]);
  const clauses = terms.map((term) => grounding.ground(isPartial ? whereKnown(term, protocol) : term));
  const invariants = model.invariants.filter(({ name }) => name === property);
  const system = new SymbolicSystem(bdd, { ...model, expressions: table.nodes }, invariants);
  const stated = bdd.all(clauses.map((id) => system.where(id)));
  const states = isPartial ? inductivePart(system, stated) : stated;
  return { ...toCertificate(system.encoding, property, states), modelHash: modelHash(model) };
}

/** A clause that holds wherever the model does not say what it is about. It has numbers for symbols. */
function whereKnown(clause: ProtocolTerm, protocol: Protocol): ProtocolTerm {
  const guarded = (term: ProtocolTerm): ProtocolTerm => {
    if (term.op === "some") return { ...term, args: term.args.map(guarded) };
    const reads = [...t.subterms([term])].filter((part) => part.op === "read");
    return t.and(term, ...reads.map(({ variable, args }) => t.read(KNOWN + variable, args)));
  };
  return t.rewrite(t.not(guarded(t.not(clause))), (term) =>
    term.op === "const" && typeof term.value === "string" ? t.constant(symbolCode(protocol, term.value)) : term,
  );
}

/**
 * A program's model has places and temporaries of its own, of which the clauses say nothing. This leaves out the
 * states from which those lead out of the clauses or the property.
 */
function inductivePart({ bdd, transitions, violations }: SymbolicSystem, stated: Edge): Edge {
  let states = bdd.without(stated, violations[0]);
  for (;;) {
    const leaving = bdd.and(states, transitions.preimage(not(states)));
    if (leaving === FALSE) return states;
    states = bdd.without(states, transitions.closure(leaving, states, true));
  }
}
