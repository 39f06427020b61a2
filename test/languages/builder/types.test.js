const assert = require("node:assert/strict");
const path = require("node:path");

/** Each `@ts-expect-error` is itself an error unless the next line is one. */
const CELL = `
import { all, any, atMostOne, between, constant, count, ifThenElse, max, oneOf, sum, system, withInvariant } from "../../../dist/src/languages/builder";
import { families, muxSemCount } from "../../../dist/src/families";

const model = system("typed", (s) => {
  const x = s.bool("x", [true, false]);
  const mode = s.enum("mode", { values: ["idle", "busy"], init: "idle" });
  const flags = s.boolArray("flags", { length: 2, init: (i) => i === 0 });
  const levels = s.intArray("levels", { length: 2, min: 0, max: 2, init: between(0, 1) });
  const lines = s.enumArray("lines", { length: 2, values: ["clean", "dirty"], init: "clean" });
  const ps = s.processes("p", 2, (p, i) => {
    const l = p.int("l", { min: 0, max: 3, init: [0, 1] });
    p.step("a", l.eq(1).and(x, flags), [l.set(oneOf(0, l, 2)), x.set(oneOf(true, x)), mode.set(oneOf("idle", "busy"))]);
    p.step("b", [flags.at(l).set(ifThenElse(x, true, flags[i])), lines.at(l).set("dirty"), levels[i].setAny()]);
    p.step("c", constant(i === 0), [mode.set(ifThenElse(x, "idle", mode)), l.set(ifThenElse(x, oneOf(1, 2), max(levels)))]);
    p.step("d", l.in(1, between(2, 3)).and(mode.in(["idle"])), [mode.set(ifThenElse(x, "idle", "busy")), l.set(oneOf(1, 2))]);
    const pc = p.loop({ one: { await: x, goto: ["one", "two"] }, two: { branch: x, then: "two" } });
    // @ts-expect-error
    p.step("e", true, []);
    // @ts-expect-error
    p.step("e", l, []);
    // @ts-expect-error
    p.step("e", !x, []);
    // @ts-expect-error
    p.step("e", x, [l.eq(1)]);
    // @ts-expect-error
    p.step("e", x, l.set(1));
    // @ts-expect-error
    x.set(l === 1);
    // @ts-expect-error
    l.set(l + 1);
    // @ts-expect-error
    x.set(l < 2);
    // @ts-expect-error
    x.and(i === 0);
    // @ts-expect-error
    l.set(x);
    // @ts-expect-error
    x.set(1);
    // @ts-expect-error
    x.set(oneOf(1, 2));
    // @ts-expect-error
    l.add(1).set(2);
    // @ts-expect-error
    l.eq(oneOf(1, 2));
    // @ts-expect-error
    mode.eq("bussy");
    // @ts-expect-error
    mode.set(oneOf("idle", "bussy"));
    // @ts-expect-error
    mode.set(ifThenElse(x, "idle", "bussy"));
    // @ts-expect-error
    mode.eq(lines[0]);
    // @ts-expect-error
    p.enum("e", { values: ["a", "b"], init: "c" });
    // @ts-expect-error
    flags.at(x);
    // @ts-expect-error
    flags[l];
    // @ts-expect-error
    pc.eq("three");
    // @ts-expect-error
    p.loop({ one: { goto: "two" } });
    // @ts-expect-error
    p.loop({ one: { awiat: x } });
    return { l, pc };
  });
  s.invariant("i", all(atMostOne(ps.map((p) => p.pc.eq("two"))), count(flags).le(sum(levels)), any(flags)));
  // @ts-expect-error
  s.invariant("j", ps[0].k.eq(1));
});
withInvariant(model, "k", (v) => v.x.and(v.p1.l.add(v["p2.l"]).lt(v.levels[0]), v.mode.eq("idle"), v.flags.at(v.p1.l)));
withInvariant(model, "l", (v) => atMostOne(v.flags));
withInvariant(model, "m", (v) => v.x);
// @ts-expect-error
withInvariant(model, "n", (v) => v.p1.l.add(1));
// @ts-expect-error
model.variables.push(model.variables[0]);
muxSemCount(2, { modulus: 3, faulty: true });
families["mux-sem"](2, { faulty: true });
`;

describe("the builder's types, under the compiler that notebook cells use", () => {
  for (const strict of [false, true]) {
    it(`accept sound models and refuse mistakes${strict ? ", in strict mode" : ""}`, () => {
      const ts = require(require.resolve("@tslab/typescript-for-tslab", { paths: [require.resolve("tslab")] }));
      const file = path.join(__dirname, "cell.ts");
      const options = { strict, noEmit: true, types: [], lib: ["lib.es2020.d.ts"], skipDefaultLibCheck: true };
      const host = ts.createCompilerHost(options);
      const { readFile } = host;
      host.readFile = (name) => (path.resolve(name) === file ? CELL : readFile(name));
      const diagnostics = ts.getPreEmitDiagnostics(ts.createProgram([file], options, host));
      assert.equal(ts.formatDiagnostics(diagnostics, host), "");
    });
  }
});
