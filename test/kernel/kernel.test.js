const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { KernelClient } = require("../../dist/kernel/runner/client");
const { ROOT, runCell, tempFolder } = require("./support");

describe("the kernel, in a folder with no node_modules", () => {
  const folder = tempFolder();
  let client;
  const cell = (source, onMessage) => runCell(client, source, onMessage);
  const value = async (source) => {
    const { reply, text } = await cell(source);
    assert.equal(reply.status, "ok", text);
    return text;
  };

  before(async () => (client = await KernelClient.start(folder)));
  after(() => client.close());

  describe("output", () => {
    it("delivers every one of 20,000 lines, in order and in few messages", async () => {
      const { text, messages } = await cell("for (let i = 0; i < 20000; i++) console.log(i);");
      assert.equal(text, Array.from({ length: 20000 }, (_, i) => `${i}\n`).join(""));
      assert.ok(messages.length < 2000);
    });

    it("keeps streams, displays and the result in the order they were made", async () => {
      const { outputs } = await cell(`
        import * as tslab from "tslab";
        console.log("a"); display({ b: 1 }, Promise.resolve("c")); console.error("d"); tslab.display.html("<i>e</i>"); 0`);
      assert.deepEqual(
        outputs.map((output) => [output.name ?? output.output_type, output.text ?? Object.values(output.data)[0]]),
        [
          ["stdout", "a\n"],
          ["display_data", "{ b: 1 }"],
          ["display_data", "c"],
          ["stderr", "d\n"],
          ["display_data", "<i>e</i>"],
          ["execute_result", "0"],
        ],
      );
    });
  });

  describe("errors", () => {
    it("sends a thrown error as an error message and an error reply, with the cell's line", async () => {
      await cell("function explode() { throw new RangeError('too far'); }");
      const { reply, outputs } = await cell("console.log('before'); await 0; explode()");
      assert.deepEqual([reply.status, reply.ename, reply.evalue], ["error", "RangeError", "too far"]);
      assert.deepEqual(
        outputs.map((output) => output.output_type),
        ["stream", "error"],
      );
      const traceback = outputs[1].traceback.join("\n");
      assert.match(traceback, /at In \[\d+\]: function explode/);
      assert.ok(!traceback.includes(ROOT) && !traceback.includes("node:"), traceback);
    });

    it("points at a type error in the user's own text, and runs nothing", async () => {
      const { reply, outputs } = await cell("console.log('ran');\nconst o = { explode }, k: number = 'x';");
      assert.equal(reply.ename, "CompileError");
      assert.match(reply.evalue, /^line 2, column 24: Type 'string' is not assignable to type 'number'/);
      assert.equal(outputs.length, 1);
    });

    it("reports a thrown value that is no Error, and outlives a stray one", async () => {
      assert.equal((await cell("throw undefined")).reply.evalue, "undefined");
      const stray = "setTimeout(() => { throw new Error('stray'); }); await new Promise((r) => setTimeout(r, 20));";
      assert.match(await value(stray), /Uncaught .*stray/);
    });

    it("keeps what was thrown in lastError, and hides passwords in what it shows", async () => {
      const { reply } = await cell('throw Object.assign(new Error("no redis://me:secret@127.0.0.1"), { rows: [1] })');
      assert.doesNotMatch(JSON.stringify(reply), /secret/);
      assert.equal(await value("lastError.rows"), "[ 1 ]");
    });

    it("drops the cells that were queued behind a failing one, but none sent after it", async () => {
      const send = (code) => client.request("execute_request", { code, stop_on_error: true });
      const replies = await Promise.all([send("throw 1"), send("1")]);
      assert.deepEqual(
        replies.map((reply) => reply.status),
        ["error", "aborted"],
      );
      assert.equal((await send("throw 1")).status, "error");
      assert.equal((await send("1")).status, "ok");
    });
  });

  describe("variables", () => {
    it("takes an earlier cell's names in shorthand properties and destructuring", async () => {
      await value("const size = 3, box = { inner: 4 };");
      assert.equal(await value("const { inner: copy } = box; ({ size, copy })"), "{ size: 3, copy: 4 }");
    });

    it("takes code pasted from a module", async () => {
      await value("export let total = 0; for await (const part of [1, Promise.resolve(2)]) total += part;");
      assert.equal(await value("total"), "3");
    });

    it("lets a function see what a later cell assigns", async () => {
      await value("let depth = 1, unset: number; const deeper = () => ++depth;");
      assert.equal(await value("depth = 10; [deeper(), depth, unset]"), "[ 11, 11, undefined ]");
    });

    it("keeps what a failing cell had declared, and the old value of what it had not", async () => {
      await value("const late = 'old'; let later = 'old';");
      await cell("const early = 1; explode(); const late = 2; let later = 3; const never = 4;");
      assert.equal(await value("[early, late.length, later]"), "[ 1, 3, 'old' ]");
      assert.match((await cell("never")).text, /Cannot find name 'never'|'never' only refers/);
    });

    it("imports a file that was missing a moment ago", async () => {
      const source = 'import { answer } from "./helper"; answer';
      assert.equal((await cell(source)).reply.ename, "CompileError");
      const helper = 'import { InputError } from "tmmc"; export const answer: string = new InputError("x").name;';
      fs.writeFileSync(path.join(folder, "helper.ts"), helper);
      assert.equal(await value(source), "InputError");
    });
  });

  describe("interrupts", () => {
    const interruptOn = (trigger, how) => {
      let sent = false;
      return ({ header }) => {
        if (header.msg_type !== trigger || sent) return;
        sent = true;
        how();
      };
    };
    const byMessage = () => client.interrupt();
    const bySignal = () => client.kernel.kill("SIGINT");
    const cases = [
      ["a busy loop", "console.log(); for (;;);", byMessage],
      ["a busy loop, by signal", "console.log(); for (;;);", bySignal],
      ["a busy loop after an await", "await new Promise((r) => setTimeout(r)); console.log(); for (;;);", byMessage],
      ["a loop that starts later", "console.log(); await new Promise((r) => setTimeout(r, 100)); for (;;);", byMessage],
      ["a busy timer", "await new Promise(() => setTimeout(() => { console.log(); for (;;); }));", byMessage],
      ["a wait, by signal", "await 0; console.log(); await new Promise(() => {});", bySignal],
    ];
    for (const [index, [name, source, how]] of cases.entries()) {
      it(`keeps the variables and stops ${name}`, async function () {
        if (how === bySignal && process.platform === "win32") this.skip();
        const { reply } = await cell(`const kept${index} = ${index}; ${source}`, interruptOn("stream", how));
        assert.equal(reply.ename, "Interrupted");
        assert.equal(await value(`size + kept${index}`), String(3 + index));
      });
    }

    it("does not let an interrupted cell go on behind later ones", async () => {
      const ticking = "let ticks = 0; for (;;) { console.log(++ticks); await new Promise((r) => setTimeout(r, 5)); }";
      await cell(ticking, interruptOn("stream", byMessage));
      assert.equal(await value("const t = ticks; await new Promise((r) => setTimeout(r, 50)); ticks - t"), "0");
    });

    it("stops a running check, which had a progress display, and checks again", async () => {
      await value('import { bakery, verify } from "tmmc";');
      const long = 'await verify(bakery(30), { engine: "mono" })';
      const { reply, messages, outputs } = await cell(long, interruptOn("display_data", byMessage));
      assert.equal(reply.ename, "Interrupted");
      assert.ok(messages.some(({ header }) => header.msg_type === "clear_output"));
      assert.equal(outputs.length, 1);
      assert.equal(await value('(await verify(bakery(2), { engine: "afr" })).results[0].verdict'), "pass");
    });
  });

  describe("the library", () => {
    it("shows a result as a table, with text and facts, even without await", async () => {
      await value('import { muxSem, system, verify } from "tmmc"; const model = muxSem(2);');
      const { outputs } = await cell('verify(model, { engine: "tmmcir", count: true })');
      const [{ output_type, data }] = outputs;
      assert.equal(output_type, "execute_result");
      assert.match(data["text/html"], /<table/);
      assert.match(data["text/plain"], /pass/);
      assert.equal(data["application/vnd.tmmc.facts.v1+json"].facts[0].values.states, "12");
    });

    it("carries the builder's types from one cell to the next", async () => {
      await value('let x0; const grab = (s: Parameters<Parameters<typeof system>[1]>[0]) => s.bool("x", true).not();');
      assert.match((await cell('verify(model, { engine: "bfs" })')).reply.evalue, /"bfs"/);
      assert.match((await cell("grab(null).nonsense")).reply.evalue, /'nonsense' does not exist/);
    });

    it("shows a mistake in a model without a stack", async () => {
      const { reply } = await cell('system("twice", (s) => { s.bool("x", true); s.bool("x", true); })');
      assert.equal(reply.ename, "ModelError");
      assert.doesNotMatch(reply.traceback.join("\n"), /^ +at /m);
    });

    it("completes names, counting the cursor in code points", async () => {
      const code = '"😀"; import * as all from "tmmc"; all.atMostO';
      const reply = await client.request("complete_request", { code, cursor_pos: [...code].length });
      assert.equal(reply.matches[0], "atMostOne");
      assert.equal([...code].slice(reply.cursor_start, reply.cursor_end).join(""), "atMostO");
    });

    it("gives the signature and documentation of a name", async () => {
      const { data } = await client.request("inspect_request", { code: "verify(", cursor_pos: 7 });
      assert.match(data["text/plain"], /verify.*model: Model[^]*\n\n.*worker/i);
    });
  });
});
