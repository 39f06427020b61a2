const assert = require("node:assert/strict");
const tmmc = require("../../dist/src");
const { check, countStates } = require("../../dist/src/engines/check");
const { guardFaults } = require("../../dist/src/passes/fault-free");
const { replay } = require("../../dist/src/traces/replay");
const { simplify } = require("../../dist/src/passes/simplify");
const { findCopies } = require("../../dist/src/symbolic/copies");
const { dataLock } = require("../support/data-lock");
const { explore } = require("../support/explicit");

const { atMostOne, checkCertificate, constant, ModelError, system } = tmmc;
const COMPLETE = ["afr", "mono", "saturation", "tmmcir", "split", "explicit"];
const WORD = { min: 0, max: 65520, init: 3 };

/** A counted loop over an array of three, which runs off its end if `end` is 4. */
const scan = (end, more = () => {}) =>
  system("scan", (s) => {
    const seen = s.boolArray("seen", { length: 3, init: false });
    s.process("p", (p) => {
      const i = p.int("i", { min: 0, max: 4, init: 0 });
      p.loop({
        test: { branch: i.lt(end), else: "done" },
        mark: { assign: [seen.at(i).set(true), i.set(i.add(1))], goto: "test" },
        done: { goto: "done" },
      });
    });
    s.invariant("in order", seen[1].implies(seen[0]));
    more(s, seen);
  });

describe("reachable faults", () => {
  it("accepts a correct counted loop, with its exact count and a certificate", () => {
    for (const engine of [...COMPLETE, "tmmc"]) assert.equal(check(scan(3), { engine })[0].verdict, "pass", engine);
    assert.equal(countStates(scan(3), { engine: "saturation" }), "8");
    const [{ certificate }] = check(scan(3), { engine: "tmmcir", certificate: true });
    assert.equal(checkCertificate(scan(3), certificate).valid, true);
  });

  it("throws a reachable one with its trace, even if an invariant fails sooner or none is asked for", () => {
    const model = scan(4, (s, seen) => s.invariant("unseen", seen[0].not()));
    const isOverrun = (error) =>
      error instanceof ModelError && /p\.i = 3/.test(error.message) && error.trace.length === 8;
    const onResult = () => assert.fail("a result was reported");
    for (const engine of COMPLETE) assert.throws(() => check(model, { engine }, { onResult }), isOverrun, engine);
    assert.throws(() => check(model, { engine: "afr", properties: [] }), isOverrun);
    assert.throws(() => countStates(model, { engine: "saturation" }), isOverrun);
  });

  it("brings the trace out of the worker", async () => {
    await assert.rejects(tmmc.verify(scan(4)), (error) => error.trace.at(-1).state["p.i"] === 3);
  });

  it("holds for temporal properties too", () => {
    const ending = (end) => scan(end, (s, seen) => s.leadsTo("ends", seen[0], seen[2]));
    assert.deepEqual(
      check(ending(3), { engine: "afr" }).map(({ property, verdict }) => [property, verdict]),
      [
        ["in order", "pass"],
        ["ends", "pass"],
      ],
    );
    assert.throws(() => check(ending(4), { engine: "afr", properties: ["ends"] }), ModelError);
  });

  it("leaves tmmc undecided about one in its join", () => {
    const model = system("tally", (s) => {
      const [free, inside] = [s.bool("free", true), s.int("inside", { min: 0, max: 1, init: 0 })];
      s.processes("p", 2, (p) => {
        p.loop({
          enter: { await: free, assign: [free.set(false), inside.set(inside.add(1))] },
          leave: { assign: [free.set(true), inside.set(inside.sub(1))] },
        });
      });
      s.invariant("anything", constant(true));
    });
    const [result] = check(model, { engine: "tmmc" });
    assert.equal(result.verdict, "unknown");
    assert.match(result.reason, /fault that may not be reachable.*inside would become/);
    assert.equal(check(model, { engine: "tmmcir" })[0].verdict, "pass");
  });

  it("changes nothing in the ready-made families", () => {
    for (const family of ["muxSemCount", "muxSemLast", "bakery", "dining", "peterson", "szymanski", "ticket"]) {
      assert.equal(guardFaults(tmmc[family](3)), undefined, family);
      assert.equal(check(tmmc[family](3), { engine: "tmmcir" })[0].simplified, undefined, family);
    }
  });

  it("keeps NuSMV's rule for a variable outside the cone", () => {
    const model = tmmc.parseSmv(`MODULE main VAR x : boolean; n : 0..3;
      ASSIGN init(x) := FALSE; next(x) := x; init(n) := 0; next(n) := case x : n + 1; TRUE : n; esac; INVARSPEC !x`);
    assert.throws(() => check(model, { engine: "afr", simplify: true }), /n would become 4/);
  });
});

