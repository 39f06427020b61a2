const assert = require("node:assert/strict");
const { parseSmv, toSmv } = require("../../../dist/src/languages/smv");
const { propertiesOf } = require("../../../dist/src/model/properties");
const { read, verdictsOf } = require("./support");
const { VERDICTS } = require("./verdicts");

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
    ["SPEC EF unheard_of", /line 3: "unheard_of" is not declared/],
    ["SPEC EF n = 0ud4_1", /words are not supported/],
    ["SPEC AG i", /CTL speaks of states/],
    ["SPEC p U q", /"U" is not an operator of CTL/],
    ["LTLSPEC AG p", /"AG" is not an operator of LTL/],
    ["LTLSPEC F [3, 2] p", /no range of steps/],
    ["LTLSPEC (F p) = q", /cannot stand inside "="/],
    [`LTLSPEC ${"X ".repeat(300)} p`, /nested more than 250 deep/],
    ["FAIRNESS AF p SPEC AF q", /a fairness constraint cannot be read/],
    ["PSLSPEC always {p; q[*2]} |=> eventually! q; -- VAR", /PSL/],
    ["PSLSPEC NAME late := forall k in {0:2} : G (n = k)", /PSL/],
    ["VAR s : {GRANT, IDLE}; PSLSPEC always s = GRANT", /PSL/],
    ["LTLSPEC G (p R q);", /cannot be read as NuSMV's LTL/],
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

  it("puts the plain invariants first, and checks as an invariant what is one", () => {
    const model = read(`${VARIABLES} SPEC EF p SPEC !EF p SPEC AG p & AG q INVARSPEC i | q SPEC AG q`);
    assert.deepEqual(
      propertiesOf(model).map(({ name, kind }) => `${kind} ${name}`),
      ["invariant AG q", "invariant !EF p", "invariant AG p & AG q", "ctl EF p", "invariant i | q"],
    );
  });

  it("adds the invariants that are given apart, and locates their mistakes", () => {
    const text = `MODULE main ${VARIABLES} INVARSPEC p`;
    const { invariants } = parseSmv(text, { invariants: ["n <  4", "p"] });
    assert.deepEqual(
      invariants.map(({ name }) => name),
      ["p", "n < 4"],
    );
    assert.throws(() => parseSmv(text, { invariants: ["q", "n < m"] }), /<invariant>:1:5: "m" is not declared/);
    assert.throws(() => parseSmv(text, { invariants: ["p VAR z : boolean;"] }), /<invariant>:1:3: expected/);
  });

  for (const [system, expected] of Object.entries(VERDICTS)) {
    for (const [specification, verdict] of Object.entries(expected)) {
      it(`gives ${specification} NuSMV's verdict, also when written and read back`, () => {
        const model = read(`${specification}\n${system}`);
        assert.deepEqual(model.skipped, []);
        assert.deepEqual(verdictsOf(model), [verdict]);
        assert.deepEqual(verdictsOf(parseSmv(toSmv(model))), [verdict]);
      });
    }
  }
});
