const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { checkOutputs, replaceFile } = require("../../dist/src/support/files");
const { readJson } = require("../../dist/src/support/json-file");
const { readTextFile } = require("../../dist/src/support/text-file");

describe("files", () => {
  let folder;
  const at = (name) => `${folder}/${name}`;
  beforeEach(() => (folder = fs.mkdtempSync(path.join(os.tmpdir(), "tmmc-files-"))));
  afterEach(() => fs.rmSync(folder, { recursive: true }));

  it("reads text and JSON in UTF-8 and UTF-16, with or without a byte-order mark", () => {
    const text = '{"name":"Θ é 😀"}\r\n';
    for (const mark of ["", "\uFEFF"]) {
      const little = () => Buffer.from(mark + text, "utf16le");
      for (const bytes of [Buffer.from(mark + text), little(), little().swap16()]) {
        fs.writeFileSync(at("a"), bytes);
        assert.equal(readTextFile(at("a")), text);
        assert.deepEqual(readJson(at("a"), "it"), { name: "Θ é 😀" });
      }
    }
    fs.writeFileSync(at("a"), Buffer.from("café", "latin1"));
    assert.equal(readTextFile(at("a")), "café");
    assert.throws(() => readTextFile("/dev/zero", 2 ** 20), /larger than the limit of 1 MB/);
  });

  it("refuses an output that is an input under any name", () => {
    fs.mkdirSync(at("deep/er"), { recursive: true });
    fs.writeFileSync(at("deep/model"), "");
    fs.symlinkSync("deep/model", at("soft"));
    fs.linkSync(at("deep/model"), at("hard"));
    fs.symlinkSync("deep/er", at("inner"));
    for (const name of ["deep/model", "./deep//model", "soft", "hard", "inner/../model", "deep/new/../model"]) {
      const check = () => checkOutputs({ "--out": at(name) }, { "the model": at("deep/model") });
      assert.throws(check, /--out would replace .*, which is also the model/, name);
    }
    checkOutputs({ "--out": at("model"), "--csv": undefined }, { "the model": at("deep/model") });
  });

  it("refuses two outputs that would be one file, but lets them share a device", () => {
    fs.symlinkSync(".", at("here"));
    fs.symlinkSync("new/rows", at("dangling"));
    for (const name of ["new/rows", "here/new/rows", "dangling"]) {
      assert.throws(() => checkOutputs({ "--out": at("new/rows"), "--csv": at(name) }), /--csv would replace/, name);
    }
    checkOutputs({ "--out": "/dev/null", "--csv": "/dev/null" });
  });

  it("writes through a link whose target is yet to be made", () => {
    fs.symlinkSync("target", at("link"));
    replaceFile(at("link"), "text");
    assert.equal(fs.readFileSync(at("target"), "utf8"), "text");
  });
});
