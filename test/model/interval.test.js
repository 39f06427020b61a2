const assert = require("node:assert/strict");
const { calculate, calculateRoughly, interval } = require("../../dist/src/model/interval");

const EXACT = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => Math.trunc(a / b),
  floor: (a, b) => Math.floor(a / b),
  mod: (a, b) => a % b,
  min: Math.min,
  max: Math.max,
};
const SOME = [-7, -3, -1, 0, 1, 2, 5];
const ENDS = [-Infinity, ...SOME, Infinity];
const INTERVALS = ENDS.flatMap((low) => ENDS.map((high) => interval(low, high)));
const valuesIn = ({ low, high }) => [-1000, ...SOME, 1000].filter((value) => low <= value && value <= high);

describe("interval arithmetic", () => {
  for (const [op, exact] of Object.entries(EXACT)) {
    it(`holds every result of ${op}`, () => {
      for (const [a, b] of INTERVALS.flatMap((a) => INTERVALS.map((b) => [a, b]))) {
        const results = valuesIn(a).flatMap((x) => valuesIn(b).map((y) => exact(x, y)));
        for (const { low, high } of [calculate(op, a, b), calculateRoughly(op, a, b)]) {
          const missed = results.find((value) => Number.isFinite(value) && !(low <= value && value <= high));
          if (missed !== undefined) assert.fail(`${missed} for ${[a.low, a.high]} and ${[b.low, b.high]}`);
        }
      }
    });
  }

  it("rounds outwards where numbers are inexact", () => {
    const large = interval(2 ** 40 + 1, 2 ** 40 + 1);
    const { low, high } = calculate("mul", large, large);
    assert.ok(BigInt(low) <= (2n ** 40n + 1n) ** 2n && (2n ** 40n + 1n) ** 2n <= BigInt(high));
  });
});
