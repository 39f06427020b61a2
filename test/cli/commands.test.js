const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { launchTmmc, linesOf, scratchFolder } = require("../experiment/support");

describe("the tmmc command", () => {
  const cwd = scratchFolder();
  const tmmc = (line) => launchTmmc(line.split(" ").filter(Boolean), { cwd }).ended;
  const json = async (line) => JSON.parse((await tmmc(`${line} --json`)).stdout);
  const write = (name, text) => fs.writeFileSync(path.join(cwd, name), text);
  const read = (name) => fs.readFileSync(path.join(cwd, name), "utf8");
  const TOGGLE = "MODULE main\nVAR x : boolean;\nASSIGN init(x) := FALSE; next(x) := !x;\n";

  before(() => {
    write("none.smv", `${TOGGLE}PSLSPEC always x\n`);
    write("three.smv", `${TOGGLE}INVARSPEC NAME a := x | !x;\nINVARSPEC NAME b := !x;\nINVARSPEC NAME c := x -> x;\n`);
    write("old.smv", "MODULE main\nVAR x : boolean;\nASSIGN init(x) := 0; next(x) := 0;\nINVARSPEC !x\n");
    write("bad.smv", `${TOGGLE}INVARSPEC y\n`);
  });

  for (const [line, code, output] of [
    ["check mux-sem -n 2", 0, /mutex +pass/],
    ["check mux-sem -n 2 --faulty", 1, /mutex +fail[^]*request/],
    ["check mux-sem -n 2 --engine tmmc", 3, /unknown/],
    ["check bakery -n 40 --engine afr --timeout 0.05", 3, /limit/],
    ["check none.smv", 3, /always x/],
    ["check three.smv --property a --property c", 0, /pass[^]*pass/],
    ["states mux-sem-count -n 2 --modulus 3", 0, /^108\n$/],
    ["states bakery -n 40 --engine afr --memory 1 --json", 3, /^\{"limit":"memory"/],
    ["--help", 0, /check[^]*states[^]*sweep[^]*worker[^]*run[^]*kernel[^]*lab/],
  ]) {
    it(`${line} exits ${code}`, async () => {
      const result = await tmmc(line);
      assert.equal(result.code, code, result.stderr);
      assert.match(result.stdout, output);
    });
  }

  for (const [line, message] of [
    ["", /Usage/],
    ["check mux-sam -n 2", /Did you mean "mux-sem"/],
    ["check mux-sem", /needs a size/],
    ["check mux-sem -n two", /whole number/],
    ["check mux-sem -n 2 --engine tmcir", /Did you mean "tmmcir"/],
    ["check mux-sem -n 2 --modulus 3", /no option "modulus"/],
    ["check absent.smv", /absent\.smv/],
    ["check three.smv --faulty", /for families/],
    ["check bad.smv --json", /bad\.smv:4:11/],
    ["sweep mux-sem --sizes 2 --chart chart.gif", /\.svg or \.png/],
    ["sweep mux-sem --sizes 2 --queu=redis://:sesame@127.0.0.1", /^(?![^]*sesame).*unknown option/],
  ]) {
    it(`refuses "${line}"`, async () => {
      const { code, stdout, stderr } = await tmmc(line);
      assert.deepEqual([code, stdout], [2, ""]);
      assert.match(stderr, message);
      assert.doesNotMatch(stderr, /^\s+at |unexpected error/m);
    });
  }

  it("passes the engine's flags on", async () => {
    const { results } = await json(
      "check mux-sem -n 2 --engine tmmcir --count --explain --no-symmetry --no-reorder --strategy inside-join",
    );
    const [{ verdict, states, rounds, symmetry, reorderings, strategy }] = results;
    assert.deepEqual(
      [verdict, rounds[0].joinStates, symmetry, reorderings, strategy],
      ["pass", "32", false, undefined, "inside-join"],
    );
    assert.ok(Number(states) >= 12);
    assert.deepEqual(await json("states mux-sem -n 2"), { states: "12" });
  });

  it("keeps warnings off standard output", async () => {
    const { code, stdout, stderr } = await tmmc("check old.smv --json");
    assert.deepEqual([code, JSON.parse(stdout).results[0].verdict], [0, "pass"]);
    assert.match(stderr, /^warning: /);
  });

  it("gets large JSON through a pipe, and is quiet when the pipe closes", async () => {
    write(
      "long.smv",
      `MODULE main VAR ${"x".repeat(999)} : 0..999; DEFINE x := ${"x".repeat(999)}; INIT x = 0 TRANS next(x) = x + 1 INVARSPEC x < 999`,
    );
    assert.equal((await json("check long.smv --engine afr")).results[0].trace.length, 1000);
    const { child, ended } = launchTmmc(["check", "long.smv", "--engine", "afr", "--json"], { cwd });
    child.stdout.once("data", () => child.stdout.destroy());
    const { code, stderr } = await ended;
    assert.deepEqual([code, stderr], [1, ""]);
  });

  it("reads and writes variable orders", async () => {
    write("in.ord", "p2.l\nx\np1.l\n");
    assert.equal((await tmmc("check mux-sem -n 2 --order in.ord --write-order out.ord")).code, 0);
    const variables = linesOf(path.join(cwd, "out.ord")).map((name) => name.replace(/\.\d+$/, ""));
    assert.deepEqual([...new Set(variables)], ["p2.l", "x", "p1.l"]);
  });

  it("saves certificates, and certifies them for their own model only", async () => {
    await tmmc("check mux-sem -n 3 --certificate proof.json");
    assert.equal((await tmmc("certify mux-sem -n 3 proof.json --smv proof.smv")).code, 0);
    assert.equal((await tmmc("check proof.smv")).code, 0);
    const other = await tmmc("certify mux-sem -n 3 --faulty proof.json --json");
    assert.deepEqual([other.code, JSON.parse(other.stdout).valid], [1, false]);

    assert.equal((await tmmc("check three.smv --certificate each.json")).code, 1);
    assert.deepEqual(
      fs.readdirSync(cwd).filter((name) => name.startsWith("each")),
      ["each.1.json", "each.3.json"],
    );
  });

  it("exports models that it can read back", async () => {
    for (const language of ["smv", "json"]) {
      await tmmc(`export dining -n 4 --to ${language} --out dining.${language}`);
      assert.equal((await tmmc(`states dining.${language}`)).stdout, "465\n");
    }
    assert.match((await tmmc("export dining.json --to promela")).stdout, /proctype/);
  });

  it("sweeps, and writes the rows in every form", async () => {
    const line = "sweep mux-sem,bakery --sizes 2,3 --engines tmmc,afr --repetitions 2 --warmup --out runs.jsonl";
    const rows = await json(line);
    assert.deepEqual(
      rows.slice(0, 2).map((row) => [row.model, row.n, row.engine, row.verdict, row.samples.length]),
      [
        ["mux-sem", 2, "tmmc", "unknown", 2],
        ["mux-sem", 2, "afr", "pass", 2],
      ],
    );
    const again = await tmmc(`${line} --chart chart.svg --csv rows.csv --latex table.tex`);
    assert.deepEqual(
      [again.code, linesOf(path.join(cwd, "runs.jsonl")).length, linesOf(path.join(cwd, "rows.csv")).length],
      [0, 8, 9],
    );
    assert.match(read("chart.svg"), /<svg[^]*bakery/);
    assert.match(read("table.tex"), /tabular/);
  });

  it("prints a sweep's rows when the disk is full", async function () {
    if (!fs.existsSync("/dev/full")) this.skip();
    const { code, stdout, stderr } = await tmmc("sweep mux-sem --sizes 2,3 --out /dev/full --json");
    assert.deepEqual([code, JSON.parse(stdout).length], [2, 1]);
    assert.match(stderr, /disk is full/);
  });
});
