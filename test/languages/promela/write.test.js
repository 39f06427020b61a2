const assert = require("node:assert/strict");
const { bakery, muxSem } = require("../../../dist/src/families");
const { system } = require("../../../dist/src/languages/builder");
const { toPromela } = require("../../../dist/src/languages/promela");

describe("toPromela", () => {
  it("writes a deterministic step as one d_step on narrow variables", () => {
    const text = toPromela(muxSem(2));
    assert.match(text, /^unsigned v_p2_l : 2 = 0;$/m);
    assert.match(text, /p1: request \*\/\n {2}:: d_step \{ \(\(v_p1_l == 1\) && v_x\); v_x = false; v_p1_l = 2 \}/);
    assert.doesNotMatch(text, /atomic/);
  });

  it("computes shared parts once, where writing them out would double at each level", () => {
    assert.ok(toPromela(bakery(40)).length < 500_000);
  });

  it("refuses integers that may not fit 32 bits", () => {
    const squaring = (max) =>
      system("square", (s) => {
        const x = s.int("x", { min: 0, max, init: 2 });
        s.process("p", (p) => p.step("square", [x.set(x.mul(x).mod(7))]));
      });
    assert.match(toPromela(squaring(46340)), /v_x \* v_x/);
    assert.throws(() => toPromela(squaring(46341)), {
      name: "InputError",
      message: /\(v_x \* v_x\) may reach 2147488281/,
    });
    const wide = system("wide", (s) => s.process("p", (p) => void p.int("x", { min: 0, max: 2 ** 31, init: 0 })));
    assert.throws(() => toPromela(wide), { name: "InputError", message: /p\.x does not fit/ });
  });
});
