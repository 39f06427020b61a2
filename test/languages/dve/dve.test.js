const assert = require("node:assert/strict");
const fc = require("fast-check");
const { loadDve, parseDve, verify } = require("../../../dist/src");
const { modelHash } = require("../../../dist/src/model/hash");
const { initialStates, successors } = require("../../../dist/src/model/successors");
const { toState } = require("../../../dist/src/model/interpreter");
const { validateModel } = require("../../../dist/src/model/validate");
const { scratchFiles } = require("../smv/support");

const program = (declarations, body) =>
  `${declarations}\nprocess P { state a, b; init a; trans a -> b { ${body} }; }\nsystem async;`;

/** The state after the one transition. */
function after(declarations, effects) {
  const model = validateModel(parseDve(program(declarations, `effect ${effects};`)));
  const [{ state }] = successors(model, [...initialStates(model)][0]);
  return toState(model, state);
}

const LOCK = `byte flag[2]; // COMMENT
process P_0 { state idle, look, CS; init idle;
  trans idle -> look { guard not flag[1]; }, look -> CS { effect flag[0] = true; }, CS -> idle { effect flag[0] = 0; }; }
process P_1 { /* COMMENT */ state idle, CS; init idle;
  trans idle -> CS { guard flag[0] == 0; effect flag[1] = 1; }, CS -> idle { effect flag[1] = 0; }; }
`;

