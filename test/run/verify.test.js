const assert = require("node:assert/strict");
const { InputError, LimitError, ModelError } = require("../../dist/src/support/errors");
const { states, verify } = require("../../dist/src/run");
const { bakery, muxSem } = require("../../dist/src/families");
const { setHost } = require("../../dist/src/run/host");
const { parseSmv } = require("../../dist/src/languages/smv/load");

/** No engine gets through this within a test. */
const endless = () => bakery(40);

describe("verify", () => {
  afterEach(() => setHost({}));

  it("gives the paper's Example 3", async () => {
    const { results, ...rest } = await verify(muxSem(2), { engine: "tmmcir", count: true });
    assert.deepEqual(rest, { model: "mux-sem", engine: "tmmcir", skipped: [] });
    const [{ property, verdict, refinements, predicates, states }] = results;
    assert.deepEqual([property, verdict, refinements, predicates, states], ["mutex", "pass", 1, 4, "12"]);
  });

  it("races by default, and names the engine that answered", async () => {
    const { engine, results } = await verify(muxSem(3, { faulty: true }));
    assert.deepEqual([engine, results[0].verdict], ["auto", "fail"]);
    assert.ok(results[0].trace.length >= 5 && results[0].answeredBy !== "auto" && results[0].answeredBy);
  });

  it("keeps simultaneous calls apart", async () => {
    const sizes = [2, 3, 4];
    const counts = await Promise.all(sizes.map((n) => states(muxSem(n))));
    assert.deepEqual(
      counts,
      sizes.map((n) => ({ states: String((n + 1) * 2 ** n) })),
    );
  });

  it("checks the chosen invariants, in the model's order", async () => {
    const model = parseSmv(
      "MODULE main VAR x : boolean; INVARSPEC NAME a := x; INVARSPEC NAME b := x; INVARSPEC NAME c := x | !x;",
    );
    const { results } = await verify(model, { properties: ["c", "a"] });
    assert.deepEqual(
      results.map((result) => `${result.property} ${result.verdict}`),
      ["a fail", "c pass"],
    );
  });

  it("gives limits as verdicts, and states throws them", async () => {
    const [time] = (await verify(endless(), { engine: "afr", timeout: 0.05 })).results;
    const [memory] = (await verify(endless(), { engine: "afr", memoryMb: 1 })).results;
    assert.deepEqual([time.verdict, time.limit, memory.verdict, memory.limit], ["limit", "time", "limit", "memory"]);
    await assert.rejects(
      states(endless(), { timeout: 0.05 }),
      (error) => error instanceof LimitError && error.limit === "time",
    );
  });

  it("throws a model's fault as the worker found it, even if there is no invariant", async () => {
    const model = parseSmv("MODULE main\nVAR x : 0..3;\nASSIGN next(x) := case x = 0 : 1; esac;", { file: "f.smv" });
    await assert.rejects(
      verify(model),
      (error) => error instanceof ModelError && error.place.line === 3 && /^f\.smv:3:/.test(error.message),
    );
  });

  it("reports progress, and stops on its signal", async () => {
    const controller = new AbortController();
    const onProgress = (progress) => controller.abort(progress);
    await assert.rejects(
      verify(endless(), { engine: "afr", signal: controller.signal, onProgress }),
      (seen) => seen.engine === "afr" && seen.nodes > 0,
    );
    await assert.rejects(verify(muxSem(2), { signal: AbortSignal.abort() }), { name: "AbortError" });
  });

  it("shows a long run through the host, stops on its interrupt, and clears the display", async () => {
    const controller = new AbortController();
    const events = [];
    const update = (bundle) => (events.push(bundle["text/plain"]), controller.abort());
    setHost({
      interruptSignal: () => controller.signal,
      draw: require("../../dist/src/view/progress").activityBundle,
      openDisplay: () => ({ update, close: () => events.push("closed") }),
    });
    await assert.rejects(verify(endless()), { name: "AbortError" });
    assert.match(events[0], /bakery/);
    assert.equal(events.at(-1), "closed");
  });

  for (const [options, message] of [
    [{ timout: 1 }, /option "timout"\. Did you mean "timeout"/],
    [{ engine: "tmcir" }, /engine "tmcir"\. Did you mean "tmmcir"/],
    [{ engine: "constructor" }, /Choose from: tmmc, /],
    [{ timeout: "10" }, /timeout must be a positive number of seconds, not "10"/],
    [{ memoryMb: NaN }, /memoryMb must be/],
    [{ order: ["x", 3] }, /order\[1\] must be a string/],
    [{ properties: ["mutx"] }, /invariant "mutx"\. Did you mean "mutex"/],
    [{ strategy: () => [] }, /needs the engine "tmmcir" or "split"/],
    ["tmmcir", /options of verify must be an object/],
  ]) {
    it(`refuses ${message.source}`, async () => {
      await assert.rejects(
        verify(muxSem(2), options),
        (error) => error instanceof InputError && message.test(error.message),
      );
    });
  }

  it("refuses what is not a sound model", async () => {
    await assert.rejects(verify(muxSem), /Call a family with a size/);
    await assert.rejects(verify({ ...muxSem(2), expressions: [] }), ModelError);
    await assert.rejects(states(muxSem(2), { engine: "tmmcir" }), /does not compute the reachable states/);
  });

  describe("with a strategy function", () => {
    const run = async (strategy) => (await verify(muxSem(3), { engine: "tmmcir", strategy })).results[0];

    it("calls it on this thread, and exposes exactly what it picks", async () => {
      const picked = [];
      const result = await run((candidates, { round, exposed }) => {
        assert.ok(round >= 1);
        assert.deepEqual(
          exposed.map((predicate) => predicate.text),
          picked,
        );
        const [choice] = candidates.reverse();
        picked.push(choice.text);
        return [choice, { ...choice }];
      });
      assert.deepEqual([result.verdict, result.strategy], ["pass", "custom"]);
      assert.ok(picked.length > 1);
      assert.deepEqual([result.refinements, result.predicates], [picked.length, picked.length]);
    });

    it("passes on its error, and refuses what is not a candidate", async () => {
      const mine = new Error("mine");
      await assert.rejects(
        run(() => {
          throw mine;
        }),
        (error) => error === mine,
      );
      await assert.rejects(
        run(() => undefined),
        /must return an array/,
      );
      await assert.rejects(
        run(() => ["p1.l = 2"]),
        /not one of this round's candidates/,
      );
    });
  });
});
