const assert = require("node:assert/strict");
const fs = require("node:fs");
const { modelHash } = require("../../../dist/src/model/hash");
const { fitOrder } = require("../../../dist/src/model/order-file");
const { loadSmv, parseSmv, readOrder, writeOrder } = require("../../../dist/src/languages/smv");
const { scratchFiles } = require("./support");

const TEXT =
  "MODULE main -- COMMENT\nVAR\n  x : 0..2;\nASSIGN\n  next(x) := (x + 1) mod 3;\nSPEC AG (x < 3 -- COMMENT\n  | x = 0)\n-- COMMENT\n";
const commented = (comment) => TEXT.replaceAll("COMMENT", comment);
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("SMV files", () => {
  const file = scratchFiles();
  const forms = {
    "a byte-order mark": `\uFEFF${commented("größer")}`,
    "UTF-16LE": utf16(`\uFEFF${commented("计数")}`),
    "UTF-16BE": utf16(`\uFEFF${commented("计数")}`).swap16(),
    "UTF-16LE without a mark": utf16(TEXT),
    "UTF-16BE without a mark": utf16(TEXT).swap16(),
    "Latin-1 comments": Buffer.from(commented("größer \x85 é"), "latin1"),
    "GBK comments": Buffer.from(commented("\xbc\xc6\xca\xfd\x81\x5c"), "latin1"),
    "a line separator in a comment": commented("a\u2028b"),
    CRLF: TEXT.replaceAll("\n", "\r\n"),
    CR: TEXT.replaceAll("\n", "\r"),
    tabs: TEXT.replaceAll(" ", "\t"),
    "no final newline": TEXT.trimEnd(),
  };
  for (const [form, content] of Object.entries(forms)) {
    it(`reads the same with ${form}`, () => {
      const model = loadSmv(file("counter.smv", content));
      assert.equal(modelHash(model), modelHash(parseSmv(TEXT, { name: "counter" })));
      assert.deepEqual([model.name, model.invariants[0].name], ["counter", "AG (x < 3 | x = 0)"]);
      assert.equal(model.processes[0].steps[0].assignments[0].place.line, 5);
    });
  }

  it("says why a file cannot be read", () => {
    assert.throws(() => loadSmv(file("absent.smv")), {
      name: "InputError",
      message: /absent\.smv: there is no such file/,
    });
    assert.throws(() => loadSmv(file(".")), { name: "InputError", message: /it is a folder/ });
    assert.throws(
      () => loadSmv(file("picture.smv", Buffer.from("\x89PNG\r\n\x1a\n\x1b[2J", "latin1"))),
      /picture\.smv:1:1: /,
    );
  });
});

describe("order files", () => {
  const file = scratchFiles();

  it("reads names and bits, past comments, repeats and NuSMV's selector", () => {
    const path = file(
      "a.ord",
      "\uFEFF-- best so far\r\n_process_selector_.0\r\n p1.l.1 \r\n\r\nbuffer[0] -- why\r\np1.l.1\r\nx",
    );
    assert.deepEqual(readOrder(path), ["p1.l.1", "buffer[0]", "x"]);
  });

  const model = parseSmv("MODULE main VAR x : 0..7; y : boolean; a : array 0..1 of boolean;", { name: "m" });
  const fitted = (text, to = model) => fitOrder(to, readOrder(file("d.ord", text)));

  it("reads several names on a line, and block comments", () => {
    assert.deepEqual(readOrder(file("d.ord", "/-- tuned\nby hand --/ y a [ 1 ]\tx /--a[0]--/")), ["y", "a[1]", "x"]);
    assert.throws(() => readOrder(file("d.ord", "y\n/-- x")), /d\.ord:2:1: this comment is never closed/);
  });

  it("lets one bit move away from its variable", () => {
    assert.deepEqual(fitted("x\ny\nx.1"), { order: ["x.0", "x.2", "y", "x.1"], warnings: [] });
    assert.deepEqual(fitted("x.2\ny\nx").order, ["x.2", "y", "x.0", "x.1"]);
  });

  it("warns of an unknown name or bit, and passes over it", () => {
    const { order, warnings } = fitted("gone y x.3");
    assert.deepEqual(order, ["y"]);
    assert.match(warnings.join(), /d\.ord names "gone", "x\.3", which m does not have/);
  });

  it("takes a line whole where it is one variable's name", () => {
    const spaced = { ...model, variables: [{ name: "my lock", domain: { kind: "bool" } }] };
    assert.deepEqual(fitted("my lock\n", spaced), { order: ["my lock"], warnings: [] });
  });

  it("writes one name to a line", () => {
    writeOrder(file("b.ord"), ["x", "p1.l.0"]);
    assert.equal(fs.readFileSync(file("b.ord"), "utf8"), "x\np1.l.0\n");
  });

  it("refuses what it could not read back, and leaves the file alone", () => {
    for (const order of [["x\ny"], ["x -- y"], undefined])
      assert.throws(() => writeOrder(file("c.ord", "kept\n"), order), { name: "InputError" });
    assert.deepEqual(readOrder(file("c.ord")), ["kept"]);
    assert.throws(() => writeOrder(file("absent/c.ord"), []), /its folder does not exist/);
  });
});