describe("DVE", () => {
  it("runs effects in order, and wraps what is stored", () => {
    const state = after(
      "byte x = 255, i, a[3] = {7}; int y = 32767;",
      "x = x + 2, i = x, a[i] = a[0] + 1, i = a[1], y = y + 1",
    );
    assert.deepEqual(state, { x: 1, i: 8, "a[0]": 7, "a[1]": 8, "a[2]": 0, y: -32768, "P.state": "b" });
  });

  it("reads constants, and arrays of them", () => {
    assert.equal(after("const byte N = 2, T[N + 1] = {4, 5, 6}; byte x = N;", "x = T[x]").x, 6);
  });

  it("computes as C does", () => {
    const operators = "+ - * & | ^ < <= > >= == != && ||".split(" ");
    const { expression } = fc.letrec((tie) => ({
      expression: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom("x", "y", "3", "200"),
        fc.tuple(tie("expression"), fc.constantFrom(...operators), tie("expression")).map(([a, op, b]) => ({
          dve: `(${a.dve ?? a} ${op} ${b.dve ?? b})`,
          js:
            op === "*"
              ? `Math.imul(${a.js ?? a}, ${b.js ?? b})`
              : `(${/&&|\|\|/.test(op) ? "!!" : ""}(${a.js ?? a} ${op} ${b.js ?? b}) | 0)`,
        })),
        fc
          .tuple(fc.constantFrom("-_", "~_", "!_", "_ / 7", "_ % 5", "_ << 3", "_ >> 2"), tie("expression"))
          .map(([form, a]) => ({
            dve: `(${form.replace("_", a.dve ?? a)})`,
            js: `(${form.replace("_", a.js ?? a)} | 0)`,
          })),
      ),
    }));
    const property = fc.property(expression, fc.nat(255), fc.integer({ min: -300, max: 300 }), (e, x, y) => {
      const expected = (new Function("x", "y", `return ${e.js ?? e}`)(x, y) << 16) >> 16;
      assert.equal(after(`byte x = ${x}; int y = ${y}, r;`, `r = ${e.dve ?? e}`).r, expected);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("ranks operators as C does, and warns where DiVinE does not", () => {
    assert.equal(after("byte r;", "r = 1 + 2 * 3 << 1 == 14 imply 0").r, 0);
    assert.equal(after("byte r;", "r = 1 or 0 and 0").r, 1);
    assert.match(parseDve(program("", "guard 1 or 0 and 0;")).warnings.join(), /:2:61: .*DiVinE/);
  });

  it("checks given invariants and assertions", async () => {
    const text = `${LOCK} process A { byte n; state s, t; init s; assert t: n == 1; trans s -> t { effect n = 1; }, -> s {}; } system async;`;
    const { results } = await verify(parseDve(text, { invariants: ["P_0.CS + P_1.CS <= 1", "A->n < 2"] }), {
      engine: "afr",
    });
    assert.deepEqual(
      results.map(({ property, verdict, trace }) => [property, verdict, trace?.length]),
      [
        ["A.t: n == 1", "pass", undefined],
        ["P_0.CS + P_1.CS <= 1", "fail", 4],
        ["A->n < 2", "pass", undefined],
      ],
    );
  });

  it("checks a property process, without fairness and past a deadlock", async () => {
    const verdictOf = async (system, guard) => {
      const watcher = `process W { state q; init q; accept q; trans q -> q { guard ${guard}; }; } system async property W;`;
      const [{ kind, verdict }] = (await verify(parseDve(system + watcher))).results;
      return `${kind} ${verdict}`;
    };
    assert.equal(await verdictOf(LOCK, "not P_0.CS"), "ltl fail");
    assert.equal(await verdictOf(LOCK, "P_0.idle and P_1.idle"), "ltl pass");
    assert.equal(await verdictOf("process P { state a, b; init a; trans a -> b {}; }", "true"), "ltl fail");
  });

  it("reports an index that leaves its array only where that can happen", async () => {
    const check = (most) =>
      verify(
        parseDve(
          `byte i, a[2];\nprocess P { state s; init s; trans s -> s { guard i < ${most}; effect a[i] = 1, i = i + 1; }; } system async;`,
          { invariants: ["i < 9"] },
        ),
      );
    assert.equal((await check(2)).results[0].verdict, "pass");
    await assert.rejects(check(3), { name: "ModelError", message: /<dve>:2:\d+: .*an index of a is outside 0\.\.1/ });
  });

  const file = scratchFiles();
  it("reads a file however it was saved", () => {
    const text = `${LOCK}system async;`;
    const forms = [
      `\uFEFF${text}`,
      text.replaceAll("\n", "\r"),
      text.replaceAll("\n", "\r\n"),
      Buffer.from(`\uFEFF${text}`, "utf16le"),
      Buffer.from(text.replaceAll("COMMENT", "größer"), "latin1"),
    ];
    for (const form of forms)
      assert.equal(modelHash(loadDve(file("lock.dve", form))), modelHash(parseDve(text, { name: "lock" })));
  });

  const mistakes = [
    ["channel c;", "", /1:1: channels are not supported/],
    ["", "sync c!1;", /2:48: channels \(sync\)/],
    ["process Q { state s; init s; commit s; }", "", /1:30: committed states/],
    ["byte count;", "guard cuont > 0;", /2:54: "cuont" is not declared\. Did you mean "count"/],
    ["byte x;", "guard x = 0;", /2:56: expected ";", but found "="; equality/],
    ["byte x;", "gaurd x;", /Did you mean "guard"/],
    ["byte x; int x;", "", /1:13: "x" is declared twice/],
    ["byte a[2];", "effect a = 1;", /needs an index/],
    ["const byte N = 1;", "effect N = 2;", /is a constant/],
    ["byte x, y = x;", "", /initial value of "y" must be a constant/],
    ["", "guard P.c;", /"c" is not a state of P/],
    ["byte a[2000000000];", "", /1:6: the model is too large/],
    ["", `guard ${"(".repeat(600)}1;`, /nested more than 500 deep/],
    ["/* open", "", /1:1: this comment is never closed/],
  ];
  for (const [declarations, body, message] of mistakes) {
    it(`refuses ${(declarations + body).slice(0, 40)}`, () => {
      assert.throws(() => parseDve(program(declarations, body)), { name: "ModelError", message });
    });
  }
});
