const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { check } = require("../../../dist/src/engines/check");
const { families } = require("../../../dist/src/families/registry");
const { parseSmv } = require("../../../dist/src/languages/smv");

const SCRIPT = path.join(__dirname, "../../../../shared/paper/to-smv.mjs");

function outcome(model, engine) {
  const { verdict, refinements, predicates, states, trace } = check(model, { engine, count: true })[0];
  return { verdict, refinements, predicates, states, steps: engine === "afr" ? trace?.length : undefined };
}

describe("the paper's families, written by hand in SMV", () => {
  before(function () {
    if (fs.existsSync(SCRIPT)) return;
    console.log(`    ${SCRIPT} is absent: skipped`);
    this.skip();
  });

  for (const name of ["mux-sem", "mux-sem-last", "mux-sem-count", "bakery", "dining"]) {
    it(`gives the results of the built-in ${name}`, () => {
      for (const [n, faulty] of [
        [2, false],
        [3, false],
        [4, false],
        [3, true],
      ]) {
        const text = execFileSync(process.execPath, [SCRIPT, name, String(n), ...(faulty ? ["--faulty"] : [])], {
          encoding: "utf8",
        });
        for (const engine of ["tmmc", "tmmcir", "split", "afr", "mono", "saturation"]) {
          assert.deepEqual(
            outcome(parseSmv(text), engine),
            outcome(families[name](n, { faulty }), engine),
            `${engine}, n = ${n}, faulty: ${faulty}`,
          );
        }
      }
    });
  }
});
