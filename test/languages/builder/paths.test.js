const assert = require("node:assert/strict");
const { all, system, verify } = require("../../../dist/src");
const { refuses, solo } = require("../../model/support");

const verdicts = async (model) => (await verify(model)).results.map(({ verdict }) => verdict);

describe("properties of paths in the builder", () => {
  const lock = ({ fairness, fairRequest, idle }) =>
    system("lock", (s) => {
      const free = s.bool("free", true);
      const [pc] = s.processes("p", 2, (p) => {
        if (fairRequest) p.fair("request", fairRequest);
        const own = p.loop({
          rest: {},
          request: { await: free, assign: [free.set(false)] },
          release: { assign: [free.set(true)] },
        });
        if (idle) p.idle("rest");
        return own;
      });
      if (fairness) s.fairness(fairness);
      s.leadsTo("asks", pc.eq("rest"), pc.eq("request"));
      s.leadsTo("is served", pc.eq("request"), pc.eq("release"));
    });

  for (const [options, expected] of [
    [{}, ["pass", "fail"]],
    [{ fairness: "none" }, ["fail", "fail"]],
    [{ fairness: "strong" }, ["pass", "pass"]],
    [{ fairRequest: "weak" }, ["pass", "fail"]],
    [{ fairRequest: "strong" }, ["pass", "pass"]],
    [{ fairness: "strong", idle: true }, ["fail", "pass"]],
  ]) {
    it(`gives ${expected} with ${JSON.stringify(options)}`, async () =>
      assert.deepEqual(await verdicts(lock(options)), expected));
  }

  it("leaves the default fairness out of the model", () => assert.deepEqual(lock({ fairness: "weak" }), lock({})));

  it("refuses what is misspelt or given twice", () => {
    refuses(() => lock({ fairness: "fair" }), /expected "weak" or "strong" or "none"/);
    refuses(() => solo((p) => (p.step("go", []), p.fair("og"))), /no step og/);
    refuses(() => solo((p) => (p.loop({ rest: {} }), p.idle("rst"))), /Did you mean "rest"/);
    refuses(() => solo((p, s) => (s.deadlockFree("it"), s.leadsTo("it", all(), all()))), /two properties/);
  });
});

describe("a counted loop over an array", () => {
  const scan = (length, bound) =>
    solo((p, s) => {
      const a = s.boolArray("a", { length, init: false });
      const i = p.int("i", { min: 0, max: length, init: 0 });
      const inside = p.bool("inside", false);
      p.step("test", inside.not().and(i.lt(bound)), [inside.set(true)]);
      p.step("body", inside, [a.at(i).set(true), i.set(i.add(1)), inside.set(false)]);
      p.step("never", a[0].and(i.eq(0)), [a.at(i.add(length)).set(false)]);
      s.invariant("done", i.eq(length).implies(all(a)));
    });

  it("needs no guard against an index that is never reached", async () => {
    for (const length of [1, 3]) assert.deepEqual(await verdicts(scan(length, length)), ["pass"]);
  });

  it("is refused if it overruns", () => assert.rejects(verify(scan(2, 3)), /outside/));
});

describe("a model that is too large", () => {
  it("is refused before its processes or its array are made", () => {
    refuses(() => system("many", (s) => s.processes("p", 1e8, assert.fail)), /too large.*processes/);
    refuses(() => solo((p) => p.boolArray("a", { length: 1e8, init: assert.fail })), /too large.*variables/);
  });

  it("is refused after a few processes if each mentions all the others", () => {
    let built = 0;
    const quadratic = (s) => {
      const flags = s.boolArray("flag", { length: 20000 });
      s.processes("p", flags.length, (p, i) => (built++, p.step("go", all(flags.toSpliced(i, 1)), [])));
    };
    refuses(() => system("quadratic", quadratic), /too large.*expressions/);
    assert.ok(built < 100);
  });
});
