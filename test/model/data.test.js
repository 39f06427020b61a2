const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { ModelError } = require("../../dist/src/support/errors");
const { bakery, muxSem, peterson } = require("../../dist/src/families");
const { loadModel, saveModel } = require("../../dist/src/model");
const { modelHash } = require("../../dist/src/model/hash");
const { initialStates, successors } = require("../../dist/src/model/successors");
const { validateModel } = require("../../dist/src/model/validate");
const { Random } = require("../support/random-expressions");
const { randomSystem } = require("../support/random-systems");
const { refuses, seeds } = require("./support");

/** MUX-SEM for two, as data, after `change`. That gets a function which appends an expression. */
function altered(change) {
  const model = JSON.parse(JSON.stringify(muxSem(2)));
  change(model, (node) => model.expressions.push(node) - 1, model.processes[0].steps[0]);
  return model;
}

describe("validateModel", () => {
  it("accepts random models and returns frozen copies", () => {
    for (const seed of seeds(20)) {
      const model = randomSystem(seed, { relational: true, faults: true });
      const copy = validateModel(JSON.parse(JSON.stringify(model)));
      assert.deepEqual(copy, model);
      assert.ok(Object.isFrozen(copy.expressions[0]));
    }
  });

  const number = { op: "const", value: 1 };
  const table = {
    "a newer version": [(m) => (m.version = 2), /version 2.*Upgrade/],
    "a missing field": [(m) => delete m.inputs, /inputs: /],
    "an unknown field": [(m) => (m.variables[1].code = "x"), /variables\[1\]: .*code/],
    "an unknown operator": [(m, add) => add({ op: "eval", args: [] }), /expressions\[\d+\]\.op/],
    "a fraction": [(m, add) => add({ op: "const", value: 0.5 }), /expressions\[\d+\]\.value/],
    "a cycle": [(m, add) => add({ op: "not", args: [m.expressions.length] }), /does not come before it/],
    "a wrong arity": [(m, add) => add({ op: "add", args: [add(number)] }), /that many operands/],
    "a case without a default": [(m, add) => add({ op: "case", args: [0, 0] }), /that many operands/],
    "an ill-typed operand": [(m, add) => add({ op: "not", args: [add(number)] }), /wrong type/],
    "a set as an operand": [
      (m, add) => add({ op: "eq", args: [add({ op: "range", min: 0, max: 1 }), 0] }),
      /wrong type/,
    ],
    "a mixed set": [(m, add) => add({ op: "set", args: [0, add(number)] }), /mixes booleans/],
    "a missing variable": [(m, add) => add({ op: "var", variable: 3 }), /names no variable/],
    "a missing input": [(m, add) => add({ op: "input", input: 0 }), /names no input/],
    "a missing expression": [(m) => (m.invariants[0].condition = 999), /mutex names no expression/],
    "an integer guard": [(m, add, step) => (step.guard = add(number)), /step try, the guard has the wrong type/],
    "next in a guard": [(m, add, step) => (step.guard = add({ op: "next", variable: 0 })), /next state/],
    "another's local in a guard": [(m, add, step) => (step.guard = m.processes[1].steps[0].guard), /another process/],
    "an assignment to it": [(m, add, step) => (step.assignments[0].variable = 2), /p2\.l is a local of another/],
    "a double assignment": [(m, add, step) => step.assignments.push({ variable: 1 }), /p1\.l occurs twice/],
    "a number for a boolean": [(m, add) => (m.variables[0].init = add(number)), /initial value of x has the wrong/],
    "a repeated name": [(m) => (m.variables[2].name = "x"), /x occurs twice/],
    "an empty range": [(m) => (m.variables[1].domain.max = -1), /range of p1\.l is empty/],
    "a missing owner": [(m) => (m.variables[1].owner = 2), /owner of p1\.l/],
    "a path that spells another name": [(m) => (m.variables[0].path = ["x", 0]), /path of x is not its name/],
    "a label of no process": [
      (m) => (m.definitions = [{ name: "d", value: m.invariants[0].condition, at: { process: 2 } }]),
      /definition d names no process/,
    ],
    "a global program counter": [(m) => (m.processes[0].programCounter = 0), /program counter/],
  };
  for (const [name, [change, pattern]] of Object.entries(table)) {
    it(`refuses ${name}`, () => refuses(() => validateModel(altered(change)), pattern));
  }

  it("refuses what is no model at all", () => {
    for (const data of [null, undefined, 3, "model", [], {}]) refuses(() => validateModel(data), /not a model/);
  });

  it("turns a random change into a ModelError or a model that runs", () => {
    const text = JSON.stringify(peterson(2));
    const outcomes = new Set();
    for (const seed of seeds(400)) {
      const random = new Random(seed);
      const data = JSON.parse(text);
      const slots = [];
      JSON.stringify(data, function (key, value) {
        slots.push([this, key]);
        return value;
      });
      const [holder, key] = random.pick(slots.slice(1));
      holder[key] = random.pick([undefined, null, -1, 0, 1, 2, 7, "and", "pc", true, [], {}]);
      try {
        const model = validateModel(data);
        for (const state of initialStates(model)) Array.from(successors(model, state));
        outcomes.add("runs");
      } catch (error) {
        assert.ok(error instanceof ModelError, `seed ${seed}: ${error.stack}`);
        outcomes.add("refused");
      }
    }
    assert.equal(outcomes.size, 2);
  });
});

