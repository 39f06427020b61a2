// A certificate for one model as clauses. Its set of states is the guess, and is inductive, so the search succeeds.
import { type Edge, FALSE, TRUE } from "../bdd/edge";
import { checkCertificate } from "../certificate/check";
import type { Certificate } from "../certificate/types";
import { Run } from "../engines/run";
import type { EngineHooks } from "../engines/types";
import { domainBits } from "../model/domain";
import { guardFaults } from "../passes/fault-free";
import type { Model } from "../model/types";
import { InputError } from "../support/errors";
import type { Limits } from "../support/limits";
import { Time } from "../symbolic/encoding";
import { SymbolicSystem } from "../symbolic/system";
import { ClauseSearch, type Duty, type Setting } from "./clauses";
import { Cubes } from "./cubes";
import { type Pattern, Patterns, type VariableCell } from "./patterns";
import type { ProofResult } from "./types";
import { implications } from "./wording";

interface Input {
  readonly model: Model;
  readonly certificate: Certificate;
}

export function run({ model, certificate }: Input, limits: Limits, hooks: EngineHooks): ProofResult[] {
  const clock = new Run({ ...limits, engine: "saturation", reorder: false }, hooks, undefined);
  const check = checkCertificate(model, certificate);
  if (!check.valid) throw new InputError(`The certificate proves nothing of this model: ${check.reason}.`);
  const { bdd } = clock;
  const { property } = certificate;
  const guarded = guardFaults(model);
  const faultFree = guarded?.model ?? model;
  const invariants = faultFree.invariants.filter(({ name }) => name === property);
  const slots = new Map(model.variables.map(({ name }, slot) => [name, slot]));
  const bits = certificate.bits.map(([name, bit]) => ({ slot: slots.get(name)!, bit }));
  const inputs = model.inputs.flatMap(({ domain }, input) =>
    Array.from({ length: domainBits(domain) }, (_, bit) => ({ slot: model.variables.length + input, bit })),
  );
  const system = new SymbolicSystem(bdd, faultFree, invariants, { bits: [...bits, ...inputs], settled: true });

  const valid = bdd.all(model.variables.map((_, slot) => system.encoding.valid(slot, Time.Now)));
  const edges = [FALSE, TRUE];
  for (const [bit, low, high] of certificate.nodes) edges.push(bdd.ite(bdd.variable(2 * bit), edges[high], edges[low]));
  const seen = bdd.and(valid, edges[certificate.root]);
  const cubes = new Cubes(bdd);
  const patterns = new Patterns(system, cubes, seen);
  const setting: Setting<Pattern, VariableCell> = {
    cells: patterns.cells,
    valid,
    views: [[{ has: () => true, seen: () => seen, clauseOf: (cube) => patterns.generalise(cube) }]],
    cubesOf: ({ instances }) => instances,
  };
  function* dutiesOf({ instances }: Pattern): Iterable<Duty<Pattern, VariableCell>> {
    for (const edge of instances.map((cube) => cubes.edge(cube))) {
      for (const steps of system.byProcess) yield { setting, states: bdd.without(steps.preimage(edge), edge) };
    }
  }

  clock.phase("looking for clauses");
  const search = new ClauseSearch(cubes, dutiesOf);
  const bad: Edge[] = [system.violations[0], guarded ? system.where(guarded.faultless) ^ 1 : FALSE];
  const found = bad.every((states) => search.exclude({ setting, states })) && search.close();
  if (!found) throw new Error("internal error: a valid certificate is not inductive");
  const clauses = implications(found.map((pattern) => patterns.denialOf(pattern)));
  const invariant = { format: "tmmc-invariant", version: 1, model: model.name, property, clauses } as const;
  return [{ property: "invariant", verdict: "pass", seconds: clock.seconds, peakNodes: bdd.peakNodes, invariant }];
}
