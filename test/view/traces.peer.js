const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { toLatex } = require("../../dist/src");
const { scratchFolder } = require("../experiment/support");
const { trace } = require("./samples");
const { HOSTILE, toldResult } = require("./told-traces");

describe("a trace in LaTeX", () => {
  const cwd = scratchFolder();

  it("compiles without a package, and stays within the page", function () {
    if (spawnSync("pdflatex", ["--version"]).error) this.skip();
    const subjects = [
      toldResult({ text: HOSTILE, property: HOSTILE }),
      toldResult({ threads: 3, steps: 60, loopStart: 24 }),
      toldResult({ threads: 100, steps: 30, loopStart: 0 }),
      trace(),
      trace().slice(0, 1),
    ];
    const body = subjects.map((subject) => toLatex(subject)).join("\\bigskip\n");
    fs.writeFileSync(path.join(cwd, "t.tex"), `\\documentclass{article}\n\\begin{document}\n${body}\\end{document}\n`);
    const { status, stdout } = spawnSync("pdflatex", ["-halt-on-error", "t.tex"], { cwd, encoding: "utf8" });
    assert.equal(status, 0, stdout);
    assert.doesNotMatch(stdout, /Overfull/);
  });
});
