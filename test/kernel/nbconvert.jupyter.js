const assert = require("node:assert/strict");
const path = require("node:path");
const { readNotebook } = require("../../dist/kernel/notebook");
const { compareAnswers } = require("../../dist/kernel/runner/compare");
const { ROOT, code, jupyterEnvironment, run, tempFolder, tmmc, writeNotebook } = require("./support");

describe("jupyter nbconvert --execute", () => {
  const cwd = tempFolder();
  const env = jupyterEnvironment(cwd);
  const execute = (file, ...options) =>
    run("jupyter", ["nbconvert", "--execute", "--to", "notebook", "--output-dir", "out", ...options, file], {
      cwd,
      env,
    });

  before(async () => assert.equal((await tmmc(["kernel", "install"], { env })).status, 0));

  it("runs the quickstart on the installed kernel, with the saved answers and no progress left over", async () => {
    const file = path.join(ROOT, "notebooks", "quickstart.ipynb");
    const { status, stderr } = await execute(file);
    assert.equal(status, 0, stderr);
    assert.doesNotMatch(stderr, /invalid|warning.*kernel/i);
    const [saved, executed] = [file, path.join(cwd, "out", "quickstart.ipynb")].map(readNotebook);
    const { compared, differences } = compareAnswers(saved, executed, false);
    assert.deepEqual(differences, []);
    assert.ok(compared > 10);
    const shapes = ({ cells }) => cells.map(({ outputs = [] }) => outputs.map((output) => output.output_type));
    assert.deepEqual(shapes(executed), shapes(saved));
  });

  it("saves half a surrogate pair, and what a child process prints", async () => {
    const child = 'require("child_process").spawnSync(process.execPath, ["-p", "6 * 7"], { stdio: "inherit" });';
    const file = writeNotebook(cwd, "odd.ipynb", code(`${child} console.log("😀"[0])`));
    const { status, stderr } = await execute(file, "--ExecutePreprocessor.kernel_name=tmmc");
    assert.equal(status, 0, stderr);
    const [{ outputs }] = readNotebook(path.join(cwd, "out", "odd.ipynb")).cells;
    assert.equal(outputs.map(({ text }) => text).join(""), "42\n\uFFFD\n");
  });

  it("reports a failing cell as failing", async () => {
    const file = writeNotebook(cwd, "failing.ipynb", code("await 0; throw new RangeError('too far')"));
    const { status, stderr } = await execute(file, "--ExecutePreprocessor.kernel_name=tmmc");
    assert.notEqual(status, 0);
    assert.match(stderr, /CellExecutionError[^]*RangeError: too far/);
  });
});
