const assert = require("node:assert/strict");
const { check } = require("../../../dist/src/engines/check");
const { muxSem } = require("../../../dist/src/families");
const {
  constant,
  oneOf,
  system,
  withCtl,
  withFairness,
  withLeadsTo,
  withLtl,
  withReachable,
} = require("../../../dist/src/languages/builder");
const { parseSmv } = require("../../../dist/src/languages/smv");
const { contended, counter, resultOf } = require("./support");

const verdicts = (model, engine = "saturation") => check(model, { engine }).map(({ verdict }) => verdict);
const values = ({ trace }) => trace.map(({ state }) => state.x);

describe("fairness", () => {
  for (const engine of ["saturation", "afr", "mono", "tmmcir", "split"]) {
    it(`decides whether a semaphore starves a process, in ${engine}`, () => {
      const model = contended(3);
      assert.deepEqual(verdicts(model, engine), ["pass", "fail"]);
      assert.deepEqual(verdicts(withFairness(model, "strong"), engine), ["pass", "pass"]);
      assert.deepEqual(verdicts(withFairness(model, { steps: { "p1.request": "strong" } }), engine), ["pass", "pass"]);
      assert.deepEqual(verdicts(withFairness(model, { steps: { "p2.request": "strong" } }), engine), ["pass", "fail"]);
    });
  }

  it("counts a step that changes nothing as a move", () => {
    const model = system("spin", (s) => {
      const done = s.bool("done", false);
      s.process("worker", (p) => p.step("finish", done.not(), [done.set(true)]));
      s.process("spinner", (p) => p.step("spin", constant(true), []));
      s.leadsTo("ends", done.not(), done);
    });
    assert.equal(resultOf(model).verdict, "pass");
    const { verdict, trace, loopStart, fairness } = resultOf(withFairness(model, "none"));
    assert.deepEqual(
      [verdict, trace.map(({ step }) => step), loopStart, fairness],
      ["fail", [undefined, "spin"], 0, "none"],
    );
  });

  it("says what it assumed", () => {
    assert.equal(resultOf(contended(2)).fairness, "each process is weakly fair");
    const model = withFairness(contended(2), { steps: { request: "strong" }, justice: [(v) => v.x] });
    assert.equal(
      resultOf(model).fairness,
      "each process is weakly fair; steps p1.request, p2.request are strongly fair; 1 justice constraint",
    );
  });

  it("repeats a dead end, or leaves it out", () => {
    const model = withLeadsTo(
      counter(2),
      "starts again",
      (v) => v.x.eq(1),
      (v) => v.x.eq(0),
    );
    const stays = resultOf(model);
    assert.deepEqual([stays.verdict, values(stays), stays.loopStart], ["fail", [0, 1, 2], 2]);
    const { verdict, vacuous } = resultOf(withFairness(model, { deadEnds: "discard" }));
    assert.deepEqual([verdict, vacuous], ["pass", true]);
  });

  it("breaks G p only on a fair path, and by a shortest one", () => {
    const fork = system("fork", (s) => {
      const x = s.int("x", { min: 0, max: 4, init: 0 });
      s.process("p", (p) => {
        p.step("trap", x.eq(0), [x.set(4)]);
        p.step("round", x.lt(4), [x.set(x.add(1).mod(4))]);
      });
    });
    const fair = withFairness(fork, { justice: [(v) => v.x.eq(0)] });
    for (const engine of ["saturation", "afr", "tmmcir"]) {
      assert.equal(
        resultOf(
          withLtl(fair, "no trap", (v, { G }) => G(v.x.lt(4))),
          { engine },
        ).verdict,
        "pass",
      );
      assert.deepEqual(
        values(
          resultOf(
            withCtl(fair, "low", (v, { AG }) => AG(v.x.lt(3))),
            { engine },
          ),
        ),
        [0, 1, 2, 3],
      );
    }
  });
});

