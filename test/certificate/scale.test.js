const assert = require("node:assert/strict");
const { checkCertificate, muxSem, parseSmv, system } = require("../../dist/src");
const { Diagrams } = require("../../dist/src/certificate/diagrams");
const { check } = require("../../dist/src/engines/check");
const { certificateFrom, bitsOf } = require("./support");

const proofOf = (model) => check(model, { engine: "saturation", certificate: true })[0].certificate;

describe("checkCertificate on large models", () => {
  it("walks the set as often for many processes as for few", () => {
    const { findOutside } = Diagrams.prototype;
    const walks = [20, 200].map((n) => {
      const [model, certificate] = [muxSem(n), proofOf(muxSem(n))];
      let count = 0;
      Diagrams.prototype.findOutside = function (...args) {
        count++;
        return findOutside.apply(this, args);
      };
      try {
        assert.equal(checkCertificate(model, certificate).valid, true);
      } finally {
        Diagrams.prototype.findOutside = findOutside;
      }
      return count;
    });
    assert.ok(walks[1] <= 2 * walks[0], String(walks));
  });

  it("finds the one step among many that leaves the set", () => {
    const model = muxSem(60);
    const careless = (process, at) => {
      if (at !== 41) return process;
      const guard = model.expressions[process.steps[1].guard].args[0];
      return { ...process, steps: process.steps.with(1, { ...process.steps[1], guard }) };
    };
    const outcome = checkCertificate({ ...model, processes: model.processes.map(careless) }, proofOf(model));
    assert.deepEqual([outcome.valid, outcome.process, outcome.step], [false, "p42", "request"]);
  });

  it("stays exact about arithmetic that it first estimates", () => {
    const operations = { mul: (a, b) => a * b, div: (a, b) => Math.trunc(a / b), mod: (a, b) => a % b };
    const valuesOf = ([min, max]) => Array.from({ length: max - min + 1 }, (_, at) => min + at);
    for (const [op, calculate] of Object.entries(operations)) {
      for (const ranges of [
        [
          [-90, 40],
          [2, 35],
        ],
        [
          [3, 130],
          [-36, -2],
        ],
      ]) {
        const results = valuesOf(ranges[0]).flatMap((a) => valuesOf(ranges[1]).map((b) => calculate(a, b) + 1));
        const [least, most] = [Math.min(...results), Math.max(...results)];
        for (const target of [least - 1, least, most, most + 1]) {
          const model = system("estimated", (s) => {
            const hit = s.bool("hit", false);
            const [a, b] = ranges.map(([min, max], at) => s.int(`v${at}`, { min, max, init: min }));
            s.process("p", (p) => p.step("test", a[op](b).add(1).eq(target), [hit.set(true)]));
            s.invariant("missed", hit.not());
          });
          const certificate = certificateFrom(model, "missed", bitsOf(model), (node) => node(0, 1, 0));
          assert.equal(checkCertificate(model, certificate).valid, !results.includes(target), `${op} ${target}`);
        }
      }
    }
  });

  it("accepts the hash that a model had when its temporal properties were skipped", () => {
    const model = parseSmv(
      "MODULE main VAR x : boolean; ASSIGN init(x) := TRUE; next(x) := x; INVARSPEC x LTLSPEC F x",
    );
    const certificate = proofOf(model);
    assert.notEqual(model.formerHash, certificate.modelHash);
    assert.equal(checkCertificate(model, { ...certificate, modelHash: model.formerHash }).valid, true);
    assert.equal(checkCertificate(model, { ...certificate, modelHash: "0".repeat(64) }).condition, "model");
  });
});
