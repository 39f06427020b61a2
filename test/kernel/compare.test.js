const assert = require("node:assert/strict");
const { compareAnswers } = require("../../dist/kernel/runner/compare");
const { FACTS_MIME, factsOf } = require("../../dist/src/view/facts");
const { code, markdown, notebook } = require("./support");

describe("--check", () => {
  const row = (n, verdict, more) => ({
    model: "m",
    n,
    engine: "afr",
    property: "p",
    verdict,
    seconds: 0,
    peakNodes: 0,
    ...more,
  });
  const showing = (data) => code("runs", {}, [{ output_type: "execute_result", data }]);
  const book = (...rows) => notebook(markdown("text"), showing({ [FACTS_MIME]: { facts: factsOf(rows) } }));
  const counts = ({ compared, differences, limited, unmatched }) => [compared, differences.length, limited, unmatched];

  it("ignores times and nodes, and names every other difference", () => {
    const saved = book(row(2, "pass", { seconds: 1 }), row(3, "pass", { states: "32", refinements: 1, predicates: 6 }));
    const fresh = book(row(2, "pass", { seconds: 9, peakNodes: 9 }), row(3, "fail", { refinements: 2, predicates: 7 }));
    assert.deepEqual(compareAnswers(saved, fresh, false).differences, [
      "cell 2, m n=3 / afr / p: verdict was pass, now fail",
      "cell 2, m n=3 / afr / p: states was 32, now absent",
      "cell 2, m n=3 / afr / p: refinements was 1, now 2",
      "cell 2, m n=3 / afr / p: predicates was 6, now 7",
    ]);
  });

  it("takes a result on one side only as a difference, unless the parameters changed", () => {
    const [saved, fresh] = [book(row(2, "pass"), row(3, "pass")), book(row(2, "pass"), row(4, "pass"))];
    assert.deepEqual(counts(compareAnswers(saved, fresh, false)), [1, 2, 0, 0]);
    assert.deepEqual(counts(compareAnswers(saved, fresh, true)), [1, 0, 0, 2]);
  });

  it("excuses a limit and the sizes skipped after it, but not another engine's", () => {
    const slow = book(row(2, "pass"), row(3, "limit"));
    const fast = book(row(2, "pass"), row(3, "pass"), row(4, "pass"), row(4, "pass", { engine: "tmmcir" }));
    assert.deepEqual(counts(compareAnswers(slow, fast, false)), [1, 1, 2, 0]);
    assert.deepEqual(counts(compareAnswers(fast, slow, false)), [1, 1, 2, 0]);
  });

  it("counts the results that this run only read from a run file", () => {
    const saved = book(row(2, "pass", { reused: true }), row(3, "pass"), row(4, "pass"));
    const fresh = book(row(2, "pass"), row(3, "pass", { reused: true }), row(4, "pass", { reused: true }));
    assert.equal(compareAnswers(saved, fresh, false).reused, 2);
  });

  it("excuses a new answer to a temporal property only if the notebook has none", () => {
    const [plain, live] = [row(2, "pass"), (n) => row(n, "fail", { kind: "ctl", property: "live" })];
    assert.deepEqual(counts(compareAnswers(book(plain), book(plain, live(2)), false)), [1, 0, 0, 0]);
    assert.deepEqual(counts(compareAnswers(book(live(2)), book(live(2), live(3)), false)), [1, 1, 0, 0]);
  });

  it("matches a repeated key in order", () => {
    const saved = book(row(2, "pass"), row(2, "fail"));
    assert.deepEqual(counts(compareAnswers(saved, saved, false)), [2, 0, 0, 0]);
    assert.deepEqual(counts(compareAnswers(saved, book(row(2, "fail"), row(2, "fail")), false)), [2, 1, 0, 0]);
  });

  it("refuses answers of a newer version, and damaged ones", () => {
    const compare = (data) => compareAnswers(notebook(showing(data)), notebook(code("runs")), false);
    assert.throws(() => compare({ "application/vnd.tmmc.facts.v2+json": {} }), /newer/);
    assert.throws(() => compare({ [FACTS_MIME]: { facts: [null] } }), /damaged/);
  });
});
