import { guardFaults } from "../passes/fault-free";
import { InputError } from "../support/errors";
import { ExpressionTable } from "../model/expression-table";
import { guessedStops } from "../model/guesses";
import { widenedBy } from "../model/recompile";
import type { Domain, ExprId, Model } from "../model/types";
import { toSmv } from "../languages/smv/write";
import { provingGuesses } from "../passes/ranges/guessed-stops";
import { misfitOf } from "./layout";
import type { Certificate } from "./types";
import { validateCertificate } from "./validate";

const HEADER = `-- A certificate, for NuSMV to confirm. This system has the model's steps, and starts in any initial state of
-- the model or in ANY state of the certificate, reachable or not.
-- The first specification is true exactly if the certificate holds initially and is kept by every step.
-- The second is true exactly if the certificate implies the property.
`;

/**
 * An SMV program whose two specifications are both true exactly if the certificate is an inductive invariant of the
 * model and implies its property. It does not check the certificate, so NuSMV can refute a wrong one too.
 */
export function certificateToSmv(given: Model, certificate: Certificate): string {
  const { property, widening } = validateCertificate(certificate);
  const model = widenedBy(given, widening);
  const misfit = misfitOf(model, certificate);
  if (misfit) throw new InputError(`the certificate does not fit ${model.name}: ${misfit}`);

  const proving = guessedStops(model).length > 0 ? provingGuesses(model) : model;
  const invariants = proving.invariants.filter(({ name }) => name === property);
  const alone: Model = { ...proving, invariants, temporal: undefined, fairness: undefined };
  const guarded = guardFaults(alone);
  return HEADER + toSmv(obligationOf(guarded?.model ?? alone, certificate, guarded?.faultless));
}

/** Where faults count only if they are reachable, the set must also lie within `faultless`. */
function obligationOf(model: Model, certificate: Certificate, faultless: ExprId | undefined): Model {
  const table = new ExpressionTable(model.expressions);
  const property = table.and([model.invariants[0].condition, faultless ?? table.constant(true)]);
  const inside = expressionOf(certificate, model, table);
  const starts = model.variables.flatMap(({ init }, variable) =>
    init === undefined ? [] : [table.apply("in", [table.variable(variable), init])],
  );
  return {
    ...model,
    variables: model.variables.map((variable) => ({ ...variable, init: undefined })),
    initial: [table.or([inside, table.and([...starts, ...model.initial])])],
    invariants: [
      { name: "inductive", condition: inside },
      { name: "implies_property", condition: table.or([table.not(inside), property]) },
    ],
    expressions: table.nodes,
    faults: undefined,
    skipped: [],
  };
}

function expressionOf({ bits, nodes, root }: Certificate, model: Model, table: ExpressionTable): ExprId {
  const byName = new Map(model.variables.map(({ name }, index) => [name, index]));
  const tests = bits.map(([name, bit]) => {
    const variable = byName.get(name)!;
    return bitTest(table, table.variable(variable), model.variables[variable].domain, bit);
  });
  const ids = [table.constant(false), table.constant(true)];
  for (const [bit, whenClear, whenSet] of nodes)
    ids.push(table.apply("case", [tests[bit], ids[whenSet], ids[whenClear]]));
  return ids[root];
}

function bitTest(table: ExpressionTable, variable: ExprId, domain: Domain, bit: number): ExprId {
  if (domain.kind === "bool") return variable;
  if (domain.kind === "enum") {
    const values = domain.values.filter((_, position) => (position >> bit) & 1).map((value) => table.constant(value));
    return table.apply("in", [variable, table.apply("set", values)]);
  }
  const position = domain.min === 0 ? variable : table.apply("sub", [variable, table.constant(domain.min)]);
  const shifted = bit === 0 ? position : table.apply("div", [position, table.constant(2 ** bit)]);
  return table.apply("eq", [table.apply("mod", [shifted, table.constant(2)]), table.constant(1)]);
}
