const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const tmmc = require("../../dist/src");
const { importModule, inUserCode, userModules } = require("../../dist/src/support/modules");
const { sourceOf } = require("../../dist/src/support/sources");
const { tempFolder } = require("../kernel/support");

/** Writes the files in a new folder, and gives the path of the first. */
function written(files, folder = tempFolder()) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return path.join(folder, Object.keys(files)[0]);
}

const load = (files) => importModule(written(files));

describe("loading a user's file", () => {
  const esm = 'import { muxSem } from "tmmc"; export default muxSem;';
  const commonJs = 'module.exports = require("tmmc").muxSem;';
  for (const [name, text] of [
    ["a.ts", `import type { Model } from "tmmc"; import { Family } from "tmmc"; let f: Family; ${esm}`],
    ["a.mts", esm],
    ["a.mjs", `#!/usr/bin/env node\n${esm}`],
    ["a.js", esm],
    ["a.js", commonJs],
    ["a.cjs", commonJs],
    ["a.cts", 'import tmmc = require("tmmc"); export = tmmc.muxSem;'],
    ["a.ts", Buffer.from(`\uFEFF${esm}\r\n`, "utf16le")],
  ]) {
    it(`gives ${name} the running library`, async () =>
      assert.equal((await load({ [name]: text })).default, tmmc.muxSem));
  }

  it("follows imports as TypeScript does, through top-level await, cycles and JSON", async () => {
    const { all } = await load({
      "in/a.ts": `import { b, count, bump } from "../b.js"; import data from "./data.json"; import { c } from "./c";
        export const own = 1; bump(); export const all = [b(), count, data.n, c, (await import("./late.mjs")).late];`,
      "b.ts": `import { own } from "./in/a"; export let count = await Promise.resolve(1);
        export const b = () => own, bump = () => count++;`,
      "in/data.json": '{ "n": 3 }',
      "in/c/index.ts": "enum E { four = 4 } export const c: number = E.four;",
      "in/late.mjs": `import { createRequire } from "node:module"; const require = createRequire(import.meta.url);
        const __dirname = 5; export const late = await (require("node:os") && __dirname);`,
    });
    assert.deepEqual(all, [1, 2, 3, 4, 5]);
  });

  it("imports a package that has only an import condition and a top-level await", async () => {
    const { answer } = await load({
      "a.ts": 'export { answer } from "modern";',
      "node_modules/modern/package.json": JSON.stringify({ type: "module", exports: { import: "./main.js" } }),
      "node_modules/modern/main.js": "export const answer = await 7;",
    });
    assert.equal(answer, 7);
  });

  it("runs again just what an edit touches", async () => {
    const file = written({
      "a.ts": 'export { n } from "./b"; export { token } from "./other";',
      "b.js": 'exports.n = require("./n.json");',
      "n.json": "1",
      "other.ts": "export const token = {};",
    });
    const before = { ...(await importModule(file)) };
    written({ "n.json": "2" }, path.dirname(file));
    userModules().forgetEdited();
    const after = await importModule(file);
    assert.deepEqual([before.n, after.n], [1, 2]);
    assert.equal(before.token, after.token);
  });

  it("takes a linked package for the user's own code", async () => {
    const file = written({ "a.cjs": 'exports.n = require("own");', "own/index.js": "module.exports = 1;" });
    const folder = path.dirname(file);
    fs.mkdirSync(path.join(folder, "node_modules"));
    fs.symlinkSync(path.join(folder, "own"), path.join(folder, "node_modules", "own"), "junction");
    assert.equal((await importModule(file)).n, 1);
    written({ "own/index.js": "module.exports = module.parent ? 2 : 0;" }, folder);
    userModules().forgetEdited();
    assert.equal((await importModule(file)).n, 2);
  });

  for (const [files, pattern] of [
    [{ "a.ts": "type T = 1;\nconst x: T = (;" }, /a\.ts:2:15: Expression expected/],
    [{ "a.js": "\nconst x = (;" }, /a\.js:2:12: Expression expected/],
    [{ "a.ts": "interface I {}\n\nconst x: any = null;\nx.y;" }, /a\.ts:4:3: TypeError: .*\n {2}x\.y;/],
    [{ "a.ts": 'import { muxSen } from "tmmc"; muxSen(2);' }, /a\.ts:1:10: "tmmc" exports no muxSen.*"muxSem"/],
    [{ "a.ts": 'import "./missing";' }, /Cannot find module '\.\/missing', imported by .*a\.ts$/],
    [{ "a.cjs": 'require("./b.mjs");', "b.mjs": "await 0;" }, /b\.mjs has a top-level await/],
    [{ "a.ts": 'import "./b.json";', "b.json": "{" }, /b\.json is not JSON/],
  ]) {
    it(`places a mistake: ${Object.values(files)[0].trim()}`, () =>
      assert.rejects(load(files), (error) => {
        assert.ok(error instanceof tmmc.InputError, error.stack);
        assert.match(error.message, pattern);
        return true;
      }));
  }

  it("places an expression that is too deep for the compiler", async () => {
    for (const deep of [Array(20_000).fill("x").join(" + "), `${"[".repeat(20_000)}x${"]".repeat(20_000)}`]) {
      await assert.rejects(
        load({ "a.ts": `const x = 1;\n\nexport const y = ${deep};` }),
        /a\.ts:3:\d+: this is too long/,
      );
    }
  });

  it("places what an exported function throws later", async () => {
    const { f } = await load({ "a.ts": 'type T = 1;\nexport function f(): T {\n  throw new RangeError("no");\n}' });
    await assert.rejects(async () => inUserCode(f), /a\.ts:3:9: RangeError: no/);
  });
});

describe("a function's source", () => {
  const placeOf = (fn, word) => sourceOf(fn).placeAt(sourceOf(fn).text.indexOf(word));

  it("is placed as typed, though its types are gone and a twin stands before it", async () => {
    const twin = "(a: number): number => a * 2;";
    const { g } = await load({ "a.ts": `type T = 1;\r\nexport const f = ${twin}\r\n\r\nexport const g = ${twin}` });
    const { file, ...place } = placeOf(g, "a * 2");
    assert.match(file, /a\.ts$/);
    assert.deepEqual(place, { line: 4, column: 41, text: `export const g = ${twin}` });
  });

  it("is placed in a file that Node loaded, even as a method", () => {
    const file = written({ "a.js": "\r\n\r\nmodule.exports = { async m(a) {\r\n  return a; } };" });
    assert.match(sourceOf(require(file).m).text, /^async function\(a\)/);
    const { line, column, text } = placeOf(require(file).m, "return");
    assert.deepEqual([line, column, text], [4, 3, "  return a; } };"]);
  });

  it("knows the values of the names around it, the nearest first", () => {
    const make = (path) => () => [path, assert, Math];
    const { lookUp } = sourceOf(make(undefined));
    assert.deepEqual(lookUp("path"), { value: undefined, isGlobal: false });
    assert.equal(lookUp("assert").value, assert);
    assert.equal(lookUp("Math").isGlobal, true);
    assert.equal(lookUp("nowhere"), undefined);
  });

  it("is absent for a bound function", () => assert.equal(sourceOf(load.bind(null)), undefined));
});
