const assert = require("node:assert/strict");
const { checkCertificate } = require("../../dist/src/certificate/check");
const { check, countStates } = require("../../dist/src/engines/check");
const { withProvenRanges } = require("../../dist/src/engines/layers/preparation");
const { Run } = require("../../dist/src/engines/run");
const { ifThenElse, system } = require("../../dist/src/index");
const { RangeGuess } = require("../../dist/src/passes/ranges/guess");
const { replay } = require("../../dist/src/traces/replay");
const { ModelError } = require("../../dist/src/support/errors");
const explicit = require("../support/explicit");
const { randomSystem } = require("../support/random-systems");

const SEEDS = [...Array(Number(process.env.TMMC_SEEDS ?? 16)).keys()];

/** The same behaviour in far wider ranges, for the integers that are never chosen freely. */
function generous(model) {
  const assignments = model.processes.flatMap(({ steps }) => steps.flatMap((step) => step.assignments));
  const isFree = (at) => assignments.some(({ variable, value }) => variable === at && value === undefined);
  const variables = model.variables.map((variable, at) =>
    variable.domain.kind !== "int" || variable.init === undefined || isFree(at)
      ? variable
      : { ...variable, domain: { kind: "int", min: -20, max: 43 } },
  );
  return { ...model, variables, faults: "reachable" };
}

/** Runs `body` with guesses that know nothing but the constants, so that engines keep leaving them. */
function withPoorGuesses(body) {
  const { explore } = RangeGuess.prototype;
  RangeGuess.prototype.explore = () => {};
  try {
    body();
  } finally {
    RangeGuess.prototype.explore = explore;
  }
}

function agree(seed, options) {
  const tight = randomSystem(seed, { relational: seed % 3 === 0 });
  const [model, truth] = [generous(tight), explicit.explore(tight)];
  for (const engine of ["saturation", "afr", "tmmcir"]) {
    const isExact = engine !== "tmmcir";
    if (!isExact && options.simplify === false) continue;
    check(model, { engine, count: isExact, certificate: seed % 2 === 0, ...options }).forEach((result, at) => {
      const where = `seed ${seed}, ${engine}, ${result.property}`;
      assert.equal(result.verdict, truth.shortest[at] === undefined ? "pass" : "fail", where);
      if (result.trace) replay(model, result.trace, result.property);
      if (isExact && result.trace) assert.equal(result.trace.length - 1, truth.shortest[at], where);
      if (isExact && !result.trace) assert.equal(result.states, String(truth.states), where);
      if (result.certificate) assert.ok(checkCertificate(model, result.certificate).valid, where);
    });
    if (isExact) assert.equal(countStates(model, { engine, ...options }), String(truth.states), `seed ${seed}`);
  }
}

/** `x` moves only once twenty coins all show heads, which no random walk sees, and then counts up to `last`. */
function safe(last, max = 999) {
  return system("safe", (s) => {
    const x = s.int("x", { min: 0, max, init: 0 });
    const heads = s.processes("coin", 20, (p) => {
      const coin = p.bool("heads", false);
      p.step("flip", x.eq(0), [coin.set(coin.not())]);
      return coin;
    });
    const open = s.bool("open", false);
    const streak = s.int("streak", { min: 0, max: 20, init: 0 });
    s.processes("dial", 1, (p) => {
      for (let wrong = 0; wrong < 20; wrong++) p.step(`miss ${wrong}`, open.not(), [streak.set(0)]);
      p.step("hit", streak.lt(20), [streak.set(streak.add(1)), open.set(streak.eq(19))]);
      p.step("count", open.and(x.lt(last)), [x.set(ifThenElse(streak.eq(20), x.add(1), x))]);
    });
    s.invariant("below the last", x.lt(last).or(heads[0]));
    s.invariant("never beyond", x.le(last));
  });
}

describe("guessed ranges", function () {
  this.timeout(SEEDS.length * 2000);

  it("change no answer, on or off", () => {
    for (const seed of SEEDS) agree(seed, { simplify: seed % 4 === 1 ? false : undefined });
  });

  it("change no answer when every guess is too narrow", () => {
    withPoorGuesses(() => SEEDS.forEach((seed) => agree(1000 + seed, {})));
  });

  it("widen to values that no walk meets", () => {
    const model = safe(300);
    const [reached, beyond] = check(model, { engine: "saturation", count: true });
    assert.deepEqual([reached.verdict, reached.trace.length - 1, beyond.verdict], ["fail", 320, "pass"]);
    assert.equal(beyond.states, String(2 ** 20 * (21 + 300)));
  });

  it("still refuse a fault in a state that is out of reach", () => {
    const model = system("overflow", (s) => {
      const x = s.int("x", { min: 0, max: 99, init: 0 });
      s.processes("p", 1, (p) => p.step("up", x.ne(3), [x.set(x.add(1))]));
      s.invariant("small", x.le(3));
    });
    assert.throws(() => countStates({ ...model, faults: undefined }, { engine: "saturation" }), ModelError);
  });

  it("report orders in the declared bits, and take them back", () => {
    const model = safe(5);
    const { order, states } = check(model, { engine: "saturation", count: true, reportOrder: true })[1];
    assert.deepEqual(order.toSorted(), model.variables.map(({ name }) => name).sort());
    const [, again] = check(model, { engine: "saturation", count: true, reportOrder: true, order: ["x.9", "open"] });
    assert.deepEqual([again.states, again.order.filter((name) => name.startsWith("x")).length], [states, 10]);
  });

  it("are proven before a temporal check gets them", () => {
    const options = { engine: "afr" };
    const { model } = withProvenRanges(new Run(options, {}), safe(12), options);
    const { min, max } = model.variables[0].domain;
    assert.ok(min === 0 && max >= 12 && max < 32, `${min}..${max}`);
  });
});
