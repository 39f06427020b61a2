const assert = require("node:assert/strict");
const { withFairness, withLtl } = require("../../dist/src/languages/builder");
const { replayLasso } = require("../../dist/src/traces/lasso");
const { contended, counter } = require("../engines/temporal/support");

const NEXT = ["try", "request", "leave", "release"];

/** The run of MUX-SEM in which these processes take their next steps. */
function run(n, movers) {
  const trace = [
    { state: { x: true, ...Object.fromEntries(Array.from({ length: n }, (_, at) => [`p${at + 1}.l`, 0])) } },
  ];
  for (const mover of movers) {
    const { state } = trace.at(-1);
    const l = state[`p${mover}.l`];
    const x = l === 1 ? false : l === 3 || state.x;
    trace.push({ process: `p${mover}`, step: NEXT[l], state: { ...state, x, [`p${mover}.l`]: (l + 1) % 4 } });
  }
  return trace;
}

describe("replaying a lasso", () => {
  const model = contended(2);
  const [someone, own] = model.temporal;
  const starving = { trace: run(2, [1, 2, 2, 2, 2]), loopStart: 1 };

  it("accepts a fair loop that breaks the formula", () => replayLasso(model, own, starving));

  it("refuses a loop that does not close", () => {
    for (const loopStart of [0, 2, 9])
      assert.throws(() => replayLasso(model, own, { ...starving, loopStart }), /does not close/);
  });

  it("refuses a path that satisfies the formula", () => {
    assert.throws(() => replayLasso(model, someone, starving), /satisfies someone enters/);
  });

  it("refuses a loop that is unfair", () => {
    const three = contended(3);
    const lasso = { trace: run(3, [1, 2, 2, 2, 2]), loopStart: 1 };
    assert.throws(() => replayLasso(three, three.temporal[1], lasso), /unfair to p3/);
    const under = (fairness) => () => replayLasso(withFairness(model, fairness), own, starving);
    assert.throws(under("strong"), /unfair to p1/);
    assert.throws(under({ steps: { "p1.request": "strong" } }), /unfair to p1/);
    assert.throws(under({ justice: [(v, { moves }) => moves("p1")] }), /justice/);
    assert.throws(under({ compassion: [[(v) => v.x, (v) => v.p1.l.eq(2)]] }), /compassion/);
  });

  it("lets only a dead end repeat, and only where dead ends do", () => {
    assert.throws(() => replayLasso(model, own, { trace: run(2, [1]), loopStart: 1 }), /a process can move/);
    const stopping = withLtl(counter(1), "returns", (v, { G, F }) => G(F(v.x.eq(0))));
    const lasso = { trace: [{ state: { x: 0 } }, { process: "p", step: "up", state: { x: 1 } }], loopStart: 1 };
    replayLasso(stopping, stopping.temporal[0], lasso);
    assert.throws(
      () => replayLasso(withFairness(stopping, { deadEnds: "discard" }), stopping.temporal[0], lasso),
      /no path/,
    );
  });

  it("follows the past through later turns of the loop", () => {
    const trace = [0, 1, 0].map((x, at) => ({
      ...(at > 0 && { process: "p", step: x ? "up" : "back" }),
      state: { x },
    }));
    const breaks = (formula) => () => {
      const asked = withLtl(counter(1, 0), "it", formula);
      replayLasso(asked, asked.temporal[0], { trace, loopStart: 0 });
    };
    breaks((v, { G, not, Y }) => G(not(Y(Y(Y(Y(v.x.eq(1))))))))();
    assert.throws(
      breaks((v, { F, G, O }) => F(G(O(v.x.eq(1), [4, 5])))),
      /satisfies/,
    );
  });
});
