const assert = require("node:assert/strict");
const { explore, muxSem, simulate, smv, system, toMimeBundle, ModelError } = require("../../dist/src");
const { check } = require("../../dist/src/engines/check");
const { fromState, toState } = require("../../dist/src/model/interpreter");
const { replay } = require("../../dist/src/traces/replay");
const { initialStates, successors } = require("../../dist/src/model/successors");
const { randomSystem } = require("../support/random-systems");

const names = (simulator) => simulator.enabled.map(({ process, step }) => `${process} ${step}`);

/** It reads b[j] for j from 0 to `last`. */
const scan = (last) =>
  system("scan", (s) => {
    const b = s.boolArray("b", { length: 2, init: false });
    s.process("p", (p) => {
      const j = p.int("j", { min: 0, max: 3, init: 0 });
      p.loop({ read: { await: b.at(j).not() }, next: { assign: [j.set(j.add(1).mod(last + 1))] } });
    });
  });

describe("the simulator", () => {
  it("takes steps by number and by name, and takes them back", () => {
    const simulator = simulate(muxSem(2));
    const start = simulator.state;
    simulator.take(0).take("p1", "request").take("p2");
    assert.equal(simulator.state.x, false);
    assert.deepEqual(
      names(simulator).filter((name) => name.startsWith("p2")),
      [],
    );
    replay(muxSem(2), simulator.trace);
    assert.deepEqual(simulator.back(3).state, start);
    assert.equal(simulator.forward(2).state.x, false);
    assert.throws(() => simulator.goTo(0).take("p2").forward(), /only 0 steps forward/);
  });

  it("offers exactly the interpreter's successors", () => {
    for (let seed = 1; seed <= 30; seed++) {
      const model = randomSystem(seed);
      if (initialStates(model).next().done) continue;
      const simulator = simulate(model);
      for (let step = 0; step < 4 && simulator.enabled.length > 0; step++) {
        const { state, enabled } = simulator;
        const expected = [...successors(model, fromState(model, state))].map((next) => toState(model, next.state));
        if (!enabled.some(({ hasMore }) => hasMore))
          assert.deepEqual(
            enabled.map(({ changes }) => ({ ...state, ...changes })),
            expected,
          );
        simulator.take(seed % enabled.length);
      }
      replay(model, simulator.trace);
    }
  });

  it("starts from any point of a result's trace, and says what is broken", async () => {
    const model = muxSem(2, { faulty: true });
    const [result] = check(model, { engine: "afr" });
    assert.deepEqual(simulate(model, result).broken, ["mutex"]);
    assert.match((await toMimeBundle(simulate(model, result)))["text/plain"], /breaks mutex[^]*Enabled/);
    const simulator = simulate(model, result.trace, 1);
    assert.deepEqual([simulator.state, simulator.broken], [result.trace[1].state, []]);
    assert.throws(() => simulate(muxSem(3), result), /not a trace of mux-sem/);
    assert.throws(() => simulate(model, result, 99), /positions 0 to \d+, and not 99/);
    assert.throws(() => simulate(model, Promise.resolve()), /await/);
  });

  it("chooses among initial states, and among more outcomes than it lists", () => {
    const model = smv`MODULE main VAR x : 0..99; y : boolean; IVAR i : 0..99; ASSIGN init(y) := TRUE; next(x) := i; next(y) := y;`;
    const simulator = simulate(model, { x: 7 });
    assert.deepEqual(simulator.state, { x: 7, y: true });
    assert.ok(simulator.enabled.at(-1).hasMore);
    assert.throws(() => simulator.take("main"), /has a choice/);
    assert.equal(simulator.take("main", undefined, { i: 80 }).state.x, 80);
    assert.throws(() => simulate(model, { y: false }), /no initial state with those values/);
    assert.throws(() => simulate(model, { x: 100 }), /0\.\.99/);
  });

  it("names what is wrong with a step that cannot be taken", () => {
    const simulator = simulate(muxSem(2));
    assert.throws(() => simulator.take(2), /0 to 1, and not 2/);
    assert.throws(() => simulator.take("p3"), /p3/);
    assert.throws(() => simulator.take("p1", "request"), /request of p1 cannot move now/);
    assert.throws(() => simulator.back(), /only 0 steps back/);
  });

  it("lists a step that would fault, and throws with the trace if it is taken", () => {
    const simulator = simulate(scan(2)).take(0).take(0).take(0).take(0);
    assert.match(simulator.enabled[0].fault, /index of b/);
    assert.throws(
      () => simulator.take(0),
      (error) => error instanceof ModelError && error.trace.length === 5,
    );
  });
});

describe("explore, where faults count only if reachable", () => {
  it("accepts an unreachable one", () => assert.equal(explore(scan(1)).reachable().count(), 4n));

  it("throws a reachable one with its trace", () => {
    assert.throws(
      () => explore(scan(2)),
      (error) => error instanceof ModelError && error.trace.length === 5,
    );
  });
});
