const assert = require("node:assert/strict");
const { checkCertificate } = require("../../dist/src/certificate/check");
const { check, countStates } = require("../../dist/src/engines/check");
const { replay } = require("../../dist/src/traces/replay");
const { fromState } = require("../../dist/src/model/interpreter");
const { successors } = require("../../dist/src/model/successors");
const { ModelError } = require("../../dist/src/support/errors");
const explicit = require("../support/explicit");
const { randomProgram } = require("../support/random-programs");
const { randomSystem } = require("../support/random-systems");

// TMMC_SEEDS=2000 makes a long hunt of this.
const SEEDS = [...Array(Number(process.env.TMMC_SEEDS ?? 8)).keys()];
const SHORTEST = ["afr", "mono", "saturation", "explicit"];
const ENGINES = [...SHORTEST, "tmmcir", "split", "tmmc"];
const SETTINGS = [
  { simplify: false },
  {},
  { simplify: true },
  { simplify: true, abstractGlobals: "wide" },
  { abstractGlobals: true },
  { abstractGlobals: true, simplify: false, explain: true },
  { abstractGlobals: true, certificate: true },
  { simplify: true, abstractGlobals: "wide", certificate: true },
  { simplify: true, abstractGlobals: true, coverage: true },
];

/** Each setting with one engine, which differs from seed to seed. */
const runsFor = (seed) =>
  SETTINGS.map((setting, at) => ({ ...setting, engine: ENGINES[(seed + at) % ENGINES.length] })).filter(
    ({ engine, certificate }) => engine !== "explicit" || !certificate,
  );

function idleSteps(model, { reachable }) {
  const idle = new Set(model.processes.flatMap(({ name, steps }) => steps.map((step) => `${name} ${step.name}`)));
  for (const state of reachable) {
    for (const { process, step } of successors(model, state)) idle.delete(`${process.name} ${step.name}`);
    if (idle.size === 0) break;
  }
  return [...idle];
}

function agree(model, seed, seen) {
  const truth = explicit.explore(model);
  const idle = idleSteps(model, truth);
  for (const options of runsFor(seed)) {
    const reported = [];
    const results = check(model, options, { onResult: (result) => reported.push(result) });
    assert.deepEqual(new Set(reported), new Set(results));
    assert.equal(results.length, model.invariants.length);
    results.forEach((result, at) => {
      const where = `seed ${seed}, ${JSON.stringify(options)}, ${result.property}`;
      const shortest = truth.shortest[at];
      if (result.verdict !== "unknown" || options.engine !== "tmmc") {
        assert.equal(result.verdict, shortest === undefined ? "pass" : "fail", where);
      }
      assert.equal(result.vacuous ?? false, truth.states === 0, where);
      if (result.trace) replay(model, result.trace, model.invariants[at]);
      if (result.trace && SHORTEST.includes(options.engine)) assert.equal(result.trace.length - 1, shortest, where);
      if (options.certificate && result.verdict === "pass") {
        assert.equal(checkCertificate(model, result.certificate).reason, undefined, where);
      }
      const listed = result.coverage?.unreached.flatMap(({ name, processes }) => processes.map((p) => `${p} ${name}`));
      if (result.coverage?.exact) assert.deepEqual(listed.sort(), idle.sort(), where);
      for (const step of listed ?? []) assert.ok(idle.includes(step), `${where}: ${step} runs`);
      if (options.coverage) assert.ok(result.coverage, where);
      for (const kind of Object.keys(result.simplified ?? {})) seen.add(kind);
      if (result.abstraction?.restored.length > 0) seen.add("restored");
    });
  }
  assert.equal(countStates(model, { engine: "saturation" }), String(truth.states), `seed ${seed}`);
}

function refuse(model, seed, depth) {
  const isTheFault = (options) => (error) => {
    assert.ok(error instanceof ModelError, error.stack);
    if (!(depth > 0)) return true;
    replay(model, error.trace);
    assert.ok(explicit.faultsIn(model, fromState(model, error.trace.at(-1).state)));
    if (SHORTEST.includes(options.engine)) assert.equal(error.trace.length - 1, depth);
    return true;
  };
  for (const options of runsFor(seed)) {
    const where = `seed ${seed}, ${JSON.stringify(options)}`;
    const onResult = ({ verdict }) => assert.equal(verdict, "unknown", where);
    if (options.engine === "tmmc" && depth >= 0) check(model, options, { onResult });
    else assert.throws(() => check(model, options, { onResult }), isTheFault(options), where);
  }
}

describe("every simplification, on and off, against explicit enumeration", function () {
  this.timeout(SEEDS.length * 2000);

  for (const [kind, options] of Object.entries({
    plain: {},
    relational: { relational: true },
    symmetric: { symmetric: true },
  })) {
    it(`agrees on ${kind} systems`, () => {
      const seen = new Set();
      for (const seed of SEEDS) agree(randomSystem(seed, options), seed, seen);
      assert.ok(seen.has(options.relational ? "hidden" : "restored"));
    });
  }

  it("agrees on programs with temporaries, arrays and wide data, and on their reachable faults", () => {
    const seen = new Set();
    for (const seed of SEEDS.flatMap((some) => [2 * some, 2 * some + 1])) {
      const model = randomProgram(seed);
      const depth = explicit.stepsToFault(model);
      seen.add(depth === undefined ? "sound" : "faulty");
      if (depth === undefined) agree(model, seed, seen);
      else refuse(model, seed, depth);
    }
    assert.deepEqual(seen, new Set(["sound", "faulty", "reset", "hidden", "leftOut", "restored"]));
  });

  it("refuses a system just if it has a fault, in any state or in a reachable one as the model says", () => {
    const seen = new Set();
    for (const seed of SEEDS.flatMap((some) => [2 * some, 2 * some + 1])) {
      const strict = randomSystem(seed, { faults: true });
      const model = { ...strict, faults: "reachable" };
      const depth = explicit.stepsToFault(model);
      if (explicit.hasFault(strict)) {
        seen.add(depth === undefined ? "unreachable" : "reachable");
        refuse(strict, seed, -1);
      }
      if (depth === undefined) agree(model, seed, new Set());
      else refuse(model, seed, depth);
    }
    assert.deepEqual(seen, new Set(["unreachable", "reachable"]));
  });
});
