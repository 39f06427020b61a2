const assert = require("node:assert/strict");
const fc = require("fast-check");
const { parseDve, parseSmv, toSmv } = require("../../../dist/src");
const { needsNuSmv, read, scratchFiles, verdictsOf, verdictsOfNuSmv } = require("./support");
const { VERDICTS } = require("./verdicts");

const small = fc.integer({ min: 0, max: 2 });
const transition = fc.tuple(small, small, fc.constantFrom("true", "x == 0", "x != 1"), small);

/** Two small processes that may deadlock, with one property over their states and some fairness. */
function randomQuestion(seed) {
  const draw = (arbitrary, salt) => fc.sample(arbitrary, { seed: 10 * seed + salt, numRuns: 1 })[0];
  const process = (name, salt) => {
    const steps = draw(fc.array(transition, { minLength: 3, maxLength: 6 }), salt).map(
      ([from, to, guard, x], k) => `s${k < 2 ? k : from} -> s${to} { guard ${guard}; effect x = ${x}; }`,
    );
    return `process ${name} { state s0, s1, s2; init s0; trans ${steps.join(", ")}; }`;
  };
  const watcher =
    "process W { state a, b; init a; accept b; trans a -> a {}, a -> b { guard P.s1; }, b -> b { guard x != 2; }; }";
  const model = parseDve(`byte x; ${process("P", 0)} ${process("Q", 1)} ${watcher} system async property W;`);
  const atom = fc.constantFrom(...model.definitions).map(({ value }) => ({ op: "holds", condition: value }));
  const kind = draw(fc.constantFrom("ltl", "ltl", "ctl", "never"), 2);
  const unary = kind === "ctl" ? ["not", "EX", "AF", "EG", "AG", "EF"] : ["not", "F", "G", "F", "G", "X", "O"];
  const formula = (depth) =>
    depth === 0
      ? atom
      : fc.oneof(
          fc.record({ op: fc.constantFrom(...unary), args: fc.tuple(formula(depth - 1)) }),
          fc.record({
            op: fc.constantFrom("or", kind === "ctl" ? "AU" : "U"),
            args: fc.tuple(formula(depth - 1), formula(depth - 1)),
          }),
        );
  // NuSMV's CTL takes no notice of compassion.
  const strength = fc.constantFrom("weak", kind === "ctl" ? "weak" : "strong");
  const fairness = {
    processes: draw(fc.oneof(fc.constant("none"), strength), 3),
    steps: draw(fc.array(fc.record({ process: fc.nat(1), step: small, strength }), { maxLength: 1 }), 4),
    deadEnds: "stay",
  };
  const temporal = kind === "never" ? model.temporal : [{ name: "asked", kind, formula: draw(formula(2), 5) }];
  return { ...model, fairness, temporal };
}

describe("temporal specifications, against NuSMV", () => {
  needsNuSmv();
  const file = scratchFiles();
  const ask = (text) => verdictsOfNuSmv(file("model.smv", text));

  it("has the verdicts that the other tests expect, as written and as exported", () => {
    for (const [system, expected] of Object.entries(VERDICTS)) {
      for (const [specification, verdict] of Object.entries(expected)) {
        const body = `${specification}\n${system}`;
        assert.deepEqual(ask(`MODULE main\n${body}`), [verdict], specification);
        assert.deepEqual(ask(toSmv(read(body))), [verdict], specification);
      }
    }
  });

  it("has our verdicts on exports of random systems, under each kind of fairness", () => {
    const seen = new Set();
    for (let seed = 0; seed < Number(process.env.SEEDS ?? 120); seed++) {
      const model = randomQuestion(seed);
      const ours = verdictsOf(model);
      assert.deepEqual(ask(toSmv(model)), ours, `seed ${seed}`);
      assert.deepEqual(verdictsOf(parseSmv(toSmv(model))), ours, `seed ${seed}`);
      seen.add(ours[0]);
    }
    assert.deepEqual([...seen].sort(), [false, true]);
  });
});
