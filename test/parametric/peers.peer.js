const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { certificateAt, checkCertificate, loadCubicle, programs, prove, toSmtLib } = require("../../dist/src");
const { proved } = require("./programs");

const FOLDER = path.join(__dirname, "../../../shared/cubicle");
const EXPECTED = path.join(FOLDER, "expected.json");
const hasZ3 = spawnSync("z3", ["--version"]).status === 0;

/** What z3 answers to the obligations, each answer once. */
function z3(script) {
  const { stdout } = spawnSync("z3", ["-in", "-T:100"], { input: script, encoding: "utf8" });
  return [...new Set(stdout.trim().split("\n"))].sort();
}

describe("Cubicle's examples", () => {
  const expected = fs.existsSync(EXPECTED) ? JSON.parse(fs.readFileSync(EXPECTED, "utf8")) : {};
  if (!fs.existsSync(EXPECTED)) it.skip("need ../shared/cubicle");
  for (const [file, { verdict }] of Object.entries(expected)) {
    it(`gives Cubicle's verdict on ${file}, with evidence`, async () => {
      const family = loadCubicle(path.join(FOLDER, file));
      const [result] = (await prove(family)).results;
      assert.deepEqual([result.verdict, result.vacuous], [verdict, undefined]);
      if (verdict !== "pass") return;
      for (const n of [1, 2]) assert.equal(checkCertificate(family(n), certificateAt(family, result, n)).valid, true);
      if (hasZ3) assert.deepEqual(z3(toSmtLib(family, result)), ["unsat"]);
    });
  }
});

describe("the obligations of programs, checked by z3", () => {
  before(function () {
    if (hasZ3) return;
    console.log("    skipped: z3 is not on PATH");
    this.skip();
  });

  for (const [name, family] of Object.entries({ ...proved, burns: programs.burns, fast: programs["fast-mutex"] })) {
    it(`hold for ${name}`, async () => {
      for (const result of (await prove(family)).results) assert.deepEqual(z3(toSmtLib(family, result)), ["unsat"]);
    });
  }

  it("do not hold if a clause is taken away", async () => {
    const [result] = (await prove(proved.semaphore)).results;
    const { general } = result.invariant;
    for (const terms of general.terms.map((dropped) => general.terms.filter((term) => term !== dropped))) {
      const weaker = { ...result, invariant: { ...result.invariant, general: { ...general, terms } } };
      assert.deepEqual(z3(toSmtLib(proved.semaphore, weaker)), ["sat", "unsat"]);
    }
  });
});
