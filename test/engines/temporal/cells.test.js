const assert = require("node:assert/strict");
const { muxSem } = require("../../../dist/src/families");
const { withCtl, withFairness, withLeadsTo, withLtl, withReachable } = require("../../../dist/src/languages/builder");
const { counter, resultOf } = require("./support");

describe("temporal properties in cells", () => {
  const model = muxSem(2);

  // The one path is 0, 1, 2, 3, 2, 3, …
  const LTL = [
    [true, (v, { X }) => X(v.x.eq(1))],
    [true, (v, { U }) => U(v.x.lt(2), v.x.eq(2))],
    [false, (v, { U }) => U(v.x.lt(4), v.x.lt(0))],
    [true, (v, { W }) => W(v.x.lt(4), v.x.lt(0))],
    [false, (v, { W }) => W(v.x.eq(0), v.x.eq(2))],
    [true, (v, { V }) => V(v.x.eq(1), v.x.lt(2))],
    [false, (v, { V }) => V(v.x.eq(2), v.x.lt(2))],
    [true, (v, { G, F, and }) => and([G(F(v.x.eq(2))), F(G(v.x.ge(2)))])],
    [false, (v, { F }) => F(v.x.eq(3), [0, 2])],
    [true, (v, { G, Y, iff }) => G(iff(v.x.eq(3), Y(v.x.eq(2))))],
    [true, (v, { G, S, implies }) => G(implies(v.x.eq(3), S(v.x.ge(2), v.x.eq(1))))],
    [true, (v, { G, iff, moves }) => G(iff(moves("p", "back"), v.x.eq(3)))],
  ];
  for (const [holds, formula] of LTL) {
    it(`finds ${String(formula).replace(/.*?=> /, "")} ${holds}`, () => {
      assert.equal(resultOf(withLtl(counter(3, 2), "it", formula)).verdict, holds ? "pass" : "fail");
    });
  }

  it("makes an invariant of what is one, for any engine to prove", () => {
    const both = (v) => v.p1.l.eq(2).and(v.p2.l.eq(2));
    for (const asked of [
      withCtl(model, "it", (v, { not, EF }) => not(EF(both(v)))),
      withCtl(model, "it", (v, { and, AG }) => and(AG(both(v).not()), AG(AG(v.p1.l.le(3))))),
      withLtl(model, "it", (v, { not, F }) => not(F(both(v)))),
    ]) {
      assert.equal(asked.temporal, undefined);
      assert.ok(resultOf(asked, { engine: "tmmcir", certificate: true }).certificate);
    }
    assert.equal(withCtl(model, "it", (v, { or, AG }) => or(AG(v.x), AG(v.x.not()))).temporal.length, 1);
    assert.equal(withLtl(model, "it", (v, { G, moves }) => G(moves("p1"))).temporal.length, 1);
  });

  it("replaces only the parts of the fairness that are given", () => {
    const { fairness } = withFairness(withFairness(model, { steps: { "p2.leave": "weak" } }), "none");
    assert.deepEqual(fairness, {
      processes: "none",
      deadEnds: "stay",
      steps: [{ process: 1, step: 2, strength: "weak" }],
    });
  });

  const MISTAKES = [
    [() => withLtl(model, "it", (v, { G, F }) => G(v.x) && F(v.x)), /JavaScript's && .*Write and\(a, b\)/],
    [() => withLtl(model, "it", (v, { G, F }) => G(v.x) || F(v.x)), /JavaScript's \|\| .*Write or\(a, b\)/],
    [() => withLtl(model, "it", (v, { G }) => !G(v.x)), /JavaScript's ! .*Write not\(a\)/],
    [() => withLtl(model, "it", (v, { F }) => v.x.implies(F(v.x))), /temporal formula/],
    [() => withLtl(model, "it", (v, { G, F }) => [G(v.x), F(v.x)][1]), /G\(\) is never used/],
    [() => withLtl(model, "it", (v, { AG }) => AG(v.x)), /no operator AG here/],
    [() => withLtl(model, "it", (v, { U }) => U(v.x)), /two formulas/],
    [() => withLtl(model, "it", (v, { G }) => G(v.x, v.x)), /bounds of G/],
    [() => withLtl(model, "it", (v, { F }) => F(v.x, [3, 1])), /\[3, 1\]/],
    [() => withLtl(model, "it", (v, { F }) => F(v.p1.l)), /expected a condition/],
    [() => withLtl(model, "it", (v, { F, moves }) => F(moves("p1", "reqest"))), /request/],
    [() => withCtl(model, "mutex", (v, { EF }) => EF(v.x)), /has one of this name/],
    [() => withLeadsTo(model, "it", (v) => v.x), /expected a function/],
    [
      () =>
        withReachable(
          model,
          "it",
          (v) => v.x,
          (v) => v.x,
        ),
      /would be ignored/,
    ],
    [() => withFairness(model, "fair"), /"weak" or "strong" or "none"/],
    [() => withFairness(model, { step: {} }), /steps/],
    [() => withFairness(model, { steps: { "p3.try": "weak" } }), /no step p3.try/],
    [() => withFairness(model, { justice: [(v, { F }) => F(v.x)] }), /no operator F here/],
    [() => withFairness(model, { compassion: [(v) => v.x] }), /pair of functions/],
  ];
  for (const [make, message] of MISTAKES) {
    it(`refuses ${String(make).slice(6)}`, () => assert.throws(make, { name: "ModelError", message }));
  }
});
