const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { notebookText, readNotebook } = require("../../dist/kernel/notebook");
const { ROOT, code, markdown, notebook, tempFolder } = require("./support");

describe("notebook files", () => {
  const file = path.join(tempFolder(), "n.ipynb");
  const read = (content) => {
    fs.writeFileSync(file, typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content));
    return readNotebook(file);
  };

  it("reads lines and strings alike, with a byte-order mark, in UTF-16 or with CRLF", () => {
    const json = JSON.stringify(notebook(markdown(["R̄ é\n", "😀"]), code("1")), null, 1);
    const utf16 = (text) => Buffer.from(text, "utf16le");
    const forms = [json, `\ufeff${json}`, json.replaceAll("\n", "\r\n"), utf16(json), utf16(`\ufeff${json}`).swap16()];
    for (const form of forms) {
      assert.deepEqual(
        read(form).cells.map((cell) => cell.source),
        ["R̄ é\n😀", "1"],
      );
    }
  });

  it("keeps what Colab and VS Code add, through a round trip", () => {
    const colab = {
      nbformat: 4,
      nbformat_minor: 0,
      metadata: { colab: { provenance: [] }, kernelspec: { name: "python3", display_name: "Python 3" } },
      cells: [code(["1"], { id: "x1", outputId: "9", colab: { height: 35 } })],
    };
    const shown = { output_type: "display_data", data: { "application/json": ["a", "b"] }, metadata: {} };
    const vsCode = {
      ...notebook({ ...code([], { vscode: { languageId: "typescript" } }, [shown]), id: "a1" }),
      nbformat_minor: 5,
    };
    for (const saved of [colab, vsCode]) assert.deepEqual(JSON.parse(notebookText(read(saved))), saved);
  });

  it("writes keys in Python's order at every depth, and no half of a surrogate pair", () => {
    const data = { "application/json": { b: [{ z: 1e-7, a: "\ud83d" }], 9: 0, 10: {} } };
    const text = notebookText(notebook(code("", {}, [{ output_type: "display_data", data, metadata: {} }])));
    assert.match(text.replace(/\s/g, ""), /\{"10":\{\},"9":0,"b":\[\{"a":"\uFFFD","z":1e-07\}\]\}/);
  });

  it("names the cause when it cannot read one", () => {
    const refusals = [
      ["", /it is empty/],
      ['{"cells": [', /not a notebook: .*JSON/],
      ["null", /no "nbformat"/],
      ["{\n<<<<<<< HEAD\n", /merge conflict/],
      [Buffer.from('{"a": "é"}', "latin1"), /not valid UTF-8/],
      [{ nbformat: 3, worksheets: [] }, /format 3.*save it again/],
      [{ ...notebook(), nbformat: 5 }, /format 5.*newer tmmc/],
      [notebook(code("1"), code(7)), /cell 2, source: expected text/],
    ];
    for (const [content, message] of refusals) assert.throws(() => read(content), { name: "InputError", message });
    assert.throws(() => readNotebook(`${file}.missing`), /no such file/);
  });
});

describe("the notebooks that we ship", () => {
  const folder = path.join(ROOT, "notebooks");
  for (const name of fs.readdirSync(folder).filter((entry) => entry.endsWith(".ipynb"))) {
    it(`${name} is executed, under 1 MB, and holds nothing of one machine or moment`, () => {
      const text = fs.readFileSync(path.join(folder, name), "utf8");
      assert.ok(Buffer.byteLength(text) < 1e6);
      assert.doesNotMatch(text, /tmmc\.progress|injected-parameters|(?<![\w.])\/(home|Users|root|tmp|work)\//);
      const { cells, metadata } = readNotebook(path.join(folder, name));
      assert.equal(metadata.kernelspec.name, "tmmc");
      const counts = cells.filter((cell) => cell.cell_type === "code").map((cell) => cell.execution_count);
      assert.deepEqual(
        counts,
        counts.map((_, index) => index + 1),
      );
    });
  }
});
