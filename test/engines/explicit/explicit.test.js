const assert = require("node:assert/strict");
const { muxSem, parseSmv, system } = require("../../../dist/src");
const { checkExplicitly, countExplicitly } = require("../../../dist/src/engines/explicit/explicit");
const { explore } = require("../../support/explicit");
const { randomSystem } = require("../../support/random-systems");

const SEEDS = Number(process.env.TMMC_SEEDS ?? 100);
const options = { engine: "explicit" };
const smv = (body) => parseSmv(`MODULE main ${body}`);

function agree(model, label) {
  const { states, shortest } = explore(model);
  assert.equal(countExplicitly(model, options), String(states), label);
  const lengths = checkExplicitly(model, options).map(({ verdict, trace }) => (trace ? trace.length - 1 : verdict));
  assert.deepEqual(
    lengths,
    shortest.map((steps) => steps ?? "pass"),
    label,
  );
}

describe("the engine explicit", () => {
  for (const kind of ["plain", "relational"]) {
    it(`agrees with the interpreter's enumeration on ${kind} systems`, () => {
      for (let seed = 0; seed < SEEDS; seed++) agree(randomSystem(seed, { [kind]: true }), `seed ${seed}`);
    });
  }

  it("outgrows its first table, and spans several words", () => {
    assert.equal(countExplicitly(muxSem(11), options), String(12 * 2 ** 11));
    const ring = Array.from({ length: 40 }, (_, k) => `init(a[${k}]) := ${k}; next(a[${k}]) := a[${(k + 1) % 40}];`);
    const model = smv(`VAR a : array 0..39 of 0..255; ASSIGN ${ring.join(" ")} INVARSPEC a[0] != 30`);
    assert.equal(countExplicitly(model, options), "40");
    assert.equal(checkExplicitly(model, options)[0].trace.length, 31);
  });

  it("evaluates a shared expression once, however often it is doubled", () => {
    const defines = Array.from({ length: 200 }, (_, k) => `d${k + 1} := (d${k} + d${k} + x) mod 7;`).join(" ");
    const model = smv(`VAR x : 0..6; DEFINE d0 := x; ${defines} ASSIGN init(x) := 1; next(x) := d200;`);
    const seen = new Set();
    for (let x = 1; !seen.has(x); x = Array.from({ length: 200 }).reduce((d) => (2 * d + x) % 7, x)) seen.add(x);
    assert.equal(countExplicitly(model, options), String(seen.size));
  });

  it("keeps SMV's rule that a fault counts in any state", () => {
    const model = smv("VAR x : 0..3; ASSIGN init(x) := 0; next(x) := x = 3 ? 4 : x; INVARSPEC x = 0");
    assert.throws(() => checkExplicitly(model, options), { name: "ModelError" });
  });

  it("says what never runs, and when nothing is initial", () => {
    const model = system("m", (s) => {
      const x = s.bool("x", false);
      s.process("p", (p) => p.step("never", x, [x.set(false)]));
      s.invariant("low", x.not());
    });
    const unreached = [{ kind: "step", name: "never", processes: ["p"] }];
    assert.deepEqual(checkExplicitly(model, options)[0].coverage, { unreached, exact: true });
    assert.equal(checkExplicitly(smv("VAR x : boolean; INIT x & !x INVARSPEC FALSE"), options)[0].vacuous, true);
  });

  it("stops at its limits", () => {
    const limitOf = (model, limits) => checkExplicitly(model, { ...options, ...limits })[0].limit;
    assert.equal(limitOf(muxSem(40), { memoryMb: 2 }), "memory");
    assert.equal(limitOf(muxSem(40), { timeout: 0.01 }), "time");
    assert.equal(limitOf(smv("VAR x : 0..9999999999; INVARSPEC x >= 0")), "memory");
  });
});
