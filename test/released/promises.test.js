// What each release offered and stored, in a folder named for its commit, must keep working.
const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const tmmc = require("../../dist/src");
const { modelHash } = require("../../dist/src/model/hash");

const BIN = path.join(__dirname, "../../bin/tmmc.js");
const releases = fs.readdirSync(__dirname).filter((name) => /^[0-9a-f]{7}$/.test(name));

for (const release of releases) {
  describe(`the interface of release ${release}`, () => {
    const { exports, flags } = require(`./${release}/interface.json`);

    it("is still exported, with every member", () => {
      for (const [name, members] of Object.entries(exports)) {
        assert.notEqual(tmmc[name], undefined, name);
        for (const member of members) assert.ok(member in (tmmc[name].prototype ?? tmmc[name]), `${name}.${member}`);
      }
    });

    for (const [command, known] of Object.entries(flags)) {
      it(`still has the flags of tmmc ${command}`, () => {
        const { stdout } = spawnSync(process.execPath, [BIN, ...command.split(" "), "--help"], { encoding: "utf8" });
        const offered = new Set(stdout.match(/(?<=^ +(-\w, )?)--[\w-]+/gm));
        assert.deepEqual(
          known.filter((flag) => !offered.has(flag)),
          [],
        );
      });
    }
  });
}

describe("the exported types", () => {
  it("are the released ones, and no others by accident", () => {
    const ts = require("typescript");
    const entry = path.join(__dirname, "../../dist/src/index.d.ts");
    const compiled = ts.createProgram([entry], { module: ts.ModuleKind.Node16, noLib: true, types: [] });
    const checker = compiled.getTypeChecker();
    const names = checker.getExportsOfModule(checker.getSymbolAtLocation(compiled.getSourceFile(entry)));
    const types = names.map(({ name }) => name).filter((name) => !(name in tmmc));
    assert.deepEqual(types.sort(), require("./3dbec9c/types.json"));
  });
});

describe("what release 3dbec9c stored", () => {
  const stored = (name) => path.join(__dirname, "3dbec9c", name);

  it("opens as the same models", async () => {
    for (const [name, states] of Object.entries({ "dekker-2.json": "110", "burns-3.json": "233" })) {
      assert.deepEqual(await tmmc.states(tmmc.loadModel(stored(name))), { states });
    }
  });

  it("has certificates that are still valid, for saved models and for programs", () => {
    const isValid = (model, name) => tmmc.checkCertificate(model, tmmc.loadCertificate(stored(name))).valid;
    assert.equal(isValid(tmmc.loadModel(stored("burns-3.json")), "burns-3.proof.json"), true);
    assert.equal(isValid(tmmc.fastMutex(3), "fast-mutex-3.proof.json"), true);
  });

  it("has rows that open whole", () => {
    const lines = fs.readFileSync(stored("runs.jsonl"), "utf8").trim().split("\n");
    assert.deepEqual(
      tmmc.loadRuns(stored("runs.jsonl")).map(({ property, verdict }) => [property, verdict]),
      lines.map((line) => JSON.parse(line)).map(({ property, verdict }) => [property, verdict]),
    );
  });
});

describe("what release 8c16b2c stored", () => {
  const stored = (name) => path.join(__dirname, "8c16b2c", name);

  it("opens as the same models", async () => {
    for (const [name, states] of Object.entries({ "peterson-3.json": "705", "flags.json": "16" })) {
      const model = tmmc.loadModel(stored(name));
      assert.deepEqual(model, JSON.parse(fs.readFileSync(stored(name), "utf8")));
      assert.deepEqual(await tmmc.states(model), { states });
    }
  });

  it("has certificates that are still valid, for saved models and for families", () => {
    const isValid = (model, name) => tmmc.checkCertificate(model, tmmc.loadCertificate(stored(name))).valid;
    assert.equal(isValid(tmmc.loadModel(stored("peterson-3.json")), "peterson-3.proof.json"), true);
    assert.equal(isValid(tmmc.peterson(3), "peterson-3.proof.json"), true);
    assert.equal(isValid(tmmc.muxSem(4), "mux-sem-4.proof.json"), true);
  });

  it("has a certificate that is still valid for an SMV file whose specifications it skipped", () => {
    const certificate = tmmc.loadCertificate(stored("fair.proof.json"));
    assert.equal(tmmc.checkCertificate(tmmc.loadSmv(stored("fair.smv")), certificate).valid, true);
  });

  it("has an order that a run keeps", async () => {
    const order = tmmc.readOrder(stored("mux-sem-4.ord"));
    const { results, warnings } = await tmmc.verify(tmmc.muxSem(4), { engine: "afr", order, reportOrder: true });
    assert.deepEqual([results[0].order, warnings], [order, undefined]);
  });

  it("has rows that open whole, and that the same sweep reuses", async () => {
    const text = fs.readFileSync(stored("runs.jsonl"), "utf8");
    const rows = tmmc.loadRuns(stored("runs.jsonl"));
    assert.equal(rows.length, 24);
    for (const [at, line] of text.trim().split("\n").entries()) {
      for (const [field, value] of Object.entries(JSON.parse(line))) {
        if (!["format", "version", "run", "reused"].includes(field)) assert.deepEqual(rows[at][field], value, field);
      }
    }
    assert.equal(rows[0].modelHash, modelHash(tmmc.muxSem(2, { faulty: false })));

    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "tmmc-released-"));
    const out = path.join(folder, "runs.jsonl");
    fs.writeFileSync(out, text);
    const options = {
      sizes: [2, 3],
      engines: ["tmmc", "tmmcir", "afr"],
      params: { faulty: [false, true] },
      count: true,
    };
    const again = await tmmc.sweep([tmmc.muxSem, tmmc.dining], { ...options, out });
    assert.deepEqual(
      again.map(({ reused }) => reused),
      Array(24).fill(true),
    );
    assert.equal(fs.readFileSync(out, "utf8"), text);
    fs.rmSync(folder, { recursive: true });
  });
});
