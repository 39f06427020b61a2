const assert = require("node:assert/strict");
const { read } = require("./support");

const VARIABLES = "VAR p : boolean; q : boolean; n : 0..3; IVAR i : boolean;\n";

describe("SMV specifications", () => {
  const invariants = [
    "INVARSPEC p -> q",
    "SPEC AG p",
    "CTLSPEC (AG (p & q));",
    "SPEC AG n != 2",
    "LTLSPEC G !p",
    "LTLSPEC G n in {1, 2}",
  ];
  for (const text of invariants) {
    it(`checks ${text}`, () => {
      const model = read(VARIABLES + text);
      assert.deepEqual([model.invariants.length, model.skipped], [1, []]);
    });
  }

  const others = [
    ["SPEC AG p & q", /only in the form AG p/],
    ["SPEC p", /only in the form AG p/],
    ["SPEC !AG p", /only in the form AG p/],
    ["SPEC AG (p -> AF q)", /only in the form AG p/],
    ["SPEC A [ p & q U E [ p BU 1..2 q ] ] | ABG 0..3 p", /only in the form AG p/],
    ["SPEC EF unheard_of = 0ud4_1", /only in the form AG p/],
    ["LTLSPEC G p U q", /only in the form G p/],
    ["LTLSPEC G [1, 3] p", /only in the form G p/],
    ["LTLSPEC G (p -> Y q S H p)", /only in the form G p/],
    ["LTLSPEC G (p -> next(q))", /reads next\(\)/],
    ["INVARSPEC i | p", /reads an input/],
    ["PSLSPEC always {p; q[*2]} |=> eventually! q; -- VAR", /PSL/],
    ["PSLSPEC NAME late := forall k in {0:2} : G (n = k)", /PSL/],
    ["LTLSPEC G (p R q);", /cannot be read as NuSMV's LTL/],
    ["COMPUTE MIN [ p, q ]", /COMPUTE/],
  ];
  for (const [text, reason] of others) {
    it(`lists ${text} as skipped, and reads on`, () => {
      const model = read(`${VARIABLES}${text}\nINVARSPEC NAME after := p`);
      assert.deepEqual(
        model.invariants.map(({ name }) => name),
        ["after"],
      );
      assert.equal(model.skipped.length, 1);
      assert.match(model.skipped[0].reason, reason);
    });
  }

  it("names each by its NAME or its text, and by its instance", () => {
    const model = read(
      `${VARIABLES} VAR a : m(p); SPEC AG (p -- why\n | q); INVARSPEC p INVARSPEC p MODULE m(x) INVARSPEC x INVARSPEC NAME ok := !x`,
    );
    assert.deepEqual(
      model.invariants.map(({ name }) => name),
      ["AG (p | q)", "p", "p #2", "x IN a", "a.ok"],
    );
  });

  it("says when NuSMV's CTL or LTL answer could differ", () => {
    const caveats = (more) =>
      read(`${VARIABLES} INVARSPEC p SPEC AG p LTLSPEC G p ${more}`).invariants.map(({ caveat }) =>
        caveat?.match(/fairness|dead ends/g).join(),
      );
    assert.deepEqual(caveats(""), [undefined, undefined, undefined]);
    assert.deepEqual(caveats("JUSTICE q"), [undefined, "fairness", "fairness"]);
    assert.deepEqual(caveats("TRANS q"), [undefined, "dead ends", "dead ends"]);
    assert.deepEqual(caveats("COMPASSION (p, q) INVAR q"), [undefined, "fairness,dead ends", "fairness,dead ends"]);
  });
});