describe("modelHash", () => {
  const original = modelHash(muxSem(2));

  it("ignores places, warnings, definitions, unused nodes, sharing and the order of keys", () => {
    const same = altered((m, add, step) => {
      m.variables[0].place = { file: "a.smv", line: 1, column: 1, text: "x" };
      m.variables[1].domain = { max: 3, min: 0, kind: "int" };
      m.warnings.push("careful");
      m.definitions = [{ name: "d", value: add({ op: "const", value: "unused" }) }];
      step.assignments[0].value = add({ op: "const", value: 1 });
      step.constraints = [];
    });
    assert.equal(modelHash(same), original);
  });

  it("changes with everything else", () => {
    const changes = [
      (m) => (m.name = "other"),
      (m) => (m.variables[0].name = "y"),
      (m) => (m.variables[1].domain.max = 4),
      (m) => delete m.variables[1].init,
      (m) => delete m.variables[1].owner,
      (m) => m.inputs.push({ name: "i", domain: { kind: "bool" } }),
      (m) => m.initial.push(0),
      (m) => (m.invariants[0].condition = 0),
      (m) => (m.expressions.find(({ value }) => value === 3).value = "3"),
      (m) => (m.expressions.find(({ op }) => op === "and").op = "or"),
      (m, add, step) => (step.guard = 0),
      (m, add, step) => (step.constraints = [0]),
      (m, add, step) => delete step.assignments[0].value,
      (m, add, step) => (step.assignments[0].variable = 0),
    ];
    assert.equal(new Set([original, ...changes.map((change) => modelHash(altered(change)))]).size, changes.length + 1);
  });
});

describe("model files", () => {
  let folder;
  beforeEach(() => (folder = fs.mkdtempSync(path.join(os.tmpdir(), "tmmc-model-"))));
  afterEach(() => fs.rmSync(folder, { recursive: true }));

  it("give back the model that was saved", () => {
    const file = path.join(folder, "bakery.json");
    saveModel(file, bakery(3));
    assert.deepEqual(loadModel(file), bakery(3));
    assert.deepEqual(fs.readdirSync(folder), ["bakery.json"]);
  });

  it("name the file and the cause when they cannot be read or written", () => {
    const file = path.join(folder, "model.json");
    assert.throws(() => loadModel(file), /InputError: cannot read the model .*model\.json: ENOENT/);
    fs.writeFileSync(file, '{"format":');
    assert.throws(() => loadModel(file), /InputError: cannot read the model .*model\.json: .*JSON/);
    fs.writeFileSync(file, JSON.stringify({ ...muxSem(2), version: 2 }));
    refuses(() => loadModel(file), /model\.json: .*version 2/);
    assert.throws(() => saveModel(path.join(file, "below.json"), muxSem(2)), /InputError: cannot write/);
    assert.throws(() => saveModel(muxSem(2), file), /a path and then a model/);
  });
});
