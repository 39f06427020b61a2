const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { launchTmmc, scratchFolder } = require("../experiment/support");

const TOGGLE = "MODULE main\nVAR x : boolean;\nASSIGN init(x) := FALSE; next(x) := !x;\n";
const FILES = {
  "lock.ts": `import { muxSem } from "tmmc";\nconsole.log("noise");\nexport default (n: number, params: object) => muxSem(n, params);`,
  "one.cjs": `module.exports = require("tmmc").muxSem(2);`,
  "named.mjs": `export const lock = () => 1;`,
  "toggle.smv": `${TOGGLE}INVARSPEC !x\nINVARSPEC x | !x\n`,
  "psl.smv": `${TOGGLE}INVARSPEC x | !x\nPSLSPEC always x\n`,
  "empty.smv": `${TOGGLE}INIT x\nINVARSPEC FALSE\n`,
  "count.dve":
    "byte x;\nprocess P { state a; init a; trans a -> a { guard x < 3; effect x = x + 1; }; }\nsystem async;\n",
};

describe("the models that a command takes", () => {
  const cwd = scratchFolder();
  const tmmc = (line) => launchTmmc(line.split(" "), { cwd }).ended;
  const read = (name) => fs.readFileSync(path.join(cwd, name), "utf8");
  before(() => Object.entries(FILES).forEach(([name, text]) => fs.writeFileSync(path.join(cwd, name), text)));

  for (const [line, code, stdout, stderr = /(?:)/] of [
    ["check lock.ts -n 2 --faulty --engine afr --json", 1, /^\{"model":"mux-sem-faulty"/, /noise/],
    ["states one.cjs --engine afr", 0, /^12\n$/],
    ["check one.cjs -n 2", 2, /^$/, /for families/],
    ["check named.mjs -n 2", 2, /^$/, /export default lock;/],
    ["check count.dve --invariant x<3 --engine afr", 1, /fails after 3 steps[^]*x = 3/],
    ["check mux-sem -n 2 --invariant x", 2, /^$/, /--invariant is for SMV and DVE/],
    ["check psl.smv --invariant x|!x|x --engine afr", 0, /1 of 3 specifications was skipped.*\n$/],
    ["check psl.smv --strict --engine afr --json", 3, /^\{.*\}\n$/, /was skipped.*\n$/],
    ["check empty.smv --engine afr", 0, /pass \(vacuous\)[^]*WARNING: The model has no initial state/],
  ]) {
    it(`${line} exits ${code}`, async () => {
      const result = await tmmc(line);
      assert.equal(result.code, code, result.stderr);
      assert.match(result.stdout, stdout);
      assert.match(result.stderr, stderr);
    });
  }

  it("lets no output replace an input or another output", async () => {
    for (const line of [
      "export toggle.smv --to smv --out ./toggle.smv",
      "check toggle.smv --certificate p.json --write-order p.2.json",
      "certify toggle.smv psl.smv --smv psl.smv",
    ]) {
      assert.match((await tmmc(line)).stderr, /would replace/, line);
    }
    assert.equal(read("toggle.smv"), FILES["toggle.smv"]);
  });

  it("saves a trace as ITF and as LaTeX", async () => {
    const { code, stderr } = await tmmc("check toggle.smv --engine afr --trace t.itf.json --trace t.tex");
    assert.equal(code, 1, stderr);
    assert.deepEqual(
      JSON.parse(read("t.itf.json")).states.map(({ x }) => x),
      [false, true],
    );
    assert.match(read("t.tex"), /begin\{tabular\}/);
  });
});
