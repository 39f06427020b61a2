const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { KernelClient } = require("../../dist/kernel/runner/client");
const { runCell, tempFolder } = require("./support");

describe("a notebook's cells", () => {
  const folder = path.join(tempFolder(), "notebook");
  let client;
  const cell = (source) => runCell(client, source);
  /** Runs the cells in turn, and gives the text of the last. */
  const value = async (...sources) => {
    let last;
    for (const source of sources) {
      last = await cell(source);
      assert.equal(last.reply.status, "ok", last.text);
    }
    return last.text;
  };
  const write = (files) => {
    for (const [name, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.writeFileSync(path.join(folder, name), text);
    }
  };

  before(async () => {
    fs.mkdirSync(folder);
    client = await KernelClient.start(folder);
  });
  after(() => client.close());

  describe("that define a name again", () => {
    it("are seen by its old callers, whatever kind of name it is", async () => {
      const define = (k) => `function limit() { return ${k}; } const size = ${k}, { part } = { part: ${k} };
        class Box { k = ${k} } enum Level { top = ${k} } for (var last of [${k}]);
        import { ${k === 1 ? "sep" : "delimiter"} as mark } from "node:path";`;
      const report =
        "const report = () => [limit(), size, part, new Box().k, Level.top, last, mark === require('path').sep];";
      const text = await value(define(1) + report, define(2), "report().join()");
      assert.equal(text, "2,2,2,2,2,2,false");
    });

    it("may give it another type, and keep a type of the same name", async () => {
      await value("interface Pair { a: number } const word = 1;", "const Pair = 2, word = 'w';");
      assert.equal(await value("const pair: Pair = { a: Pair }; word.repeat(pair.a)"), "ww");
      assert.match((await cell("word = 'v'")).text, /Cannot assign to 'word'/);
    });

    it("hide a global from cells alone", async () => {
      await value("const performance = 1, structuredClone = 2;");
      assert.equal(await value("[performance, typeof globalThis.performance.now]"), "[ 1, 'function' ]");
    });

    it("keep the old function if they fail before the new one", async () => {
      await cell("throw 1; function limit() { return 3; }");
      assert.equal(await value("limit()"), "2");
    });
  });

  describe("that import files", () => {
    it("follow an edit at any depth, in JSON too, even with no new import", async () => {
      write({
        "top.ts": 'import { bound } from "./middle.mjs"; export const total = () => bound;',
        "middle.mjs": 'import data from "../data.json" with { type: "json" }; export const bound = data.bound;',
        "../data.json": '{ "bound": 1 }',
      });
      assert.equal(await value('import { total } from "./top"; const call = () => total(); call()'), "1");
      write({ "../data.json": '{ "bound": 2 }' });
      assert.equal(await value("call()"), "2");
      const edit = `require("fs").writeFileSync("../data.json", '{ "bound": 3 }');`;
      assert.equal(await value(`${edit} (await import("./top")).total()`), "3");
    });

    it("never use what an edit has broken, and recover", async () => {
      write({ "middle.mjs": "export const bound = (;" });
      assert.match((await cell("call()")).text, /"\.\/top" no longer loads[^]*middle\.mjs:1:23[^]*not a function/);
      write({ "middle.mjs": "export const bound = await 4;" });
      assert.equal(await value("call()"), "4");
    });

    it("see a file's new types, and its type errors", async () => {
      write({ "typed.ts": "export let k = 1; export const bump = () => k++;" });
      assert.equal(await value('import { k, bump } from "./typed"; bump(); k'), "2");
      write({ "typed.ts": 'export const k = "one", bump = 0;' });
      assert.equal(await value("k.length"), "3");
      write({ "typed.ts": '\nexport const k: number = "one", bump = 0;' });
      assert.match((await cell('import { k } from "./typed";')).text, /^typed\.ts:2:14: Type 'string'/);
    });

    it("reach a TypeScript file above the notebook, a file of types alone, and a module cell", async () => {
      write({ "../above.ts": "export default 5 as number;", "shapes.d.ts": "export interface Shape { k: number }" });
      await value("/** @module inner */ export const six = 6;");
      const imports = 'import five from "../above"; import { Shape } from "./shapes"; import { six } from "./inner";';
      assert.equal(await value(imports, "({ k: five + six } as Shape).k"), "11");
    });

    it("take a package that has only `exports`, with its types", async () => {
      write({
        "node_modules/modern/package.json": JSON.stringify({ type: "module", exports: { import: "./out/main.js" } }),
        "node_modules/modern/out/main.js": "export const answer = await 7;",
        "node_modules/modern/out/main.d.ts": "export declare const answer: number;",
      });
      assert.equal(await value('import { answer } from "modern"; answer'), "7");
      assert.match((await cell("answer.length")).text, /'length' does not exist/);
    });
  });

  it("have Node 20's methods and globals, private fields, and names that start with __", async () => {
    const source = `const __hidden = [3, 1, 2].toSorted().findLast((n) => n < 3), __proto = globalThis.structuredClone(1);
      const counter = (() => { class Local { #n = 1; private m = 1; get n() { return this.#n + this.m; } } return new Local(); })();`;
    const uses = "[__hidden, __proto, counter.n, typeof fetch, typeof crypto.randomUUID, 'a'.isWellFormed()].join()";
    assert.equal(await value(source, uses), "2,1,2,function,function,true");
  });

  it("take every form of declaration and import", async () => {
    const forms = `import os = require("node:os"); namespace Space { export const v = 1; } const enum Fixed { two = 2 }
      export default function three() { return 3; } class Holder { constructor(public four: number) {} }
      for (var at = 0; at < 5; at++) try { var inner = at + 2; } finally {}`;
    assert.equal(
      await value(forms, "[Space.v, Fixed.two, three(), new Holder(4).four, at, inner, typeof os.EOL].join()"),
      "1,2,3,4,5,6,string",
    );
  });

  it("let another thread of a program undo an assignment, but not a misspelling", async () => {
    const program = (test) => `{ const program = (f: unknown) => {};
      program(() => { let turn: "a" | "b" = "a"; const flag = [false]; const i = 0;
        wait: { turn = "b"; flag[i] = true; while (${test}); } }); }`;
    await value(program('turn === "a" || flag[i] === false'));
    assert.match((await cell(program('turn === "c"'))).text, /no overlap/);
  });

  it("give a function's place as typed", async () => {
    const sources = JSON.stringify(require.resolve("../../dist/src/support/sources"));
    await value("const size = 2;");
    const { reply } = await cell(
      "interface Gone {}\n\nexport function typed(a: number): number {\n  return a * size;\n}",
    );
    const ask = `const s = require(${sources}).sourceOf(typed);
      JSON.stringify([s.placeAt(s.text.indexOf("size")), s.lookUp("size").value])`;
    assert.deepEqual(JSON.parse(await value(ask)), [
      { file: `In [${reply.execution_count}]`, line: 4, column: 14, text: "  return a * size;" },
      2,
    ]);
  });

  it("save what a child process prints, in order, however much", async function () {
    if (process.platform === "win32") this.skip();
    const { outputs } = await cell(`import { spawn, spawnSync } from "node:child_process"; console.log("a");
      spawnSync("sh", ["-c", "yes é | head -50000"], { stdio: "inherit" }); console.log("b");
      await new Promise((done) => spawn("sh", ["-c", "echo c >&2"], { stdio: "inherit" }).on("exit", done));;`);
    assert.deepEqual(
      outputs.map(({ name, text }) => [name, text]),
      [
        ["stdout", `a\n${"é\n".repeat(50000)}b\n`],
        ["stderr", "c\n"],
      ],
    );
  });

  it("send half a surrogate pair as U+FFFD, wherever it is", async () => {
    const { text } = await cell(
      String.raw`const half = "😀"[0]; console.log(half, "😀\\ud83d"); display(half); throw half`,
    );
    assert.equal(text, "\uFFFD 😀\\ud83d\n\uFFFD\uFFFD");
  });

  describe("and the messaging protocol", () => {
    const completed = async (before, after = "") => {
      const code = before + after;
      const reply = await client.request("complete_request", { code, cursor_pos: before.length });
      return code.slice(0, reply.cursor_start) + reply.matches[0] + code.slice(reply.cursor_end);
    };

    it("complete inside a string, and an earlier cell's name", async () => {
      await value('import { muxSem, verify } from "tmmc"; declare function pick(name: "mux-sem" | "dining"): void;');
      const call = "verify(muxSem(2), { engine: ";
      assert.equal(await completed(`${call}"tmmci`), `${call}"tmmcir`);
      assert.equal(await completed(`${call}"af`, '" })'), `${call}"afr" })`);
      assert.equal(await completed(`${call}"af`, " })"), `${call}"afr })`);
      assert.equal(await completed('pick("mux-s', '")'), 'pick("mux-sem")');
      assert.equal(await completed("repor"), "report");
      assert.equal(await completed('import "./mid'), 'import "./middle.mjs');
    });

    for (const [code, status] of [
      ["`a", "incomplete"],
      ["`a\n\n", "incomplete"],
      ["`a${1}b", "incomplete"],
      ["`a${", "incomplete"],
      ["/* a", "incomplete"],
      ["f(1, // more", "incomplete"],
      ["if (a) {", "incomplete"],
      ["1 +", "incomplete"],
      ["`a`", "complete"],
      ["<number>await x", "complete"],
      ["1 + )", "invalid"],
      ["'a", "invalid"],
    ]) {
      it(`judge ${JSON.stringify(code)} ${status}`, async () =>
        assert.equal((await client.request("is_complete_request", { code })).status, status));
    }

    it("evaluate user_expressions, silently too", async () => {
      const request = { code: "const asked = 20;", silent: true, user_expressions: { a: "asked + 1", b: "null.x" } };
      const { a, b } = (await client.request("execute_request", request, assert.fail)).user_expressions;
      assert.deepEqual(a, { status: "ok", data: { "text/plain": "21" }, metadata: {} });
      assert.deepEqual([b.status, typeof b.ename, Array.isArray(b.traceback)], ["error", "string", true]);
    });

    /** What is published in answer to a message, up to the idle status. */
    async function published(type, content, channel) {
      const seen = [];
      const isLast = ({ header, content: { execution_state, comm_id } }) => {
        if (!header.msg_type.endsWith("_reply")) seen.push(execution_state ?? `${header.msg_type} ${comm_id}`);
        return execution_state === "idle";
      };
      await client.converse(type, content, isLast, channel);
      return seen;
    }

    it("close a comm that has no target", async () => {
      const open = { comm_id: "c1", target_name: "jupyter.widget", data: {} };
      assert.deepEqual(await published("comm_open", open), ["busy", "comm_close c1", "idle"]);
    });

    it("announce busy and idle around each control request, even while a cell spins", async () => {
      let spinning;
      await new Promise((started) => (spinning = runCell(client, "for (;;);", started)));
      for (const type of ["kernel_info_request", "interrupt_request"]) {
        assert.deepEqual(await published(type, {}, "control"), ["busy", "idle"]);
      }
      assert.equal((await spinning).reply.ename, "Interrupted");
      assert.deepEqual(await published("shutdown_request", { restart: false }, "control"), ["busy", "idle"]);
    });
  });
});
