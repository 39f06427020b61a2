const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { parse } = require("csv-parse/sync");
const { drawTrace } = require("../../dist/src/view/diagram");
const { paperTable, plot, save, toCsv, toLatex, toPng, toSvg } = require("../../dist/src/view");
const { previewPng, rasterise, typeset } = require("../../dist/src/view/export/png");
const { row, sweepRows, trace } = require("./samples");

describe("exports", function () {
  this.timeout(20000);
  let folder;
  before(() => (folder = fs.mkdtempSync(path.join(os.tmpdir(), "tmmc-export-"))));
  after(() => fs.rmSync(folder, { recursive: true }));

  it("writes SVG as dark ink on white unless a theme is chosen", async () => {
    for (const picture of [plot(sweepRows()), drawTrace(trace())]) {
      assert.match(await toSvg(picture), /<rect[^>]*"#ffffff"[^]*"#222222"/);
      assert.match(await toSvg(picture, { theme: "dark" }), /<rect[^>]*"#1e1e1e"[^]*"#dddddd"/);
    }
    assert.match(await toSvg(plot(sweepRows(), { theme: "dark" })), /#1e1e1e/);
  });

  it("writes a PNG at the scale asked for", async () => {
    const chart = plot(sweepRows());
    const width = Number(/ width="(\d+)"/.exec(await toSvg(chart))[1]);
    const png = Buffer.from(await toPng(chart, { scale: 1.5 }));
    assert.deepEqual([png.toString("latin1", 1, 4), png.readUInt32BE(16)], ["PNG", Math.round(width * 1.5)]);
  });

  it("draws text in a PNG, even on a machine without fonts", async () => {
    for (const picture of [plot([row()]), drawTrace(trace())]) {
      const svg = await toSvg(picture);
      const wordless = await rasterise(svg.replace(/<text.*?<\/text>/gs, ""), 1, false);
      for (const systemFonts of [true, false])
        assert.ok((await rasterise(svg, 1, systemFonts)).length > wordless.length + 2000);
    }
  });

  it("makes a preview that a decoder reads as the picture, at under half the size", async () => {
    const svg = await toSvg(plot(sweepRows()));
    const preview = await previewPng(svg);
    const whole = (await typeset(svg)).render();
    const size = `width="${whole.width}" height="${whole.height}"`;
    const shown = `<svg xmlns="http://www.w3.org/2000/svg" ${size}><image ${size} href="data:image/png;base64,${preview}"/></svg>`;
    const [expected, { pixels }] = [whole.pixels, (await typeset(shown)).render()];
    assert.ok(pixels.every((part, at) => Math.abs(part - expected[at]) < 32));
    assert.ok(Buffer.from(preview, "base64").length < whole.asPng().length / 2);
  });

  it("writes CSV that reads back, with exact counts", () => {
    const states = String(3n ** 500n);
    const rows = [row({ model: 'a,"b"\nc', states, params: { low: -3 } }), row({ verdict: "fail", trace: trace() })];
    const [first, second] = parse(toCsv(rows), { columns: true });
    assert.deepEqual(
      [first.model, first.states, first["params.low"], first.seconds],
      ['a,"b"\nc', states, "-3", "0.5"],
    );
    assert.deepEqual([second["params.low"], second.traceSteps, second.reused], ["", "4", "false"]);
  });

  it("writes no formula into CSV", () => {
    for (const name of ["=1+1", "+1", "-1+1", "@SUM(A1)", "\t=1", "\r=1"]) {
      const [record] = parse(toCsv([row({ model: name, label: name, params: { p: name } })]), { columns: true });
      assert.deepEqual([record.model, record.label, record["params.p"]], Array(3).fill(`'${name}`));
    }
    assert.match(toCsv([row({ model: "a;=1+1" })]), /^"a;=1\+1",/m);
  });

  it("writes LaTeX in the paper's columns and order", () => {
    const lines = toLatex(sweepRows()).split("\n");
    assert.equal(lines[0], "\\begin{tabular}{lrrrrrr}");
    assert.equal(lines[3], "  method & processes & time & BDD's & refinement & preds & conclusive? \\\\");
    assert.deepEqual(lines.slice(5, 8), [
      "  TMMCIR & 10 & 0.002 & 3,000 & 1 & 20 & Y \\\\",
      "  AFR & 10 & 0.006 & 8,000 & na & na & Y \\\\",
      "  TMMC & 10 & 0.0005 & 900 & na & na & N \\\\",
    ]);
    assert.ok(lines.includes("  AFR & 100 & \\textgreater{} 60.000 & na & na & na & N \\\\"));
    assert.match(toLatex(paperTable(sweepRows())), /TMMCIR & 20 & 0.008 & 0.064 & [^]*another machine/);
  });

  it("escapes what LaTeX would read as commands", () => {
    const escaped = "{[}a]\\textbackslash{}input\\{x\\}\\_\\$\\&\\#\\%\\textasciicircum{}\\textasciitilde{} & 10";
    assert.ok(toLatex([row({ label: "[a]\\input{x}_$&#%^~" })]).includes(escaped));
  });

  it("saves by extension, creating the folder", async () => {
    const rows = sweepRows();
    const files = {
      "a.svg": [plot(rows), "<svg"],
      "a.PNG": [drawTrace(trace()), "\x89PNG"],
      "a.pdf": [plot(rows, { fit: true }), "%PDF"],
      "a.csv": [rows, "model,"],
      "a.tex": [rows, "\\begin"],
    };
    for (const [name, [value, start]] of Object.entries(files)) {
      await save(path.join(folder, "new", name), value);
      assert.ok(fs.readFileSync(path.join(folder, "new", name), "latin1").startsWith(start));
    }
    assert.equal(fs.readdirSync(path.join(folder, "new")).length, 5);
  });

  it("keeps the old file when it cannot save, and says why", async () => {
    const file = path.join(folder, "kept.svg");
    fs.writeFileSync(file, "old");
    await assert.rejects(save(file, sweepRows()), /kept\.svg.*a plot or a diagram/);
    await assert.rejects(save(path.join(folder, "a.eps"), plot([row()])), /must end in \.svg, \.png/);
    await assert.rejects(save(path.join(file, "a.csv"), sweepRows()), { name: "InputError" });
    await assert.rejects(save(plot([row()]), file), /path first/);
    assert.equal(fs.readFileSync(file, "utf8"), "old");
  });
});
