const assert = require("node:assert/strict");
const { isTimed, median, timingOf, warmupsAmong } = require("../../dist/src/experiment/timing");

/** Times a run whose kth turn takes `timeOf(k)` seconds, on a clock of its own. */
function time(timeOf, { options = {}, runs = 15, cold } = {}) {
  const timing = timingOf(options, runs);
  const times = [];
  let passed = 0;
  do passed += times[times.push(timeOf(times.length)) - 1];
  while (!isTimed(times, passed, timing, cold));
  const warmups = warmupsAmong(times.length, timing);
  return { warmups, samples: times.slice(warmups), passed };
}

describe("how often a run is done", () => {
  it("leaves the compiler's share out of a short run's median", () => {
    const { samples, passed } = time((turn) => 0.001 + 0.05 / (1 + turn) ** 1.2, { cold: "worker" });
    assert.ok(median(samples) < 0.0011 && passed < 2.51, `${median(samples)} after ${passed}`);
  });

  it("does a long run once, even in a new worker", () => {
    for (const cold of ["worker", "engine", undefined])
      assert.deepEqual(
        time(() => 1.2, { cold }),
        { warmups: 0, samples: [1.2], passed: 1.2 },
      );
  });

  it("stops early when the median is steady, and at its budget when it is not", () => {
    assert.ok(time(() => 0.01).passed < 0.35);
    const { passed } = time((turn) => 0.01 * 1.05 ** turn);
    assert.ok(passed >= 0.5 && passed < 0.6);
  });

  it("divides one budget among many runs", () => {
    assert.ok(time(() => 0.001, { runs: 5000 }).passed * 5000 <= 25);
  });

  it("does just what either option says", () => {
    const counts = (options) => {
      const { warmups, samples } = time(() => 2, { options });
      return [warmups, samples.length];
    };
    assert.deepEqual([{ repetitions: 3 }, { warmup: true }, { warmup: false }].map(counts), [
      [0, 3],
      [1, 1],
      [0, 1],
    ]);
  });
});
