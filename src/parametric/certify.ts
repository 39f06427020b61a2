// A proof for every N as a certificate for one.
import type { Manager } from "../bdd/manager";
import type { Certificate } from "../certificate/types";
import { ExpressionTable } from "../model/expression-table";
import { modelHash } from "../model/hash";
import { elementKey, Grounding, type Instance } from "../model/instance";
import type { Term } from "../model/protocol";
import { toCertificate } from "../symbolic/certificate";
import { Compiler } from "../symbolic/compiler";
import { defaultOrder } from "../symbolic/default-order";
import { Encoding } from "../symbolic/encoding";

/** `bdd` must be new. */
export function certify(
  bdd: Manager,
  { n, model, expressions, elements }: Instance,
  property: string,
  terms: readonly Term[],
): Certificate {
  const table = new ExpressionTable(expressions);
  const grounding = new Grounding(table, n, (variable, index) => elements[elementKey(variable, index)]);
  const clauses = terms.map((term) => grounding.ground(term));
  const encoding = new Encoding(bdd, { ...model, expressions: table.nodes }, defaultOrder(model).bits);
  const compiler = new Compiler(encoding);
  const states = bdd.all(clauses.map((id) => compiler.part(() => compiler.truth(id))));
  return { ...toCertificate(encoding, property, states), modelHash: modelHash(model) };
}
