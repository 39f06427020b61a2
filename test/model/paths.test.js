const assert = require("node:assert/strict");
const path = require("node:path");
const { burns, loadModel, parseCubicle, parseDve, smv, system } = require("../../dist/src");
const { modelHash } = require("../../dist/src/model/hash");
const { validateModel } = require("../../dist/src/model/validate");

const pathsOf = (model) => validateModel(model).variables.flatMap(({ path }) => (path ? [path.join(" ")] : []));
const groupsOf = (model) => model.processes.map(({ group }) => group);

describe("the arrays, groups and labels that a model records", () => {
  it("from the builder", () => {
    const model = system("m", (s) => {
      const a = s.boolArray("a", { length: 2, init: false });
      s.processes("p", 2, (p, i) => p.step("s", [a[i].set(true)]));
      s.process("p7", (p) => p.step("s", [a[0].set(false)]));
    });
    assert.deepEqual(pathsOf(model), ["a 0", "a 1"]);
    assert.deepEqual(groupsOf(model), ["p", "p", undefined]);
  });

  it("from SMV, DVE and Cubicle", () => {
    const nested = smv`MODULE cell VAR v : array -1..0 of boolean; MODULE main VAR c : array 1..1 of cell; x : boolean;`;
    assert.deepEqual(pathsOf(nested), ["c 1 v -1", "c 1 v 0"]);
    const dve = parseDve("byte b[2]; process P { state s; init s; trans s -> s { effect b[0] = 1; }; } system async;");
    assert.deepEqual(pathsOf(dve), ["b 0", "b 1"]);
    const cubicle = parseCubicle(`array A[proc] : bool  init (z) { A[z] = False }  unsafe (z) { A[z] = True }
      transition t (i) requires { A[i] = True } { A[i] := False }`)(2);
    assert.deepEqual(pathsOf(cubicle), ["A 0", "A 1"]);
    assert.deepEqual(groupsOf(cubicle), ["p", "p"]);
  });

  it("from a program, under the hash of a file that records none", () => {
    const saved = loadModel(path.join(__dirname, "../released/3dbec9c/burns-3.json"));
    const model = burns(3);
    assert.deepEqual(pathsOf(saved), []);
    assert.equal(modelHash(model), modelHash(saved));
    assert.deepEqual(pathsOf(model), ["flag 0", "flag 1", "flag 2"]);
    assert.deepEqual(groupsOf(model), ["p", "p", "p"]);
    const at = (name) => model.definitions.find((definition) => definition.name === name).at;
    assert.deepEqual([at("p1.done"), at("p2.at.critical")], [{ process: 1 }, { process: 2, label: "critical" }]);
  });
});
