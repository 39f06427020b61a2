const assert = require("node:assert/strict");
const { drawProcess, ifThenElse, parseDve, smv, system } = require("../../dist/src");
const { printExpression, printStep } = require("../../dist/src/model/print");

/** The one step of a process with two indices that fit the arrays, and one that may not. */
function printed(define) {
  const model = system("m", (s) => {
    const [a, b] = ["a", "b"].map((name) => s.intArray(name, { length: 3, min: 0, max: 2, init: 0 }));
    const [i, j, wide] = [
      ["i", 2],
      ["j", 2],
      ["wide", 5],
    ].map(([name, max]) => s.int(name, { min: 0, max }));
    s.process("p", (p) => p.step("s", define({ a, b, i, j, wide })));
  });
  return printStep(model, model.processes[0].steps[0]).replace("true → ", "");
}

describe("printing an array at an index", () => {
  for (const [text, define] of [
    ["i := b[j]", ({ b, i, j }) => [i.set(b.at(j))]],
    ["i := b[wide]", ({ b, i, wide }) => [i.set(b.at(wide))]],
    ["i := a[b[(j + 1) mod 3]]", ({ a, b, i, j }) => [i.set(a.at(b.at(j.add(1).mod(3))))]],
    ["b[j] := 1", ({ b, j }) => [b.at(j).set(1)]],
    ["b[wide] := a[i]", ({ a, b, i, wide }) => [b.at(wide).set(a.at(i))]],
    ["b[a[i]] := j = 0 ? 1 : 2", ({ a, b, i, j }) => [b.at(a.at(i)).set(ifThenElse(j.eq(0), 1, 2))]],
    ["b[j] := b[i], b[i] := b[j]", ({ b, i, j }) => [b.at(i).set(b.at(j)), b.at(j).set(b.at(i))]],
    ["b[0] := 2, b[j] := 1", ({ b, j }) => [b[0].set(2), b.at(j).set(1)]],
  ]) {
    it(text, () => assert.equal(printed(define), text));
  }

  it("leaves alone a choice that only looks like an index", () => {
    const clamped = ({ b, i, wide }) => [i.set(ifThenElse(wide.eq(0), b[0], b[1]))];
    assert.equal(printed(clamped), "i := wide = 0 ? b[0] : b[1]");
    assert.equal(
      printed(({ b, i, j }) => [i.set(ifThenElse(j.eq(0), b[1], b[0]))]),
      "i := j = 0 ? b[1] : b[0]",
    );
    const some = ({ b, j }) => [0, 1].map((k) => b[k].set(ifThenElse(j.eq(k), 1, b[k])));
    assert.match(printed(some), /^b\[0\] := j = 0 \? 1 : b\[0\]/);
  });

  it("finds both indices of a nested array", () => {
    const model = smv`MODULE main VAR m : array 0..1 of array 0..2 of boolean; i : 0..1; j : 0..2; INVARSPEC m[i][j] | m[1][j]`;
    assert.equal(printExpression(model, model.invariants[0].condition), "m[i][j] | m[1][j]");
  });

  it("does so in DVE, and in a diagram", () => {
    const model = parseDve(`byte b[3]; process P { byte j; state s, t; init s;
      trans s -> t { guard b[j] == 0; effect b[j] = 1; }; } system async;`);
    assert.match(drawProcess(model).text, /\[b\[j\] = 0\], b\[j\] := 1$/);
  });
});
