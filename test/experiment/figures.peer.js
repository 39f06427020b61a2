const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { paperTable, plot, save } = require("../../dist/src/view");
const { row, sweepRows } = require("../view/samples");
const { scratchFolder } = require("./support");

describe("figures and tables in a paper", () => {
  const folder = scratchFolder();
  const at = (name) => path.join(folder, name);
  function run(test, command, ...args) {
    const { error, status, stdout } = spawnSync(command, args, { cwd: folder, encoding: "utf8" });
    if (error?.code === "ENOENT") test.skip();
    assert.equal(status, 0, stdout.slice(-2000));
    return stdout;
  }

  it("compile with pdfLaTeX and no package but graphicx", async function () {
    const odd = "[a]\\input{x}_$&#%^~ é ≤ Θ 锁";
    const rows = [
      ...sweepRows(),
      row({ model: odd, label: odd, warnings: [odd] }),
      row({ n: 5, verdict: "fail" }),
      row({ model: odd, property: odd, vacuous: true, n: 20 }),
    ];
    await save(at("rows.tex"), rows);
    await save(at("beside.tex"), paperTable(sweepRows()));
    await save(at("chart.pdf"), plot(sweepRows(), { fit: true }));
    await save(at("outlines.pdf"), plot(rows));
    const figures = ["chart", "outlines"].map((name) => `\\includegraphics[width=\\textwidth]{${name}.pdf}`);
    const body = ["\\input{rows}", "\\input{beside}", ...figures].join("\n\n");
    fs.writeFileSync(
      at("paper.tex"),
      `\\documentclass{article}\\usepackage{graphicx}\\begin{document}\n${body}\n\\end{document}\n`,
    );
    assert.doesNotMatch(
      run(this, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"),
      /Missing character/,
    );
    assert.match(run(this, "pdftotext", "paper.pdf", "-"), /Y \(fail\)[^]*Y \(vacuous\)/);
  });

  it("have every font embedded, on one page", async function () {
    await save(at("chart.pdf"), plot(sweepRows(), { fit: true, title: "Größe" }));
    assert.doesNotMatch(run(this, "pdffonts", "chart.pdf"), /\sno\s+(yes|no)\s+(yes|no)\s/);
    assert.match(run(this, "pdfinfo", "chart.pdf"), /Pages:\s+1\n/);
  });
});
