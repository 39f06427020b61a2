const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { families } = require("../../../dist/src/families");
const { all, system } = require("../../../dist/src/languages/builder");
const { toPromela } = require("../../../dist/src/languages/promela");
const { explore } = require("../../support/explicit");
const { randomSystem } = require("../../support/random-systems");
const { hasSpin, readVerifier } = require("./spin");

describe("toPromela, run by SPIN", () => {
  let folder;
  before(function () {
    if (!hasSpin()) {
      console.log("    skipped: spin or cc is not on PATH");
      this.skip();
    }
    folder = fs.mkdtempSync(path.join(os.tmpdir(), "tmmc-spin-"));
  });
  after(() => folder && fs.rmSync(folder, { recursive: true }));

  /** SPIN's verdict, and its count of the model's states when it is told to ignore assertions. */
  function spin(model) {
    const run = (command, ...args) => execFileSync(command, args, { cwd: folder, encoding: "utf8", timeout: 60000 });
    const text = toPromela(model);
    fs.writeFileSync(path.join(folder, "model.pml"), text);
    // -o2 keeps the variables that nothing reads, so that the counts can agree.
    run("spin", "-o2", "-a", "model.pml");
    run("cc", "-w", "-DSAFETY", "-DNOREDUCE", "-DVECTORSZ=4096", "-o", "pan", "pan.c");
    const search = (...flags) => readVerifier(run("./pan", "-w16", "-m200000", ...flags));
    return { verdict: search().verdict, states: search("-A").states - (text.includes("bit started") ? 1 : 0) };
  }

  function assertAgrees(model) {
    const { states, shortest } = explore(model);
    const verdict = shortest.some((steps) => steps !== undefined) ? "fail" : "pass";
    assert.deepEqual(spin(model), { verdict, states }, model.name);
    return verdict;
  }

  for (const [name, family] of Object.entries(families)) {
    it(`agrees on ${name}`, () => assert.equal(assertAgrees(family(3)), "pass"));
  }

  it("finds the faulty families' bugs", () => {
    for (const name of ["mux-sem", "bakery", "dining"])
      assert.equal(assertAgrees(families[name](3, { faulty: true })), "fail");
  });

  it("agrees on random systems", () => {
    const verdicts = new Set();
    for (let seed = 0; seed < Number(process.env.TMMC_SEEDS ?? 14); seed++) {
      const model = randomSystem(seed, { relational: seed % 3 > 0 });
      verdicts.add(assertAgrees({ ...model, invariants: model.invariants.slice(0, 1) }));
    }
    assert.equal(verdicts.size, 2);
  });

  it("agrees on wide choices, swaps, and names that Promela and C reserve", () => {
    const model = system("*/ #error \\\n", (s) => {
      const wide = s.int("int", { min: -300, max: 700 });
      const [a, b] = [s.int("p1_l", { min: 0, max: 2, init: 1 }), s.int("now", { min: 0, max: 2, init: 2 })];
      s.processes("p", 1, (p) => {
        const l = p.enum("l", { values: ["do", "od", 1], init: "do" });
        p.step("swap", l.eq("do"), [a.set(b), b.set(a), l.set(1)]);
        p.step("halve", l.eq(1), [wide.set(wide.div(-3)), l.set("od")]);
      });
      s.invariant("differ", a.ne(b));
    });
    assert.equal(assertAgrees(model), "pass");
  });

  it("can be searched breadth first, temporaries and all", () => {
    const model = system("swap", (s) => {
      const [a, b] = [1, 2].map((init) => s.int(`v${init}`, { min: 0, max: 2, init }));
      s.process("p", (p) => p.step("swap", [a.set(b), b.set(a)]));
      s.invariant("differ", a.ne(b));
    });
    fs.writeFileSync(path.join(folder, "swap.pml"), toPromela(model));
    assert.match(toPromela(model), /tmp0/);
    const report = execFileSync("spin", ["-run", "-bfs", "-O0", "swap.pml"], { cwd: folder, encoding: "utf8" });
    assert.deepEqual(readVerifier(report), { verdict: "pass", states: 2 });
  });

  it("takes more processes and longer steps than SPIN's own limits", () => {
    const model = system("crowd", (s) => {
      const flags = s.boolArray("flag", { length: 2100, init: false });
      const raised = Array.from({ length: 2100 }, (_, i) => flags.at(i));
      s.processes("p", 260, (p, i) => p.step("look", raised[i], [raised[i].set(true)]));
      const go = s.bool("go");
      s.process("q", (q) =>
        q.step(
          "raise",
          go,
          raised.map((flag) => flag.set(true)),
        ),
      );
      s.invariant("together", raised[0].implies(all(raised)));
    });
    assert.deepEqual(spin(model), { verdict: "pass", states: 3 });
  });

  it("reports a step that would leave a range, where Promela would wrap", () => {
    const model = system("overflow", (s) => {
      const x = s.int("x", { min: 0, max: 3, init: 0 });
      s.process("p", (p) => p.step("up", [x.set(x.add(1))]));
    });
    assert.equal(spin(model).verdict, "fail");
  });
});
