const assert = require("node:assert/strict");
const { parseSmv, toSmv } = require("../../../dist/src/languages/smv");
const { answers, read } = require("./support");

describe("corners of SMV that NuSMV accepts", () => {
  const cases = {
    "a name near a keyword, in COMPUTE": ["VAR s : {GRANT, IDLE}; INVARSPEC s = s COMPUTE MIN[s = IDLE, s = GRANT]", 2],
    "a name near a keyword, in PSL": ["VAR TRAIN : boolean; PSLSPEC always\nTRAIN INVARSPEC TRUE", 2],
    "unary plus": ["VAR x : -1..+1; ASSIGN init(x) := +1; next(x) := x; INVARSPEC x = +1 & x - +1 = 0", 1],
    "a one-value variable as a bound": ["VAR n : 2..2; y : 0..n; INVARSPEC y < 3 & y in 0..n", 3],
    "one in a sum, as an array's bound": ["VAR n : {1}; a : array 0..n + 1 of boolean; INVARSPEC TRUE", 8],
    "one as an assigned index": ["VAR n : 1..1; a : array 0..1 of boolean; ASSIGN a[n] := TRUE; INVARSPEC a[1]", 2],
  };
  for (const [what, [body, states]] of Object.entries(cases)) {
    it(`reads ${what}`, () => assert.deepEqual(answers(read(body)), { states, verdicts: ["pass"] }));
  }

  it("still sees a misspelt section after PSL", () => {
    assert.throws(() => read("VAR p : boolean; PSLSPEC always p\nTRASN next(p)"), /Did you mean "TRANS"/);
  });

  it("warns where 32 bits could overflow, and only there", () => {
    const { warnings } = read("VAR x : 0..3; INVARSPEC x * 1073741824 >= 0");
    assert.match(warnings.join(), /:2:27: this could overflow 32 bits.*NuSMV/);
    assert.deepEqual(read("VAR x : 0..1; INVARSPEC x * 1073741824 >= 0").warnings, []);
  });
});

describe("other dialects of SMV", () => {
  const cases = [
    ["@TIME_DOMAIN continuous\nMODULE main", /:1:1: .*timed models of nuXmv/],
    ["MODULE main VAR p : boolean;\nURGENT p", /:2:1: .*nuXmv/],
    ["MODULE main VAR c : clock;", /nuXmv/],
    ["MODULE main VAR p : boolean; JUSTICE\n p; -- one\n !p;", /:3:2: .*JTLV/],
    ["MODULE main VAR p : boolean; COMPASSION (p, p);\n(p, !p);", /:2:1: .*JTLV/],
    ["MODULE main VAR p : boolean; LTLSPEC [] <> p", /JTLV/],
  ];
  for (const [text, message] of cases)
    it(`names that of ${JSON.stringify(text)}`, () => assert.throws(() => parseSmv(text), message));

  it("reads its own export of a large enumeration", () => {
    const labels = Array.from({ length: 3000 }, (_, k) => `s${k}`);
    const model = read(`VAR s : {${labels}}; ASSIGN next(s) := s;`);
    assert.deepEqual(parseSmv(toSmv(model)).variables[0].domain.values, labels);
  });
});
