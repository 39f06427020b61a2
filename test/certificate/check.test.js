const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const { checkCertificate } = require("../../dist/src/certificate/check");
const { muxSem } = require("../../dist/src/families");
const { count, max, min, system } = require("../../dist/src/languages/builder");
const { ExpressionTable } = require("../../dist/src/model/expression-table");
const { fromInputs, fromState, isStep } = require("../../dist/src/model/interpreter");
const { allStates, explore } = require("../support/explicit");
const { bitsOf, certificateFrom, certificateOf } = require("./support");

const VALID = (property) => ({ format: "tmmc-certificate-check", valid: true, property });
const reachableSet = (model) => certificateOf(model, model.invariants[0].name, explore(model).reachable);

/** A system that never moves, whose initial states and invariant are both one condition. */
function still(declare) {
  return system("still", (s) => {
    const condition = declare(s);
    s.process("p", () => {});
    s.initially(condition);
    s.invariant("same", condition);
  });
}

/** Only the exact set of a `still` system's condition is a certificate for it. */
function assertMeans(model, test) {
  const states = allStates(model).filter((state) => test(...state));
  const expected = { ...VALID("same"), ...(states.length === 0 && { vacuous: true }) };
  assert.deepEqual(checkCertificate(model, certificateOf(model, "same", states)), expected);
}

const anyInt = (s, name, low, high) => s.int(name, { min: low, max: high });