describe("coverage", () => {
  const model = system("stuck", (s) => {
    const free = s.bool("free", true);
    const inside = s.processes("p", 2, (p) => {
      const held = p.bool("held", false);
      p.step("take", free, [free.set(false), held.set(true)]);
      p.step("give", held, [free.set(true), held.set(false)]);
      p.step("panic", held.and(free), []);
      return held;
    });
    s.invariant("idle", inside[0].not());
    s.invariant("mutex", atMostOne(inside));
  });
  const listed = ({ coverage }) =>
    coverage && [coverage.exact, coverage.unreached.map(({ name, processes }) => [name, processes])];
  const PANIC = [true, [["panic", ["p1", "p2"]]]];

  it("comes unasked with a pass, unless it is turned off", () => {
    assert.deepEqual(check(model, { engine: "afr" }).map(listed), [undefined, PANIC]);
    assert.deepEqual(check(model, { engine: "afr", coverage: false }).map(listed), [undefined, undefined]);
  });

  it("is exact when asked for, whatever the engine and the verdict", () => {
    for (const engine of [...COMPLETE, "tmmc"]) {
      assert.deepEqual(
        check(model, { engine, coverage: true, abstractGlobals: true }).map(listed),
        [PANIC, PANIC],
        engine,
      );
    }
  });
});

describe("simplification", () => {
  const copying = system("copying", (s) => {
    const shared = s.int("shared", { min: 0, max: 7, init: 0 });
    s.processes("p", 3, (p) => {
      const copy = p.int("copy", { min: 0, max: 7, init: 0 });
      p.loop({ read: { assign: [copy.set(shared)] }, write: { assign: [shared.set(copy.add(1).mod(8))] } });
    });
    s.invariant("small", shared.lt(8));
  });

  it("resets a dead local in every copy of a process alike, and counts the model as written", () => {
    const { model } = simplify(copying, { hidden: new Set(), cone: "none", reset: true });
    assert.equal(findCopies(model).length, 1);
    const [{ states }] = check(copying, { engine: "afr", count: true });
    assert.equal(states, String(explore(copying).states));
    assert.ok(explore(model).states < Number(states));
  });

  it("records what it did, and slices only when asked", () => {
    const done = (model, options) => check(model, { engine: "afr", ...options })[0].simplified;
    assert.deepEqual([done(copying), done(copying, { simplify: false })], [{ reset: 3 }, undefined]);
    assert.deepEqual(done(tmmc.muxSemCount(3), { simplify: true }), { leftOut: 3 });
  });

  it("takes an order that names bits of what it leaves out", () => {
    const [result] = check(tmmc.muxSemCount(2), { engine: "afr", simplify: true, order: ["p1.counter.1", "x"] });
    assert.equal(result.verdict, "pass");
  });
});

describe("abstraction of globals", () => {
  const options = { engine: "tmmcir", abstractGlobals: true, timeout: 60 };

  it("proves a lock without its data, says what came back, and gives a certificate for the whole", () => {
    const model = dataLock(10, { data: "read" });
    const [result] = check(model, { ...options, explain: true, certificate: true });
    assert.deepEqual([result.verdict, result.abstractGlobals, result.abstraction.hidden], ["pass", true, ["a", "b"]]);
    assert.deepEqual(
      result.abstraction.restored.map(({ variables }) => variables),
      [["free"]],
    );
    assert.match(
      result.abstraction.restored[0].reason,
      /\(enter of p\d+\) cannot be taken with the real value of free/,
    );
    assert.equal(checkCertificate(model, result.certificate).valid, true);
    assert.equal(checkCertificate(dataLock(10, { data: "read", bug: "lock" }), result.certificate).step, "enter");
  });

  it("does just the bare lock's work when only wide data is hidden", () => {
    const [bare] = check(dataLock(10, { data: "none" }), { engine: "tmmcir" });
    const [wide] = check(dataLock(10), { ...options, abstractGlobals: "wide" });
    assert.deepEqual([wide.operations, wide.refinements], [bare.operations, bare.refinements]);
  });

  it("finds bugs, also one that needs a value of the data", () => {
    for (const bug of ["lock", 4]) {
      for (const engine of ["tmmcir", "afr"]) {
        const model = dataLock(4, { data: "read", bug });
        const [result] = check(model, { ...options, engine });
        replay(model, result.trace, "mutex");
      }
    }
  });

  it("neither hides a fault in the data nor encodes the data to rule one out", () => {
    const mixing = (update) =>
      system("mixing", (s) => {
        const [a, b, count] = ["a", "b", "count"].map((name) => s.int(name, WORD));
        s.processes("p", 2, (p) => {
          p.step("mix", constant(true), [a.set(update(a.mul(b))), b.set(a)]);
          p.step("count", count.lt(WORD.max).and(a.ne(0)), [count.set(count.add(1))]);
        });
        s.invariant("anything", constant(true));
      });
    const [sound] = check(
      mixing((product) => product.mod(65521)),
      options,
    );
    assert.deepEqual([sound.verdict, sound.simplified], ["pass", { hidden: 3 }]);
    assert.throws(
      () =>
        check(
          mixing((product) => product),
          options,
        ),
      /a would become 1594323/,
    );
  });

  it("shares one time limit among its runs", () => {
    const [result] = check(dataLock(2, { bug: 65000 }), { ...options, engine: "mono", timeout: 0 });
    assert.deepEqual([result.verdict, result.limit], ["limit", "time"]);
    assert.match(result.reason, /within 0 s/);
  });
});