describe("lassos", () => {
  it("lets each of 40 processes move once, and no more than it must", () => {
    const { trace, loopStart } = resultOf(contended(40));
    assert.ok(trace.length <= 45, `${trace.length} entries`);
    assert.equal(trace.length - 1 - loopStart, 4);
  });

  it("closes a loop in which all of many processes must move", () => {
    const flipping = system("flipping", (s) => {
      const stuck = s.bool("stuck", true);
      s.processes("p", 100, (p) => {
        const l = p.int("l", { min: 0, max: 2, init: 0 });
        p.step("on", constant(true), [l.set(l.add(1).mod(3))]);
      });
      s.leadsTo("ends", stuck, stuck.not());
    });
    const { trace, loopStart } = resultOf(flipping);
    assert.deepEqual([trace.length - 1, loopStart], [300, 0]);
  });

  it("finds a loop at the end of a long stem", () => {
    const result = resultOf(withLtl(counter(200, 198), "returns", (v, { G, F }) => G(F(v.x.eq(0)))));
    assert.deepEqual([result.trace.length - 1, result.loopStart], [201, 198]);
  });

  it("goes round once, however far the formula looks", () => {
    const result = resultOf(withLtl(counter(1, 0), "far", (v, { G }) => G(v.x.eq(0), [7, 7])));
    assert.deepEqual([values(result), result.loopStart], [[0, 1, 0], 0]);
  });
});

describe("CTL", () => {
  const ctl = (formula, options) => resultOf(withCtl(counter(3, 2), "it", formula), options);

  it("shows as much as one path can", () => {
    assert.deepEqual(values(ctl((v, { AG, EF }) => AG(EF(v.x.eq(1))))), [0, 1, 2]);
    assert.deepEqual(values(ctl((v, { AX }) => AX(AX(v.x.eq(1))))), [0, 1, 2]);
    assert.deepEqual(values(ctl((v, { AU }) => AU(v.x.eq(0), v.x.eq(2)))), [0, 1]);
    assert.deepEqual(values(ctl((v, { AF }) => AF(v.x.eq(3), [0, 2]))), [0, 1, 2]);
    const lasso = ctl((v, { AG, AF }) => AG(AF(v.x.eq(0))));
    assert.deepEqual([values(lasso), lasso.loopStart], [[0, 1, 2, 3, 2], 2]);
    const { verdict, trace } = ctl((v, { EG }) => EG(v.x.lt(3)));
    assert.deepEqual([verdict, trace], ["fail", undefined]);
  });

  it("prefers one path that breaks both sides of a disjunction", () => {
    const asked = withCtl(muxSem(3), "it", (v, { AF, or }) => or(AF(v.p1.l.eq(2)), AF(v.p2.l.eq(2))));
    const { trace, loopStart } = resultOf(asked);
    assert.ok(loopStart >= 0 && trace.every(({ state }) => state["p1.l"] < 2 && state["p2.l"] < 2));
  });

  it("gives a witness", () => {
    assert.deepEqual(values(ctl((v, { EF }) => EF(v.x.eq(2), [3, 9]))), [0, 1, 2, 3, 2]);
    const result = ctl((v, { EF, EG }) => EF(EG(v.x.ge(2))));
    assert.deepEqual([result.verdict, values(result), result.loopStart], ["pass", [0, 1, 2, 3, 2], 2]);
  });

  it("takes bounds of any size", () => {
    assert.equal(ctl((v, { AF }) => AF(v.x.eq(2), [1e12, 1e12])).verdict, "pass");
    assert.equal(ctl((v, { AF }) => AF(v.x.eq(3), [1e12, 1e12])).verdict, "fail");
  });

  it("asks whether a state can be reached from any initial state, in every engine that can tell", () => {
    const loose = system("loose", (s) => {
      s.int("x", { min: 0, max: 1, init: oneOf(0, 1) });
      s.process("p", (p) => p.step("wait", constant(true), []));
    });
    assert.equal(resultOf(withCtl(loose, "from all", (v, { EF }) => EF(v.x.eq(1)))).verdict, "fail");
    assert.deepEqual(values(resultOf(withReachable(loose, "from one", (v) => v.x.eq(1)))), [1]);
    for (const engine of ["saturation", "afr", "tmmcir"]) {
      const ask = (place) =>
        resultOf(
          withReachable(muxSem(2), "both", (v) => v.p1.l.eq(place).and(v.p2.l.eq(place))),
          { engine },
        );
      assert.deepEqual([ask(1).verdict, ask(1).trace.length, ask(1).kind], ["pass", 3, "ctl"]);
      assert.deepEqual([ask(2).verdict, ask(2).trace], ["fail", undefined]);
    }
  });
});

