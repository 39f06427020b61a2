const assert = require("node:assert/strict");
const { once } = require("node:events");
const fs = require("node:fs");
const path = require("node:path");
const { readNotebook } = require("../../dist/kernel/notebook");
const { BIN, code, start, tempFolder, tmmc, writeNotebook } = require("./support");

const cwd = tempFolder();
const cellsOf = (file) => readNotebook(path.resolve(cwd, file)).cells;
const kinds = (file) => cellsOf(file).map(({ outputs }) => outputs.map((output) => output.ename ?? output.output_type));

describe("tmmc run", () => {
  describe("on a sweep", () => {
    const file = writeNotebook(
      cwd,
      "a sweep.ipynb",
      code("const sizes = [2, 3];", { tags: ["parameters"] }),
      code(
        'import { muxSem, sweep } from "tmmc";\nawait sweep(muxSem, { sizes, engines: ["afr"], count: true, repetitions: 1, out: "rows.jsonl" })',
      ),
    );

    it("prints the results, and writes the notebook and a page", async () => {
      const { status, stdout, stderr } = await tmmc(["run", file, "--out", "."], { cwd });
      assert.equal(status, 0, stderr);
      assert.match(stdout, /3 +afr +pass .* 32\n/);
      assert.deepEqual(kinds(file), [[], ["execute_result"]]);
      assert.match(fs.readFileSync(path.join(cwd, "a sweep.html"), "utf8"), /<td[^>]*>32<\/td>/);
    });

    it("confirms a smaller run, but not one that has nothing in common with the saved one", async () => {
      const [smaller, other] = await Promise.all(
        ["sizes=2", "sizes=4"].map((sizes) => tmmc(["run", file, "--check", "--param", sizes], { cwd })),
      );
      assert.match(smaller.stdout, /agrees .*1 result compared, 1 of them only read from a run file; 1 not compared/);
      assert.match(other.stderr, /nothing was confirmed/);
      assert.deepEqual([smaller.status, other.status], [0, 1]);
      assert.ok(!fs.existsSync(path.join(cwd, "out")));
    });

    it("names a changed answer, and leaves the saved one alone", async () => {
      const altered = fs.readFileSync(file, "utf8").replace('"states": "32"', '"states": "33"');
      fs.writeFileSync(file, altered);
      const { status, stderr } = await tmmc(["run", file, "--check", "--in-place"], { cwd });
      assert.equal(status, 1);
      assert.match(stderr, /cell 2, mux-sem n=3 .*: states was 33, now 32/);
      assert.equal(fs.readFileSync(file, "utf8"), altered);
    });
  });

  it("stops at a failing cell and keeps the outputs before it, and in place those after it too", async () => {
    const file = writeNotebook(
      cwd,
      "failing.ipynb",
      code("throw new TypeError('meant')", { tags: ["raises-exception"] }),
      code("console.log('kept'); throw new RangeError('broken')"),
      code("1", {}, [{ output_type: "stream", name: "stdout", text: "old" }]),
    );
    const { status, stderr } = await tmmc(["run", file, "--in-place", "--out", "copies"], { cwd });
    assert.equal(status, 1);
    assert.match(stderr, /stopped at cell 2.*\nRangeError: broken/);
    assert.deepEqual(kinds("copies/failing.ipynb"), [["TypeError"], ["stream", "RangeError"], []]);
    assert.deepEqual(kinds(file)[2], ["stream"]);
    assert.match(fs.readFileSync(path.join(cwd, "copies", "failing.html"), "utf8"), /RangeError: broken/);
  });

  it("reports a kernel that dies, and does not overwrite a notebook edited meanwhile", async () => {
    const edit = code('require("fs").appendFileSync("dying.ipynb", " "); console.log("edited")');
    const file = writeNotebook(cwd, "dying.ipynb", edit, code("process.exit(7)"));
    const earlier = writeNotebook(cwd, "dying.executed.ipynb");
    const { status, stderr } = await tmmc(["run", file, "--in-place"], { cwd });
    assert.deepEqual(kinds(earlier), []);
    assert.notEqual(status, 0);
    assert.match(stderr, /kernel stopped with exit code 7[^]*changed while it ran/);
    assert.deepEqual(kinds(file), [[], []]);
    assert.deepEqual(kinds("dying.executed-2.ipynb"), [["stream"], ["KernelDied"]]);
  });

  it("saves what it has on Ctrl-C, but not a password from --param", async function () {
    if (process.platform === "win32") this.skip();
    const file = writeNotebook(
      cwd,
      "endless.ipynb",
      code('const queue = "";', { tags: ["parameters"] }),
      code("console.log(queue.length); for (;;);"),
      code("1"),
    );
    const queue = "redis://:secret@127.0.0.1:1";
    const { child, finished } = start(
      process.execPath,
      [BIN, "run", file, "--out", "partial", "--param", `queue=${queue}`],
      { cwd },
    );
    await once(child.stdout, "data");
    child.kill("SIGINT");
    const { status, stdout } = await finished;
    assert.deepEqual([status, parseInt(stdout)], [130, queue.length]);
    assert.deepEqual(kinds("partial/endless.ipynb"), [[], [], ["stream", "Interrupted"], []]);
    assert.match(cellsOf("partial/endless.ipynb")[1].source, /const queue = "redis:(?!.*secret).*";/);
  });

  it("lets no output replace the notebook, or the other output", async function () {
    if (process.platform === "win32") this.skip();
    const own = tempFolder();
    const out = path.join(own, "out");
    fs.mkdirSync(out);
    const [inside, named, linked, twin] = ["out/a.ipynb", "b.html", "c.ipynb", "d.ipynb"].map((name) =>
      writeNotebook(own, name, code("console.log('ran')")),
    );
    fs.symlinkSync(linked, path.join(out, "c.html"));
    fs.symlinkSync("d.ipynb", path.join(out, "d.html"));
    for (const args of [[inside], [named, "--out", "."], [linked, "--in-place", "--out", "out"], [twin]]) {
      const { status, stdout, stderr } = await tmmc(["run", ...args], { cwd: own });
      assert.deepEqual([status, stdout], [2, ""]);
      assert.match(stderr, /would replace/);
    }
  });

  it("refuses a missing notebook, and an output folder that is a file, before it runs anything", async () => {
    const file = writeNotebook(cwd, "fine.ipynb", code("console.log('ran')"));
    for (const args of [["nowhere.ipynb"], [file, "--out", file]]) {
      const { status, stdout, stderr } = await tmmc(["run", ...args], { cwd });
      assert.deepEqual([status, stdout], [2, ""]);
      assert.match(stderr, /^error: cannot (read|write)[^\n]*\n$/);
    }
  });
});

describe("tmmc kernel install and tmmc lab, with nothing on PATH", () => {
  const env = { ...process.env, PATH: cwd, JUPYTER_DATA_DIR: path.join(cwd, "data") };

  it("writes the kernelspec for the user, or under a prefix", async () => {
    for (const [args, folder] of [
      [[], "data"],
      [["--prefix", "venv"], "venv/share/jupyter"],
    ]) {
      assert.equal((await tmmc(["kernel", "install", ...args], { cwd, env })).status, 0);
      const { argv, language } = JSON.parse(fs.readFileSync(path.join(cwd, folder, "kernels/tmmc/kernel.json")));
      assert.deepEqual([argv[0], argv.at(-1), language], [process.execPath, "{connection_file}", "typescript"]);
      assert.ok(path.isAbsolute(argv.at(-2)) && fs.existsSync(argv.at(-2)));
    }
  });

  it("says how to get Jupyter", async () => {
    const { status, stderr } = await tmmc(["lab"], { cwd, env });
    assert.equal(status, 2);
    assert.match(stderr, /pip install jupyterlab/);
  });
});
