const assert = require("node:assert/strict");
const { bakery, dining, muxSem, peterson, tokenRing } = require("../../../dist/src/families");
const { atMostOne, ifThenElse, withDeadlockFreedom, withInvariant } = require("../../../dist/src/languages/builder");
const { printExpression } = require("../../../dist/src/model/print");
const { successors } = require("../../../dist/src/model/successors");
const { validateModel } = require("../../../dist/src/model/validate");
const { allStates, explore, holds } = require("../../support/explicit");
const { randomSystem } = require("../../support/random-systems");
const { refuses, seeds, solo } = require("../../model/support");

const shortest = (model, condition) => explore(validateModel(withInvariant(model, "new", condition))).shortest.at(-1);

describe("withInvariant", () => {
  it("reaches variables by whole name or part by part, and leaves the model as it was", () => {
    const model = muxSem(2);
    assert.equal(
      shortest(model, (v) => v.p1.l.ge(2).implies(v.x.not())),
      undefined,
    );
    assert.equal(
      shortest(model, (v) => v["p2.l"].lt(3)),
      3,
    );
    assert.equal(
      shortest(model, ({ x }) => x),
      2,
    );
    assert.deepEqual(model, muxSem(2));
    assert.ok(Object.isFrozen(withInvariant(model, "new", (v) => v.x).invariants[1]));
  });

  it("reaches arrays, program counters and definitions", () => {
    assert.equal(
      shortest(tokenRing(3), (v) => atMostOne(v.token)),
      undefined,
    );
    assert.equal(
      shortest(tokenRing(3), (v) => v.token[2].not()),
      4,
    );
    assert.equal(
      shortest(peterson(3), (v) => v.p1.pc.eq("wait").implies(v.victim.at(v.p1.passed).ge(1))),
      undefined,
    );
    assert.equal(
      shortest(bakery(2), (v) => v.highest.lt(2)),
      4,
    );
    const lamp = solo((p, s) => s.define("colour", ifThenElse(s.bool("on", true), "green", "black")));
    assert.equal(
      shortest(lamp, (v) => v.colour.eq("black")),
      0,
    );
  });

  it("indexes an array that does not start at 0", () => {
    const model = solo((p, s) => ["a[1]", "a[2]"].map((name, init) => s.int(name, { min: 0, max: 3, init })));
    const added = withInvariant(model, "new", (v) => v.a.at(v.a[2]).eq(v.a.at(1)));
    assert.equal(printExpression(added, added.invariants[0].condition), "a[a[2]] = a[1]");
  });

  it("refuses mistakes, with suggestions", () => {
    const adding = (condition) => () => withInvariant(bakery(2), "new", condition);
    refuses(
      adding((v) => v.higest.eq(1)),
      /^invariant new: .*higest\. Did you mean "highest"/,
    );
    refuses(
      adding((v) => v.p1.ll.eq(1)),
      /p1\.ll\. Did you mean "p1\.l"/,
    );
    refuses(
      adding((v) => v.constructor),
      /no variable or definition constructor/,
    );
    refuses(
      adding((v) => v.highest),
      /expected a condition/,
    );
    refuses(
      adding((v) => v.p1),
      /expected a condition/,
    );
    refuses(
      adding((v) => v.y1 === 0),
      /a\.eq\(b\)/,
    );
    refuses(
      adding((v) => v.y1.eq(0) || v.y2.eq(0)),
      /a\.or\(b\)/,
    );
    refuses(() => withInvariant(dining(2), "new", (v) => v.fork1 || v.fork2), /a\.or\(b\)/);
    refuses(() => withInvariant(dining(2), "new", ({ fork1, fork2 }) => fork1.eq(!fork2)), /a\.not\(\)/);
    refuses(() => withInvariant(bakery(2), "mutex", (v) => v.y1.eq(0)), /has one of this name/);
  });

  it("refuses inputs, and definitions that read them", () => {
    const model = {
      ...solo(() => {}),
      inputs: [{ name: "coin", domain: { kind: "bool" } }],
      expressions: [{ op: "input", input: 0 }],
      definitions: [{ name: "heads", value: 0 }],
    };
    refuses(() => withInvariant(model, "new", (v) => v.coin), /coin is an input/);
    refuses(() => withInvariant(model, "new", (v) => v.heads), /heads reads an input/);
  });
});

describe("withDeadlockFreedom", () => {
  it("holds in just the states that have a successor, or is refused", () => {
    for (const seed of seeds(30)) {
      const model = randomSystem(seed, { relational: seed % 3 === 0 });
      if (model.processes.some(({ steps }) => steps.some((step) => step.constraints))) {
        refuses(() => withDeadlockFreedom(model), /have constraints/);
        continue;
      }
      const extended = withDeadlockFreedom(model);
      for (const state of allStates(model).filter((_, at) => at % 7 === 0)) {
        assert.equal(
          holds(extended, extended.invariants.at(-1).condition, state),
          !successors(model, state).next().done,
        );
      }
    }
  });
});
