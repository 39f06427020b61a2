/* eslint-disable no-unused-labels */
const assert = require("node:assert/strict");
const { certificateAt, checkCertificate, muxSem, parseCubicle, program, programs, prove } = require("../../dist/src");
const { readableInvariant, toLatex, toMimeBundle, toSmtLib, verify } = require("../../dist/src");
const { replay } = require("../../dist/src/traces/replay");
const { readingOf } = require("../../dist/src/parametric/reading");
const { define } = require("../languages/program/support");
const { proved } = require("./programs");

const verdicts = ({ results }) => results.map(({ verdict }) => verdict);
const texts = ({ clauses }) => clauses.map(({ text }) => text);

describe("prove", () => {
  for (const [name, family] of Object.entries({ ...proved, burns: programs.burns, fast: programs["fast-mutex"] })) {
    it(`proves ${name}, with a certificate for a size that it did not try`, async () => {
      const { results } = await prove(family);
      for (const { property, verdict, reason } of results) assert.equal(verdict, "pass", `${property}: ${reason}`);
      assert.equal(results.at(-1).property, "no errors");
      assert.equal(checkCertificate(family(4), certificateAt(family, results[0], 4)).valid, true);
    });
  }

  it("states the invariant in the program's names, as text and in LaTeX", async () => {
    const proof = await prove(proved.semaphore);
    const clauses = ["for all i: i at critical ⇒ ¬free", "for all i ≠ j: i at critical ⇒ ¬(j at critical)"];
    assert.deepEqual(texts(proof.results[0].invariant), clauses);
    assert.ok((await toMimeBundle(proof))["text/plain"].includes(clauses.join("\n")));
    assert.match(toLatex(proof.results[0]), /\\mbox\{for all \}i \\neq +j.*\\Rightarrow +\\neg \(j/);
    assert.match(toSmtLib(proved.semaphore, proof.results[0]), /\(declare-const N Int\)/);
    assert.throws(() => toSmtLib(proved.ring, proof.results[0]), /is not about this ring/);
  });

  it("gives the least size that fails, and a run of that size", async () => {
    const params = { size: 7, most: 6 };
    const [{ verdict, n, trace }] = (await prove(proved.permits, { params, properties: ["few inside"] })).results;
    assert.deepEqual([verdict, n], ["fail", 7]);
    replay(proved.permits(7, params), trace, "few inside");
  });

  it("finds what fails with one thread alone, unless it starts from two", async () => {
    const lonely = program("lonely", ({ threads, until, invariant, at }, n) => {
      const here = Array(n).fill(true);
      threads("p", n, (me) => {
        until(() => here.every((isHere, j) => j === me || !isHere));
        alone: here[me] = true;
      });
      invariant("never alone", () => at("alone") === 0);
    });
    assert.equal((await prove(lonely)).results[0].n, 1);
    assert.deepEqual(verdicts(await prove(lonely, { from: 2 })), ["pass", "pass"]);
  });

  it("starts from the least size that has a thread", async () => {
    const others = program("others", ({ threads, atomic, until, invariant, at }, n) => {
      const flag = Array(n).fill(false);
      threads("p", n - 1, (me) => {
        atomic(() => (until(() => !flag.includes(true)), (flag[me] = true)));
        critical: flag[me] = false;
      });
      invariant("mutex", () => at("critical") <= 1 && !flag[n - 1]);
    });
    const proof = await prove(others);
    assert.deepEqual([proof.from, ...verdicts(proof)], [2, "pass", "pass"]);
  });

  it("does not pass what goes wrong at one large size", async () => {
    const odd = program("odd", ({ threads, assert }, n) => void threads("p", n, () => assert(n !== 37)));
    const [{ verdict, checked }] = (await prove(odd, { upTo: 4 })).results;
    assert.deepEqual([verdict, checked], ["unknown", [1, 2, 3, 4]]);
    assert.equal((await prove(odd, { from: 35 })).results[0].n, 37);
  });

  const late = (code, top = "") =>
    define(
      `let bad = false; ${top}; threads("p", n, (me) => { if (n >= 5) { ${code} } }); invariant("ok", () => !bad);`,
    );

  it("finds what is live only at a larger size, or refuses its line", async () => {
    for (const [code, top] of [
      ["const [p, q = 2] = [1]; if (q === 2) bad = true;"],
      ["const z = me + undefined; bad = true;"],
      ["x = 5; bad = true;", "let x = 0; if (n < 5) x = bounded(0, 0, 1)"],
      ["bad = owner > n;", "let owner = 6; thread('t', () => { if (owner === n) owner = 0; })"],
      ["ids.map(() => { oops: bad = true; });", "const ids = [...Array(n).keys()]"],
      ["bad = fs[0] !== fs[me];", "const fs = Array.from({ length: n }, (_, i) => () => i)"],
      ["bad = !rs[me].first;", "const rs = Array.from({ length: n }, () => ({})); rs[0].first = true"],
      ["bad = qs[me].length === 0;", "const qs = Array.from({ length: n }, () => []); qs[n - 1].push(1)"],
    ]) {
      const [{ verdict, n }] = (await prove(late(code, top), { properties: ["ok"] })).results;
      assert.deepEqual([verdict, n], ["fail", 5], code);
    }
    await assert.rejects(prove(late("var y = 0;")), /cannot use var/);
  });

  it("keeps a stated range that differs from id to id, or that reaches its cell by a detour", async () => {
    for (const [code, top] of [
      ["let k = me === 0 ? bounded(0, 0, 9) : bounded(0, 0, 1); k = 5;"],
      ["let k = me === 0 ? 0 : bounded(0, 0, 1); k = 5;"],
      ["let k = me === 0 ? 1 : bounded(0, 0, 1); k = 5;"],
      ["a[me] = bounded(0, 0, me); a[0] = me;", "const a = Array(n).fill(0)"],
      ["a[me] = 5;", "const a = bounded(Array(n), 0, 1).fill(0)"],
      ["r.q[0] = 5;", "const r = bounded({ q: n > 1 ? [0] : [1] }, 0, 1)"],
      ["k = 5;", "let k = Array(n).fill(0).reduce(() => bounded(0, 0, 1), 0)"],
    ]) {
      const [{ verdict, n }] = (await prove(late(code, top), { properties: ["no errors"] })).results;
      assert.deepEqual([verdict, n], ["fail", 5], code);
    }
  });

  it("confirms a proof on both sides of each number that is compared with n or an id", async () => {
    const family = define(`let x = 0; const k = 7; threads("p", n, (me) => { if (n > k + 2 || me === 5) x = 1; });
      invariant("ok", () => x < 2);`);
    const reading = readingOf(family, {});
    assert.deepEqual(
      reading.thresholds.toSorted((a, b) => a - b),
      [5, 6, 7, 8, 9, 10],
    );
    assert.deepEqual(verdicts(await prove(family)), ["pass", "pass"]);
    const gate = define(`let gate = 0; threads("p", n, () => atomic(() => { if (gate < 4) gate++; }));`);
    assert.deepEqual(readingOf(gate, {}).thresholds, [4, 5]);
  });

  it("does not pass on a proof that the checker rejects for the model", async () => {
    // The constant changes once the program has been read with n open, as if that reading were wrong.
    const outer = {
      builds: 0,
      get late() {
        return ++this.builds > 2;
      },
    };
    const shifty = program("shifty", ({ threads, invariant }, n) => {
      const { late } = outer;
      let bad = false;
      threads("p", n, () => void (n >= 6 && (bad = late)));
      invariant("ok", () => !bad);
    });
    const [{ verdict, reason }] = (await prove(shifty, { upTo: 3 })).results;
    assert.equal(verdict, "unknown");
    assert.match(reason, /could not be confirmed on the model for n = 6/);
  });

  it("reads a condition that chooses between records of its own", async () => {
    const family = define(
      `let x = 0; threads("p", n, () => (x = 1)); invariant("ok", () => (x ? { a: 1 } : { a: 2 }).a > 0);`,
    );
    assert.deepEqual(verdicts(await prove(family)), ["pass", "pass"]);
  });

  it("finds a bug that needs two threads beside a counter that only grows", async () => {
    const family = define(`let entries = 0; threads("p", n, () => { while (true) cs: atomic(() => entries++); });
      invariant("mutex", () => entries < 0 || at("cs") <= 1);`);
    const [{ verdict, n }] = (await prove(family, { properties: ["mutex"], upTo: 2 })).results;
    assert.deepEqual([verdict, n], ["fail", 2]);
  });

  it("knows where a thread starts when that depends on a large id", async () => {
    const family = define(`let free = true, seen = false; invariant("mutex", () => at("cs") <= 1);
      threads("p", n, (me) => { if (me < 30) seen = true; atomic(() => { until(() => free); free = false; }); cs: free = true; });`);
    assert.deepEqual(verdicts(await prove(family)), ["pass", "pass"]);
  });

  it("answers for an invariant that is stated only at a larger size", async () => {
    const family = define(`let x = 0; threads("p", n, (me) => (x = me)); if (n >= 3) invariant("late", () => x < 2);`);
    const { verdict, n } = (await prove(family, { upTo: 3 })).results.find(({ property }) => property === "late");
    assert.deepEqual([verdict, n], ["fail", 3]);
  });

  it("widens a guessed range of a program that has one size", async () => {
    const family = define(
      `let x = 0; thread("p", () => { while (x * x < 90000) x++; }); invariant("low", () => x < 300);`,
    );
    assert.deepEqual(verdicts(await prove(family)), ["fail", "pass"]);
  });

  it("says that a program which ignores n has one size", async () => {
    const two = define(`let x = 0; const unused = n; threads("p", 2, (me) => (x = me)); invariant("ok", () => x < 2);`);
    const proof = await prove(two);
    assert.deepEqual([proof.from, proof.to, ...verdicts(proof)], [2, 2, "pass", "pass"]);
    const text = (await toMimeBundle(proof))["text/plain"] + toLatex(proof);
    assert.match(text, /has one size, with 2 threads/);
    assert.doesNotMatch(text, /every \$?n/);
  });

  it("tells of an error beside a pass, though nobody asked", async () => {
    const [result] = (
      await prove(late("assert(false);", "assert(true); thread('t', () => assert(n < 2))"), { properties: ["ok"] })
    ).results;
    assert.deepEqual([result.verdict, result.threadError.process], ["pass", "t"]);
  });

  it("names the line that is outside the method", async () => {
    const halves = program("halves", ({ threads, invariant }, n) => {
      let last = 0;
      threads("p", n, (me) => void (last = me * 2));
      invariant("natural", () => last >= 0);
    });
    const [{ verdict, reason }] = (await prove(halves, { upTo: 2 })).results;
    assert.equal(verdict, "unknown");
    assert.match(reason, /arithmetic on a thread's id.*prove\.test\.js:\d+: threads\("p", n, \(me\) => void \(last/);
  });

  it("checks sizes of a builder family, and points to program", async () => {
    const [{ verdict, reason, checked }] = (await prove(muxSem, { upTo: 3 })).results;
    assert.deepEqual([verdict, checked], ["unknown", [2, 3]]);
    assert.match(reason, /`program`/);
    assert.equal((await prove(muxSem, { params: { faulty: true } })).results[0].n, 2);
  });

  it("skips temporal properties, and says so when there is no initial state", async () => {
    const { skipped } = await prove(programs.burns, { params: { starvation: true }, properties: ["progress"] });
    assert.deepEqual(skipped, [{ property: "progress", reason: "prove decides invariants only" }]);
    const empty = parseCubicle("var X : bool init { X = True && X = False } unsafe { X = True }");
    assert.equal((await prove(empty)).results[0].vacuous, true);
  });

  it("keeps to its limits, and refuses what is no family", async () => {
    assert.equal((await prove(proved.szymanski, { timeout: 1e-9 })).results[0].verdict, "limit");
    await assert.rejects(prove(proved.semaphore, { signal: AbortSignal.abort() }), { name: "AbortError" });
    await assert.rejects(prove(proved.semaphore(2)), /Pass the family itself/);
    await assert.rejects(prove(proved.semaphore, { from: 0 }), /from must be a whole number from 1/);
  });
});

describe("readableInvariant", () => {
  const clausesOf = async (model) => {
    const [{ certificate }] = (await verify(model, { certificate: true, engine: "saturation" })).results;
    return texts(await readableInvariant(model, certificate));
  };

  it("states once what holds of all processes", async () => {
    assert.deepEqual((await clausesOf(proved.semaphore(4))).sort(), [
      "for all i ≠ j: i at critical ⇒ ¬(j at critical)",
      "for all i: i at critical ⇒ ¬free",
    ]);
    assert.deepEqual(await clausesOf(proved.ring(4)), ["for all i: i at critical ⇒ turn = i"]);
  });

  it("refuses a certificate for another model", async () => {
    const [{ certificate }] = (await verify(muxSem(2), { certificate: true })).results;
    await assert.rejects(readableInvariant(muxSem(3), certificate), /proves nothing of this model/);
  });
});
