const assert = require("node:assert/strict");
const { checkCertificate, parseSmv, toMimeBundle, verify } = require("../../dist/src");
const { check } = require("../../dist/src/engines/check");
const { families } = require("../../dist/src/families");

describe("the engines' certificates", () => {
  for (const [name, family] of Object.entries(families)) {
    it(`are accepted for ${name}, and rejected for its faulty variant`, () => {
      const model = family(3);
      for (const engine of ["tmmcir", "split", "afr", "mono", "saturation"]) {
        const certificates = check(model, { engine, certificate: true }).map((result) => result.certificate);
        for (const certificate of certificates)
          assert.equal(checkCertificate(model, certificate).reason, undefined, engine);
        const outcome = checkCertificate(family(3, { faulty: true }), certificates[0]);
        assert.deepEqual([outcome.valid, outcome.condition], [false, "model"], engine);
      }
    });
  }
});

describe("a certificate for a model with no initial state", () => {
  it("is valid, and says that it is vacuous", async () => {
    const model = parseSmv("MODULE main VAR x : 0..3; INIT x = 0 INIT x = 2 INVARSPEC FALSE");
    const { results } = await verify(model, { certificate: true });
    const outcome = checkCertificate(model, results[0].certificate);
    assert.deepEqual([outcome.valid, outcome.vacuous], [true, true]);
    assert.match((await toMimeBundle(outcome))["text/plain"], /WARNING: .*no initial state/);
  });
});
