const assert = require("node:assert/strict");
const { ModelError, drawTrace, smv, toItf, toLatex, toMimeBundle, toSvg } = require("../../dist/src");
const { errorTraceText, verificationText } = require("../../dist/src/view/text");
const { cells, parseMarkup } = require("./helpers");
const { trace, verification } = require("./samples");
const { HOSTILE, toldResult } = require("./told-traces");

const FACTS = "application/vnd.tmmc.facts.v1+json";
const htmlOf = async (value) => (await toMimeBundle(value))["text/html"];

/** The text of a trace in each of its forms. */
async function allForms(result) {
  const pictures = [await htmlOf(result), await toSvg(drawTrace(result))];
  return [verificationText(result), toLatex(result), ...pictures.map((markup) => parseMarkup(markup).text)];
}

describe("a trace with source lines", () => {
  it("has a lane for each thread, with the line and the values read and written", async () => {
    const text = verificationText(toldResult());
    assert.deepEqual(cells(text, "3"), ["3", "·", "p1", "7", "const seen = x;", "x = 1", "seen = 1"]);
    assert.match(text, /Last state: x = 2\np0, p1 are in critical, at line 9: critical: ;/);
    const row = /<tr data-step="3".*?<\/tr>/.exec(await htmlOf(toldResult()))[0];
    const [, first, second] = row.split("</td>").map((cell) => parseMarkup(cell).text);
    assert.equal(first, "");
    assert.match(second, /const seen = x; reads x = 1.*seen := 1/);
  });

  it("hides temporaries everywhere", async () => {
    for (const text of [...(await allForms(toldResult())), await htmlOf(toldResult())])
      assert.doesNotMatch(text, /p0\.tmp/);
  });

  it("marks a loop, and says who starves and who runs", async () => {
    for (const text of await allForms(toldResult({ steps: 6, loopStart: 2 }))) {
      assert.match(
        text,
        /from here on, for ever[^]*Steps 3 to 6 repeat[^]*p0 starves[^]*p1.? keeps running[^]*w.? is blocked/,
      );
    }
    assert.match(
      verificationText(toldResult({ loopStart: 4 })),
      /fails in a dead end, after 4 steps[^]*Nothing can move/,
    );
  });

  it("keeps source text as text", async () => {
    const result = toldResult({ text: HOSTILE });
    const { tags, text } = parseMarkup(await htmlOf(result));
    assert.ok(text.includes(HOSTILE) && !tags.includes("img"));
    assert.ok(!parseMarkup(await toSvg(drawTrace(result))).tags.includes("img"));
    assert.equal(toLatex(result).match(/\\end\{tabular\}/g).length, 1);
  });

  it("names the thread of each step when there are too many for lanes", async () => {
    const result = toldResult({ threads: 100, steps: 200 });
    assert.deepEqual(cells(verificationText(result), "199").slice(0, 3), ["199", "p99", "7"]);
    assert.match(parseMarkup(await htmlOf(result)).text, /100 threads[^]*199p99.line 7 const/);
  });

  it("ends with all that the property reads, however large the state", () => {
    const names = Array.from({ length: 60 }, (_, at) => `v${at}`);
    const state = Object.fromEntries(names.map((name, at) => [name, at]));
    const text = verificationText(verification({ verdict: "fail", trace: [{ state }], reads: names.slice(10) }));
    for (const name of names.slice(10)) assert.ok(text.includes(`${name} = `), name);
  });

  it("tells what went wrong, and shows the run to a fault", () => {
    const place = { file: "lock.ts", line: 12, column: 1, text: "assert(x < 2);" };
    const text = verificationText(toldResult({ error: { message: "x is small", process: "p1", place } }));
    assert.match(text, /Error in p1 at line 12: x is small\n +assert\(x < 2\);/);
    assert.match(errorTraceText(new ModelError("a fault", undefined, trace())), /after 4 steps[^]*request/);
    assert.equal(errorTraceText(new Error("other")), undefined);
  });
});

describe("ITF", () => {
  it("has each variable in each state, with integers as #bigint", () => {
    const { vars, states, loop } = toItf(trace());
    assert.deepEqual([vars, states.length, loop], [["x", "p1.l", "p2.l"], 5, undefined]);
    const meta = { index: 3, process: "p1", step: "request" };
    assert.deepEqual(states[3], { "#meta": meta, x: false, "p1.l": { "#bigint": "2" }, "p2.l": { "#bigint": "1" } });
  });

  it("does not repeat the state that closes a loop, but keeps a dead end", () => {
    const lasso = toItf(toldResult({ loopStart: 2 }));
    assert.deepEqual([lasso.states.length, lasso.loop, lasso["#meta"].closingStep.step], [4, 2, "write x"]);
    const deadEnd = toItf(toldResult({ loopStart: 4 }).results[0].trace);
    assert.deepEqual([deadEnd.states.length, deadEnd.loop], [5, 4]);
  });
});

describe("what a verdict leaves unsaid", () => {
  it("warns of a vacuous one, and makes that a fact", async () => {
    const bundle = await toMimeBundle(verification({ vacuous: true }));
    for (const form of ["text/plain", "text/html"])
      assert.match(bundle[form], /pass \(vacuous\)[^]*WARNING[^]*no initial state/);
    assert.deepEqual(bundle[FACTS].facts[0].values, { verdict: "pass", vacuous: true });
    assert.deepEqual((await toMimeBundle(verification({ vacuous: false })))[FACTS].facts[0].values, {
      verdict: "pass",
    });
  });

  it("shows a value, the fairness, a witness, what never runs and what abstraction brought back", () => {
    const coverage = {
      exact: false,
      unreached: [{ kind: "step", name: "retry", processes: ["p1", "p2", "p3", "p4", "p6"] }],
    };
    const abstraction = { hidden: ["count"], restored: [{ variables: ["last"], reason: "A guard reads it." }] };
    const text = verificationText(
      verification({ kind: "compute", value: 0, fairness: "none", coverage, abstraction, trace: trace() }),
    );
    assert.deepEqual(cells(text, "mutex").slice(1, 3), ["compute", "pass: 0"]);
    assert.match(text, /Fairness assumed: none[^]*any value for count[^]*last +A guard reads it[^]*witness of 4 steps/);
    assert.match(text, /Never runs: 1 step, and perhaps more[^]*retry +p1 … p4, p6/);
  });

  it("lists a model's temporal properties and fairness", async () => {
    const model = smv`MODULE main VAR a : boolean; b : boolean; JUSTICE !a;
      LTLSPEC NAME l := G (a -> F b); CTLSPEC NAME c := E [ a U AX b ];`;
    const text = (await toMimeBundle(model))["text/plain"];
    assert.deepEqual(cells(text, "l"), ["l", "ltl", "G (a -> F b)"]);
    assert.deepEqual(cells(text, "c"), ["c", "ctl", "E[a U AX b]"]);
    assert.match(text, /Fairness: 1 justice constraint[^]*infinitely often\n +!a/);
  });
});
