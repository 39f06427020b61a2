const assert = require("node:assert/strict");
const { check } = require("../../dist/src/engines/check");
const { contenders } = require("../../dist/src/engines/portfolio");
const { muxSem, muxSemLast, programs } = require("../../dist/src/families");
const { replay } = require("../../dist/src/traces/replay");

describe("the probe of tmmcir", () => {
  it("finds a shallow bug, says so, and leaves the other properties to refinement", () => {
    const model = programs.treiber(3, { faulty: true });
    const [aba, errors] = check(model, { engine: "tmmcir" });
    assert.deepEqual([aba.verdict, aba.probe, aba.answeredBy], ["fail", true, "afr"]);
    replay(model, aba.trace, aba.property);
    assert.deepEqual([errors.verdict, errors.answeredBy], ["pass", undefined]);
  });

  it("changes only the work of a pass", () => {
    const [on, off] = [true, false].map((probe) => check(muxSemLast(70), { engine: "tmmcir", probe })[0]);
    assert.deepEqual([on.verdict, on.refinements, on.predicates], ["pass", off.refinements, off.predicates]);
    assert.ok(!off.probe && off.operations < on.operations && on.operations < 1.3 * off.operations);
  });
});

describe("the contenders of auto", () => {
  const names = (options, goal = "check") => contenders(muxSem(2), options, goal).map(({ engine }) => engine);

  it("are only those that can give what is asked", () => {
    assert.deepEqual(names({}), ["saturation", "afr", "tmmcir", "explicit"]);
    assert.deepEqual(names({ count: true }), ["saturation", "afr", "explicit"]);
    assert.deepEqual(names({ certificate: true }), ["saturation", "afr", "tmmcir"]);
    assert.deepEqual(names({ properties: [] }), ["saturation", "afr"]);
    assert.deepEqual(names({}, "states"), ["saturation", "explicit"]);
  });
});
