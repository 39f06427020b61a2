// Hunt for longer with TMMC_SEEDS=500.
const assert = require("node:assert/strict");
const { checkCertificate } = require("../../dist/src/certificate");
const { check } = require("../../dist/src/engines/check");
const { parseCubicle } = require("../../dist/src/languages/cubicle");
const { program } = require("../../dist/src/languages/program/program");
const { certificateAt } = require("../../dist/src/parametric");
const { run } = require("../../dist/src/parametric/attempt");
const { readingOf } = require("../../dist/src/parametric/reading");
const { randomProgram, randomProtocols } = require("./random-sources");

const seeds = (usual) => Array.from({ length: Number(process.env.TMMC_SEEDS ?? usual) }, (_, seed) => seed);

/** Proves what it can, without the cross-check that `prove` adds, and checks each pass at single sizes. */
function passesOf(family, text, sizes) {
  const { protocol } = readingOf(family, {});
  const names = protocol.properties.map(({ name }) => name);
  const attempt = { protocol, properties: names, from: 1, width: 2, work: 3e6 };
  const passes = run(attempt, {}, {}).filter(({ verdict }) => verdict === "pass");
  for (const n of passes.length > 0 ? sizes : []) {
    const model = family(n);
    const properties = passes.map(({ property }) => property);
    for (const { property, verdict } of check(model, { engine: "saturation", properties, coverage: false })) {
      assert.equal(verdict, "pass", `${property} with n = ${n} in\n${text}`);
    }
    for (const result of n <= 3 ? passes : []) {
      const { valid, reason } = checkCertificate(model, certificateAt(family, result, n));
      assert.ok(valid, `${result.property} with n = ${n}: ${reason} in\n${text}`);
    }
  }
  return passes.length;
}

describe("a pass for every N", () => {
  it("agrees with every N up to 8, on random protocols", () => {
    const texts = seeds(12).flatMap(randomProtocols);
    const passes = texts.filter((text) => passesOf(parseCubicle(text), text, [1, 2, 3, 4, 5, 6, 7, 8]) > 0).length;
    assert.ok(passes > texts.length / 10 && passes < texts.length, `${passes} of ${texts.length} pass`);
  });

  it("agrees with small N, on random programs", () => {
    const texts = seeds(6).map(randomProgram);
    const counts = texts.map((text) => passesOf(program("random", new Function(`return ${text}`)()), text, [1, 2, 3]));
    assert.ok(counts.reduce((sum, count) => sum + count) > texts.length, String(counts));
  });
});
