const assert = require("node:assert/strict");
const { families, muxSem, muxSemCount, readersWriters } = require("../../dist/src/families");
const { any, withDeadlockFreedom, withInvariant } = require("../../dist/src/languages/builder");
const { validateModel } = require("../../dist/src/model/validate");
const { explore, hasFault } = require("../support/explicit");

describe("the paper's families", () => {
  // The counts and the lengths were confirmed with NuSMV 2.7.0.
  const table = {
    "mux-sem": [80, 4, "x p1.l p2.l"],
    "mux-sem-last": [144, 4, "x last p1.l p2.l"],
    "mux-sem-count": [20480, 4, "x p1.l p1.counter p2.l p2.counter"],
    bakery: [1192, 6, "y1 y2 p1.l p2.l"],
    dining: [465, 6, "fork1 fork2 p1.l p2.l"],
  };
  for (const [name, [states, steps, variables]] of Object.entries(table)) {
    it(`${name} has ${states} states for four processes, and fails in ${steps} steps when faulty`, () => {
      assert.equal(explore(families[name](4)).states, states);
      assert.deepEqual(explore(families[name](3, { faulty: true })).shortest, [steps]);
      assert.equal(
        families[name](2)
          .variables.map((variable) => variable.name)
          .join(" "),
        variables,
      );
    });
  }

  it("mux-sem-count counts to any modulus", () => {
    for (const modulus of [1, 3]) assert.equal(explore(muxSemCount(2, { modulus })).states, 12 * modulus ** 2);
  });

  it("grow linearly", () => {
    for (const name of ["mux-sem", "mux-sem-last", "mux-sem-count", "dining", "ticket", "token-ring"]) {
      const [small, large] = [100, 1000].map((n) => JSON.stringify(families[name](n)).length);
      assert.ok(large < 11 * small, name);
    }
  });
});

describe("every family", () => {
  for (const [name, family] of Object.entries(families)) {
    for (const n of [2, 3]) {
      it(`${name} ${n} keeps mutual exclusion, and breaks it when faulty`, () => {
        const [sound, faulty] = [family(n), family(n, { faulty: true })];
        assert.deepEqual([sound.name, faulty.name], [name, `${name}-faulty`]);
        for (const model of [sound, faulty]) {
          assert.deepEqual(validateModel(model).warnings, []);
          assert.equal(hasFault(model), false);
        }
        assert.deepEqual(explore(withDeadlockFreedom(sound)).shortest, [
          undefined,
          name === "dining" ? 2 * n : undefined,
        ]);
        assert.ok(explore(faulty).shortest[0] >= 4);
      });
    }
  }

  it("lets each process into the critical section", () => {
    for (const name of ["peterson", "szymanski", "ticket", "token-ring"]) {
      for (const process of ["p1", "p2", "p3"]) {
        const model = withInvariant(families[name](3), "barred", (v) => v[process].pc.ne("critical"));
        assert.ok(explore(model).shortest[1] > 0, `${name} ${process}`);
      }
    }
  });

  it("lets readers share the room, and writers use it", () => {
    const shared = withInvariant(readersWriters(2), "alone", (v) => any(v.p1.pc.ne("read"), v.p2.pc.ne("read")));
    const written = withInvariant(shared, "unwritten", (v) => v.p1.pc.ne("write"));
    assert.deepEqual(explore(written).shortest, [undefined, 9, 2]);
  });

  it("refuses bad arguments, and is not found under an inherited name", () => {
    for (const n of [1, 2.5, undefined]) assert.throws(() => muxSem(n), /InputError: mux-sem needs 2 or more/);
    assert.throws(() => muxSem(2, { fualty: true }), /no option "fualty"\. Did you mean "faulty"/);
    assert.throws(() => muxSem(2, true), /as \{ faulty: true \}/);
    assert.throws(() => muxSem(2, { faulty: "no" }), /true or false/);
    assert.throws(() => muxSemCount(2, { modulus: 0 }), /modulus must be a whole number of 1 or more/);
    assert.equal(families.constructor, undefined);
  });
});
