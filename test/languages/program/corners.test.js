// Odd corners of JavaScript, against its own run of the same text.
const assert = require("node:assert/strict");
const { CORNERS, INPUTS } = require("./corners");
const { compile, reachable } = require("./support");

const spell = (value) => (value === "true" || value === "undefined" ? `"${value}"` : String(value));

describe("JavaScript's corners", () => {
  for (const code of CORNERS) {
    it(code, () => {
      const answers = INPUTS.map((k) => new Function("k", code)(k));
      const model = compile(`const input = choose(${INPUTS}); let stepwise = 99, atOnce = 99;
        const work = (k) => { ${code} };
        const atTop = [${INPUTS}].map(work);
        const t = thread("t", () => { stepwise = work(input); atomic(() => { atOnce = work(input); }); });
        invariant("agree", () => !t.done || [work(input), atTop[[${INPUTS}].indexOf(input)], atOnce].every((x) => x === stepwise));`);
      const ends = reachable(model).filter((read) => read("t.done"));
      assert.ok(ends.every((read) => read("agree") && read("no errors")));
      assert.deepEqual(
        ends.map((read) => `${read("input")}: ${read("stepwise")}`).sort(),
        INPUTS.map((k, at) => `${k}: ${spell(answers[at])}`).sort(),
      );
    });
  }
});
