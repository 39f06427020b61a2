const assert = require("node:assert/strict");
const { families, InputError, muxSem, programs, verify } = require("../../dist/src");
const { validateModel } = require("../../dist/src/model/validate");
const { failing, reachable } = require("../languages/program/support");

/** What each program's classic bug breaks first, with two threads. Dekker's is one of liveness. */
const BROKEN = {
  filter: "mutex",
  burns: "mutex",
  "fast-mutex": "mutex",
  "lamport-bakery": "mutex",
  mcs: "mutex",
  treiber: "top is in the stack",
  barrier: "no errors",
  "bounded-buffer": "no errors",
  "peterson-tso": "mutex",
};

const verdicts = async (model) => (await verify(model, { engine: "saturation" })).results.map(({ verdict }) => verdict);

describe("the shipped programs", () => {
  for (const [name, property] of Object.entries(BROKEN)) {
    it(`${name} is right, and its faulty variant breaks ${property}`, async () => {
      const [model, faulty] = [programs[name](2), programs[name](2, { faulty: true })];
      assert.deepEqual([model.name, faulty.name, model.warnings], [name, `${name}-faulty`, []]);
      assert.deepEqual(new Set(await verdicts(validateModel(model))), new Set(["pass"]));
      const { results } = await verify(faulty, { engine: "saturation" });
      assert.equal(results.find(({ verdict }) => verdict === "fail").property, property);
    });
  }

  it("dekker starves a thread only if the turn is not handed over", async () => {
    assert.deepEqual(await verdicts(programs.dekker(2)), ["pass", "pass", "pass", "pass"]);
    assert.deepEqual(await verdicts(programs.dekker(2, { faulty: true })), ["pass", "pass", "fail", "pass"]);
  });

  it("the locks make the progress that they claim", async () => {
    for (const name of ["filter", "burns", "fast-mutex", "lamport-bakery", "mcs"]) {
      assert.deepEqual(await verdicts(programs[name](2, { starvation: true })), ["pass", "pass", "pass"], name);
    }
  });

  it("have exactly as many states as an expert's model in the builder", () => {
    const twin = (name) => require(`../bench/twins/${name}`);
    const count = (model) => reachable({ definitions: [], ...model }).length;
    assert.equal(count(twin("semaphore-program")(3)), count(muxSem(3)));
    for (const [name, n] of Object.entries({ burns: 3, "fast-mutex": 2, mcs: 2 })) {
      assert.equal(count(programs[name](n)), count(twin(name)(n)), name);
    }
    assert.deepEqual(failing(programs.burns(3)), []);
  });

  it("check their arguments, and leave the families as they are", () => {
    assert.throws(() => programs.dekker(3), /for 2 threads/);
    assert.throws(() => programs.treiber(2, { nodes: 0 }), /nodes must be a whole number/);
    assert.throws(() => programs.mcs(2, { starving: true }), InputError);
    assert.ok(Object.keys(programs).every((name) => !(name in families)));
  });
});
