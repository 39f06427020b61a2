const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { constant, program, sweep, system, verify, withInvariant, withLeadsTo } = require("../../../dist/src");
const { blocksToText } = require("../../../dist/src/view/blocks-text");
const { verificationBlocks } = require("../../../dist/src/view/tables/results");
const { launchTmmc, scratchFolder } = require("../../experiment/support");
const { contended, resultOf } = require("./support");

const WARNING = 'the trigger of "it" is never reached, so it would pass with any response';

/** One process at a time cannot see that two are never inside together, and needs no such fact for the verdict. */
const clash = (n) =>
  withLeadsTo(
    contended(n),
    "it",
    (v) => v.p1.l.eq(2).and(v.p2.l.eq(2)),
    (v) => v.p1.l.eq(3),
  );

describe("a leadsTo whose trigger is never reached", () => {
  for (const engine of ["saturation", "afr", "mono", "tmmc", "tmmcir", "split"]) {
    it(`is told from one whose trigger is, by ${engine}`, () => {
      const { verdict, untriggered } = resultOf(clash(4), { engine, properties: ["it"] });
      assert.deepEqual({ verdict, untriggered }, { verdict: "pass", untriggered: true });
      assert.equal(resultOf(clash(4), { engine, properties: ["someone enters"] }).untriggered, undefined);
    });
  }

  const cwd = scratchFolder();
  it("is warned of by the command", async () => {
    const text = "MODULE main VAR x : boolean; ASSIGN x := FALSE; LTLSPEC NAME it := G (x -> F x)";
    fs.writeFileSync(path.join(cwd, "idle.smv"), text);
    const { code, stdout } = await launchTmmc(["check", "idle.smv"], { cwd }).ended;
    assert.equal(code, 0);
    assert.ok(stdout.includes(WARNING), stdout);
  });

  it("is warned of in a program's result, its text and its rows", async () => {
    const family = program("idle", ({ threads, leadsTo }, n) => {
      let x = 0;
      threads("p", n, () => {
        x = 1;
      });
      leadsTo(
        "it",
        () => x === 2,
        () => x === 0,
      );
    });
    const verification = await verify(family(2));
    assert.ok(verification.warnings.includes(WARNING));
    assert.match(
      blocksToText(verificationBlocks(verification)),
      /pass \(never triggered\)[^]*Warning: the trigger of "it"/,
    );
    const rows = await sweep(family, { sizes: [2], engines: ["tmmcir"], properties: ["it"], repetitions: 1 });
    assert.ok(rows[0].warnings.includes(WARNING));
  });
});

describe("a builder's property whose condition is constant", () => {
  it("is warned of, unless it is a trigger", () => {
    const model = system("test", (s) => {
      const x = s.bool("x");
      s.process("p", (p) => p.step("go", [x.set(true)]));
      s.invariant("a", x.or(constant(true)));
      s.leadsTo("b", x, constant(true));
      s.leadsTo("c", constant(true), x);
    });
    assert.deepEqual(withInvariant(model, "d", () => constant(1).gt(2)).warnings, [
      "In invariant a: the condition is true whatever the state.",
      "In property b: the condition is true whatever the state.",
      "In invariant d: the condition is false whatever the state.",
    ]);
  });
});