describe("thread-modular liveness", () => {
  it("proves without refinement what the globals show", () => {
    const relay = system("relay", (s) => {
      const turn = s.int("turn", { min: 1, max: 4, init: 1 });
      s.processes("p", 4, (p) => {
        const work = p.int("work", { min: 0, max: 5, init: 0 });
        p.step("work", turn.eq(p.id).and(work.lt(5)), [work.set(work.add(1))]);
        p.step("pass", turn.eq(p.id).and(work.eq(5)), [work.set(0), turn.set((p.id % 4) + 1)]);
      });
      s.leadsTo("comes round", turn.eq(2), turn.eq(1));
    });
    assert.equal(resultOf(relay, { engine: "tmmc" }).verdict, "pass");
    for (const engine of ["tmmcir", "split"]) {
      const { verdict, refinements, answeredBy } = resultOf(relay, { engine });
      assert.deepEqual([verdict, refinements, answeredBy], ["pass", 0, undefined]);
    }
  });

  it("exposes where processes are, and never a counter that decides nothing", () => {
    const { verdict, refinements, predicates } = resultOf(contended(3, { counts: true }), { engine: "tmmcir" });
    assert.deepEqual([verdict, refinements, predicates], ["fail", 1, 8]);
  });

  it("says what it cannot decide", () => {
    assert.match(resultOf(contended(2), { engine: "tmmc" }).reason, /tmmcir refines/);
    const { verdict, reason } = resultOf(
      withCtl(muxSem(2), "resets", (v, { AG, EF }) => AG(EF(v.x))),
      { engine: "tmmcir" },
    );
    assert.equal(verdict, "unknown");
    assert.match(reason, /cannot decide .* use saturation/);
  });
});

describe("the temporal engine", () => {
  it("records another algorithm's answer as such", () => {
    assert.equal(resultOf(contended(2), { engine: "mono" }).answeredBy, "afr");
    assert.equal(resultOf(contended(2), { engine: "afr" }).answeredBy, undefined);
  });

  it("finds a short lasso breadth first in a system that it could not exhaust", () => {
    const model = system("long", (s) => {
      const x = s.int("x", { min: 0, max: 2 ** 40 - 1, init: 0 });
      s.process("p", (p) => {
        p.step("up", x.lt(2 ** 40 - 1), [x.set(x.add(1))]);
        p.step("back", x.eq(5), [x.set(4)]);
      });
      s.leadsTo("passes", x.eq(1), x.eq(6));
    });
    assert.deepEqual(values(resultOf(model, { engine: "afr", simplify: false })), [0, 1, 2, 3, 4, 5, 4]);
  });

  it("sees that a step too large for one diagram can change nothing", () => {
    const bits = Array.from({ length: 24 }, (_, at) => at);
    const swap = (at) =>
      `init(a${at}) := FALSE; init(b${at}) := FALSE; next(a${at}) := b${at}; next(b${at}) := a${at};`;
    const names = ["a", "b"].flatMap((row) => bits.map((at) => `${row}${at}`));
    const model = parseSmv(
      `MODULE main VAR ${names.join(" : boolean; ")} : boolean; ASSIGN ${bits.map(swap).join(" ")} LTLSPEC F a0`,
    );
    for (const engine of ["saturation", "afr"]) {
      const { verdict, trace, loopStart } = resultOf(model, { engine, order: names });
      assert.deepEqual([verdict, trace.length, loopStart], ["fail", 2, 0]);
    }
  });

  it("gives a limit as a verdict", () => {
    const results = check(contended(30), { engine: "saturation", timeout: 1e-9 });
    assert.deepEqual(
      results.map(({ verdict, limit, kind }) => [verdict, limit, kind]),
      Array(2).fill(["limit", "time", "ltl"]),
    );
  });

  it("refuses a bound that would need too large a tableau", () => {
    assert.match(resultOf(withLtl(counter(1), "far", (v, { F }) => F(v.x.eq(1), [0, 1e9]))).reason, /at most 2000/);
  });
});
