const assert = require("node:assert/strict");
const { readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const tmmc = require("../../dist/src");
const { guessedStops } = require("../../dist/src/model/guesses");
const { solve } = require("../../dist/src/run/solve");
const { solveProgram } = require("../../dist/src/run/solve-program");
const { check } = require("../../dist/src/engines/check");
const { verificationText } = require("../../dist/src/view/text");
const { scratchFolder } = require("../experiment/support");
const { compile } = require("../languages/program/support");

const { verify, states, checkCertificate, loadModel, loadCertificate, simulate, explore } = tmmc;
const released = (name) => join(__dirname, "../released/3dbec9c", name);
const verdicts = (results) => results.map(({ verdict }) => verdict).join(" ");
const lastState = ({ trace }) => trace.at(-1).state;

/** On this thread, and without going beyond the first two ranges of a counter that only grows. */
function briefly(model, options = {}, goal = "check") {
  const checker = async (part, own) => check(part, { ...own, timeout: undefined, deadline: undefined, engine: "afr" });
  return solveProgram(goal, model, options, checker, new AbortController().signal, 0);
}

const pastTheGuess = () =>
  compile(`let x = 0; thread("p", () => { while (true) x++; }); invariant("small", () => x * x < 90000);`);

// Each takes its range from `declare`, so that a stated one gives the right answers. The noise keeps the compiler from
// seeing every state.
const NOISE = `const noise = [0, 0, 0, 0];
  thread("noise", () => noise.forEach((_, i) => (noise[i] = choose(0, 1, 2, 3, 4, 5, 6, 7))));
  invariant("noisy", () => noise.some((v) => v !== 1) || noise[0] === 1);`;
const FINITE = {
  "a counter that goes down": (declare) => `let x = ${declare(0, -400, 0)}, stop = false;
    thread("p", () => { while (!stop) { x--; if (x * x === 160000) stop = true; } });
    invariant("above", () => x * 2 > -700); invariant("bottom", () => x * 2 >= -800); deadlockFree();`,
  "a local": (declare) => `let far = false;
    const p = thread("p", () => { let k = ${declare(0, 0, 2000)}; while (k * 4 !== 6000) { k += 5; turn: {} } far = true; });
    invariant("near", () => !far); leadsTo("ends", () => true, () => p.done);`,
  "an element": (declare) => `const c = ${declare("[0, 0]", 0, 600)};
    threads("p", 2, (me) => { while (c[me] * c[me] !== 360000) c[me] += 5 + me; });
    invariant("low", () => c[0] + c[1] < 1200); invariant("high", () => c[0] + c[1] <= 1200);`,
  "a large constant": (declare) => `let x = ${declare(0, -(2 ** 31), 0)};
    threads("p", 2, () => { while (true) { atomic(() => (x -= 1 << 30)); inside: atomic(() => (x += 1 << 30)); } });
    invariant("one", () => x >= -(1 << 30)); invariant("two", () => x === -(1 << 30) * at("inside"));`,
  "a product": (declare) => `let x = ${declare(1, 1, 3 ** 16)};
    thread("p", () => { while (x % 43046721 !== 0) x *= 3; }); invariant("odd", () => x !== 14348907); deadlockFree();`,
};

describe("a guessed range", () => {
  const scratch = scratchFolder();

  for (const [name, text] of Object.entries(FINITE)) {
    it(`gives the answers of a stated one, for ${name}`, async () => {
      const guessed = compile(NOISE + text((initial) => initial));
      const stated = compile(NOISE + text((...args) => `bounded(${args})`));
      const options = { engine: "saturation" };
      const [found, right] = [await verify(guessed, options), await verify(stated, options)];
      assert.ok(guessedStops(guessed).length > 0 && guessedStops(stated).length === 0);
      assert.equal(verdicts(found.results), verdicts(right.results));
      assert.notDeepEqual(found.results[0].widening, {});
      assert.equal(right.results.at(-1).verdict, "pass");
      assert.deepEqual(await states(guessed, options), await states(stated, options));
    });
  }

  it("does not hide a failure beyond it, from any engine", async () => {
    const model = pastTheGuess();
    for (const engine of ["tmmc", "explicit"]) {
      const { results } = await verify(model, { engine, properties: ["small"] });
      assert.deepEqual([verdicts(results), lastState(results[0]).x], ["fail", 300]);
    }
  });

  it("leaves a trace that can be shown and simulated with the model as it was given", async () => {
    const model = pastTheGuess();
    const verification = await verify(model, { properties: ["small"] });
    const [{ trace }] = verification.results;
    assert.equal(simulate(model, trace).take("p").state.x, 301);
    assert.equal(simulate(model, simulate(model, verification).trace).state.x, 300);
    assert.ok(tmmc.drawTrace(trace));
    assert.doesNotMatch(verificationText(verification), /guess|pc/);
  });

  it("is widened under properties that were added later", async () => {
    const model = tmmc.withReachable(
      tmmc.withInvariant(pastTheGuess(), "added", (v) => v.x.lt(280)),
      "gets there",
      (v) => v.x.eq(290),
    );
    const { results } = await verify(model, { properties: ["added", "gets there"] });
    assert.deepEqual([verdicts(results), ...results.map((each) => lastState(each).x)], ["fail pass", 280, 290]);
  });

  it("leaves undecided what a counter that only grows does not really break", async () => {
    const model = compile(`let next = 0, serving = 0;
      const ps = threads("p", n, () => {
        while (true) { wait: { const mine = atomic(() => next++); until(() => serving === mine); } critical: serving++; }
      });
      invariant("mutex", () => at("critical") <= 1); invariant("one waits", () => at("wait") + at("critical") === n);
      invariant("early", () => serving < 3); deadlockFree();
      leadsTo("served", () => ps[0].at("wait"), () => ps[0].at("critical"));`);
    const results = await briefly(model);
    assert.equal(verdicts(results), "unknown unknown fail unknown unknown unknown");
    assert.match(results[0].reason, /^next .*% n.*bounded/);
    assert.match((await briefly(model, {}, "states"))[0].reason, /^next .*% n.*bounded/);
    assert.throws(() => explore(pastTheGuess()), /x has no stated range/);
  });

  it("lets real starvation and a real error show beside such a counter", async () => {
    const model = compile(`let ticks = 0, go = false;
      thread("clock", () => { while (choose(true, false)) ticks++; assert(ticks !== 2, "two"); });
      const p = thread("p", () => { until(() => go && ticks >= 0); });
      leadsTo("ends", () => true, () => p.done);`);
    const [ends, errors] = await briefly(model);
    assert.deepEqual([ends.verdict, ends.fairness], ["fail", "each process is weakly fair"]);
    assert.deepEqual([errors.error.message, ends.threadError.message], ["two", "two"]);
  });

  it("is widened where only one rare run leaves it", async () => {
    const model = compile(`${NOISE} let x = 0, k = 0;
      thread("p", () => { while (true) { k = choose(k + 1, 0, 0, 0); if (k === 20) break; } x += 5000; while (x < 0) x++; x += k; });
      thread("q", () => { if (x === 1) x += 2; });
      invariant("zero", () => x < 5010); invariant("most", () => x <= 5020);`);
    assert.equal(verdicts((await verify(model)).results), "pass fail pass pass");
  });

  it("is part of what a certificate proves", async () => {
    const build = () => compile(NOISE + FINITE["a large constant"]((initial) => initial));
    const [{ certificate }] = (await verify(build(), { properties: ["two"], certificate: true })).results;
    assert.ok(certificate.widening);
    assert.equal(checkCertificate(build(), JSON.parse(JSON.stringify(certificate))).valid, true);
    assert.equal(checkCertificate(build(), { ...certificate, widening: undefined }).valid, false);
  });

  it("is told from its message in a released model, whose certificate counts only if no thread stops there", async () => {
    const checked = (name) =>
      checkCertificate(
        loadModel(released(`guess-${name}.json`)),
        loadCertificate(released(`guess-${name}.proof.json`)),
      );
    assert.equal(checked("past").condition, "range");
    assert.equal(checked("honest").valid, true);
    const model = loadModel(released("guess-past.json"));
    assert.equal(verdicts((await verify(model)).results), "unknown unknown");
    assert.match(tmmc.toSmv(model), /Warning: the range of x \(0\.\.255\) is a guess/);
    assert.match(tmmc.toPromela(model), /Warning: the range of x/);
  });

  it("is widened in a sweep, which takes no saved row that rested on it", async () => {
    const file = join(scratch, "runs.jsonl");
    const sweep = () =>
      tmmc.sweep(pastTheGuess, { sizes: [2], properties: ["small"], repetitions: 1, warmup: 0, out: file });
    const told = (rows) => rows.map(({ verdict, reused }) => [verdict, reused]);
    await sweep();
    assert.deepEqual(told(await sweep()), [["fail", true]]);
    const row = JSON.parse(readFileSync(file, "utf8"));
    writeFileSync(file, `${JSON.stringify({ ...row, verdict: "pass", trace: undefined, widening: undefined })}\n`);
    assert.deepEqual(told(await sweep()), [["fail", false]]);
    assert.deepEqual(told(await sweep()), [["fail", true]]);
  });

  it("is dropped from a local that nothing reads", async () => {
    const model = compile(`let x = 0; threads("p", n, () => { for (let rounds = 0; ; rounds++) x = 1 - x; });`);
    assert.equal(verdicts((await verify(model)).results), "pass");
  });

  it("fails `no errors` only when it was stated", async () => {
    const model = compile(`let x = bounded(0, 0, 5); thread("p", () => { while (true) x++; });`);
    assert.equal((await verify(model)).results[0].error.message, "x leaves its range 0..5");
  });
});

describe("an error", () => {
  const erring = () =>
    compile(`let x = 0; const p = thread("p", () => { x = 1; assert(x === 0, "oops"); x = 2; }); thread("q", () => x);
      invariant("below two", () => x < 2); leadsTo("set", () => true, () => x > 0);`);

  it("is told beside every other verdict, asked for or not", async () => {
    for (const options of [
      {},
      { properties: ["below two"] },
      { properties: ["set"] },
      { engine: "tmmcir", properties: ["below two"] },
    ]) {
      const verification = await verify(erring(), options);
      const [first] = verification.results;
      assert.equal(verification.results.length, options.properties ? 1 : 3);
      assert.deepEqual([first.verdict, first.threadError.message], ["pass", "oops"]);
      assert.match(
        verificationText(verification),
        /pass \(beside an error\)[^]*p can stop at an error at line 2 \(oops\)/,
      );
    }
  });

  it("is said to be looked for in vain only in part, when time runs out", async () => {
    const results = { "below two": "pass", "no errors": "limit" };
    const checker = async (_, { properties }) =>
      properties.map((property) => ({ property, verdict: results[property] }));
    const [result] = await solveProgram(
      "check",
      erring(),
      { properties: ["below two"] },
      checker,
      new AbortController().signal,
    );
    assert.match(result.caveat, /search for errors was cut short/);
  });

  it("of a model is said to be looked for only in part, when every property fails first", () => {
    const deep = (max) =>
      tmmc.system("deep", (s) => {
        const i = s.int("i", { min: 0, max, init: 0 });
        const j = s.int("j", { min: 0, max: 1, init: 0 });
        s.process(
          "p",
          (p) => void p.loop({ up: { await: j.eq(0), assign: [i.set(i.add(1)), j.set(max > 9 ? 0 : 1)] } }),
        );
        s.invariant("early", i.lt(1));
      });
    assert.match(check(deep(200_000), { engine: "afr" })[0].caveat, /search for faults .* was cut short/);
    assert.equal(check(deep(5), { engine: "afr" })[0].caveat, undefined);
  });

  const MESSAGES = [
    ["saw 1", 'threads("p", n, () => { const seen = x++; assert(seen === 0, `saw ${seen}`); });'],
    ["saw 1", 'threads("p", n, () => { const seen = x--; assert(seen === 0, `saw ${Math.abs(seen)}`); });'],
    [
      "x is 3, so false",
      'thread("p", () => { x = choose(1, 3); if (x > 2) throw new Error(`x is ${x}, so ${x < 2}`); }); thread("q", () => x);',
    ],
    [
      "was 2",
      'thread("p", () => { x = choose(0, 2); const old = x; x = old + 1; x = x; assert(x < 3, `was ${old}`); }); thread("q", () => x);',
    ],
    [
      "k is 7",
      'thread("p", () => { let k = x; x = k + 1; k = x * 7; assert(x === 0, `k is ${k}`); }); thread("q", () => x);',
    ],
    [
      "in 1 of idle",
      'thread("p", () => atomic(() => { x++; const s = x > 5 ? "busy" : "idle"; assert(x === 0, `in ${x} of ${s}`); })); thread("q", () => x++);',
    ],
    [
      "1 and 9",
      'thread("p", () => { x = choose(0, 1); const a = x, b = x + 1, c = b + 1, d = c + 1, e = d + 1, f = e + 1, g = f + 1, h = g + 1, i = h + 1; if (h > 7) x = h; x = x; assert(x < 8, `${a} and ${i}`); }); thread("q", () => x);',
    ],
    ["at once 4", 'thread("p", () => { const k = n * 2; assert(k < 0, `at once ${k}`); });'],
  ];
  for (const [message, text] of MESSAGES) {
    it(`shows the values in its message: ${message}`, async () => {
      const model = compile(`let x = 0; ${text}`);
      const [result] = await solve("check", model, { engine: "afr" }, { signal: new AbortController().signal });
      assert.equal(result.error.message, message);
      assert.equal(simulate(model, result).toSimulation().broken[0].message, message);
    });
  }

  it("shows them in a model that was saved", async () => {
    const model = JSON.parse(JSON.stringify(compile(`let x = 0; ${MESSAGES[0][1]}`)));
    assert.equal((await verify(model)).results[0].error.message, "saw 1");
  });
});