describe("checkCertificate", () => {
  it("rejects a true property that is not inductive, with the step that leaves it", () => {
    const model = muxSem(2);
    const exclusive = allStates(model).filter(([, l1, l2]) => l1 < 2 || l2 < 2);
    const { condition, step, state, next } = checkCertificate(model, certificateOf(model, "mutex", exclusive));
    assert.deepEqual([condition, step, state.x, next.x], ["step", "request", true, false]);
    assert.ok(next["p1.l"] >= 2 && next["p2.l"] >= 2);
  });

  it("rejects another model's certificate, with a state where the variables fit", () => {
    const certificate = reachableSet(muxSem(2));
    const faulty = checkCertificate(muxSem(2, { faulty: true }), certificate);
    assert.deepEqual([faulty.condition, faulty.step, faulty.state.x], ["model", "request", false]);
    assert.match(faulty.reason, /for another model.*; step request of p1 leads out/);
    assert.match(checkCertificate(muxSem(3), certificate).reason, /another model.*leaves out bits of variable p3\.l/);
  });

  it("rejects an altered hash, property or list of bits", () => {
    const certificate = reachableSet(muxSem(2));
    const rest = certificate.bits.slice(1);
    for (const [change, reason] of [
      [{ modelHash: "0".repeat(64) }, /another model/],
      [{ property: "constructor" }, /no invariant constructor/],
      [{ bits: [["__proto__", 0], ...rest] }, /no variable __proto__/],
      [{ bits: [["x", 1], ...rest] }, /x has no bit 1/],
    ]) {
      const outcome = checkCertificate(muxSem(2), { ...certificate, ...change });
      assert.deepEqual([outcome.valid, outcome.condition], [false, "model"]);
      assert.match(outcome.reason, reason);
    }
  });

  it("calculates as JavaScript does, on either sign", () => {
    const operations = [
      [(a, b) => a.add(b), (a, b) => a + b],
      [(a, b) => a.sub(b), (a, b) => a - b],
      [(a, b) => a.mul(b), (a, b) => a * b],
      [(a, b) => a.div(b), (a, b) => Math.trunc(a / b)],
      [(a, b) => a.mod(b), (a, b) => a % b],
      [min, Math.min],
      [max, Math.max],
    ];
    for (const [symbolic, concrete] of operations) {
      const model = still((s) => {
        const [a, b, c] = [anyInt(s, "a", -8, 8), anyInt(s, "b", -4, 5), anyInt(s, "c", -40, 40)];
        return b.ne(0).and(c.eq(symbolic(a, b)));
      });
      assertMeans(model, (a, b, c) => b !== 0 && c === concrete(a, b));
    }
  });

  it("compares a count with every constant", () => {
    const tests = {
      lt: (a, b) => a < b,
      le: (a, b) => a <= b,
      gt: (a, b) => a > b,
      ge: (a, b) => a >= b,
      eq: Object.is,
    };
    for (const [name, test] of Object.entries(tests)) {
      for (let k = -1; k <= 6; k++) {
        const model = still((s) => count([..."abcde"].map((flag) => s.bool(flag)))[name](k));
        assertMeans(model, (...flags) => test(flags.filter(Boolean).length, k));
      }
    }
  });

  it("keeps 32-bit integers and inputs cheap, and traces a failure back through many clusters", () => {
    const table = new ExpressionTable();
    const domain = { kind: "int", min: 0, max: 2 ** 32 - 1 };
    const names = [..."abcdefgh"];
    const apply = (op, id, value) => table.apply(op, [id, table.constant(value)]);
    const stride = (input) => apply("mul", table.add({ op: "input", input }), 2);
    const sum = (v, extra) =>
      apply("mod", apply("add", table.apply("add", [table.variable(v), stride(v)]), extra), 2 ** 32);
    const even = (extraInLast) => ({
      ...muxSem(2),
      variables: names.map((name) => ({ name, domain, init: table.constant(0) })),
      inputs: names.map((name) => ({ name: `half_${name}`, domain })),
      processes: [
        {
          name: "main",
          steps: [
            {
              name: "add",
              guard: table.constant(true),
              assignments: names.map((_, v) => ({ variable: v, value: sum(v, v === 7 ? extraInLast : 0) })),
            },
          ],
        },
      ],
      invariants: [{ name: "even", condition: apply("eq", apply("mod", table.variable(0), 2), 0) }],
      expressions: table.nodes,
    });
    const check = (model) => {
      const allEven = (node) => names.reduceRight((rest, _, v) => node(32 * v + 31, rest, 0), 1);
      return checkCertificate(model, certificateFrom(model, "even", bitsOf(model), allEven));
    };
    assert.deepEqual(check(even(1234567890)), VALID("even"));
    const model = even(1234567891);
    const { state, next, inputs } = check(model);
    const move = { state: fromState(model, state), next: fromState(model, next), inputs: fromInputs(model, inputs) };
    assert.ok(isStep(model, model.processes[0].steps[0], move));
    assert.deepEqual([state.h % 2, next.h % 2], [0, 1]);
  });

  it("checks mux-sem with 1,000 processes on the main thread's stack", () => {
    const model = muxSem(1000);
    const bits = [...bitsOf(model).slice(1), ["x", 0]];
    // x is set exactly when no process has its high bit set, and at most one has.
    const certificate = certificateFrom(model, "mutex", bits, (node) => {
      let [free, taken] = [node(2000, 0, 1), node(2000, 1, 0)];
      for (let high = 1998; high >= 0; high -= 2) [free, taken] = [node(high, free, taken), node(high, taken, 0)];
      return free;
    });
    assert.deepEqual(checkCertificate(model, certificate), VALID("mutex"));
  });

  it("loads nothing of the engines or their BDD package", () => {
    const quoted = (file) => JSON.stringify(require.resolve(file));
    const script = `require(${quoted("../../dist/src/certificate/check")}).checkCertificate(
        require(${quoted("../released/8c16b2c/peterson-3.json")}),
        require(${quoted("../released/8c16b2c/peterson-3.proof.json")}));
      console.log(Object.keys(require.cache).join("\\n"))`;
    const loaded = execFileSync(process.execPath, ["-e", script], { encoding: "utf8" });
    assert.match(loaded, /translation\.js/);
    assert.doesNotMatch(loaded, /src[\\/](bdd|symbolic|engines)[\\/]/);
  });
});
