/* eslint-disable eqeqeq -- the mistakes under test include == */
const assert = require("node:assert/strict");
const { all, any, between, constant, ifThenElse, max, oneOf, system } = require("../../../dist/src/languages/builder");
const { refuses, solo } = require("../../model/support");

/** Builds process p1 through a function whose source the builder cannot see, so only what happens at run time counts. */
const hidden =
  (define, bound = define.bind(null)) =>
  () =>
    system("test", (s) => {
      const x = s.bool("x", true);
      const mode = s.enum("mode", { values: ["idle", "busy"] });
      const flags = s.boolArray("flags", { length: 2 });
      const theirs = s.process("q", (q) => q.int("secret", { min: 0, max: 1 }));
      s.processes("p", 1, (p) => bound({ s, p, x, mode, flags, theirs, l: p.int("l", { min: 0, max: 3 }) }));
    });

describe("a mistake in a step", () => {
  const foreign = [];
  solo((p, s) => foreign.push(s.bool("old"), p.int("older", { min: 0, max: 1 })));

  /** Each gives a guard and updates. */
  const table = {
    "reading another's local": [({ theirs, l }) => [l.eq(0).and(theirs.eq(l)), []], /cannot read q\.secret/],
    "reading another's local in a value": [({ x, theirs, l }) => [x, [l.set(theirs)]], /cannot read q\.secret/],
    "indexing by another's local": [({ x, theirs, flags }) => [x, [flags.at(theirs).set(true)]], /q\.secret/],
    "assigning another's local": [({ x, theirs }) => [x, [theirs.set(0)]], /cannot assign q\.secret/],
    "a JavaScript boolean as the guard": [() => [true, []], /JavaScript boolean true.*constant\(true\)/],
    "a === 1": [({ l }) => [l === 1, []], /JavaScript boolean false.*a\.eq\(b\)/],
    "a == 1": [({ l }) => [l == 1, []], /operator was applied to p1\.l/],
    "!a": [({ x }) => [!x, []], /a\.not\(\)/],
    "a < b": [({ l }) => [l < 2, []], /operator was applied to p1\.l.*a\.lt\(b\)/],
    "a + 1": [({ x, l }) => [x, [l.set(l + 1)]], /operator was applied to p1\.l.*a\.add\(b\)/],
    "a - 1": [({ x, l }) => [x, [l.set(l - 1)]], /operator was applied to p1\.l/],
    "a & b": [({ x, l }) => [x & l.eq(1), []], /operator was applied/],
    "a JavaScript boolean as an operand": [({ x }) => [x.and(1 < 2), []], /with x, .*JavaScript boolean/],
    "a JavaScript boolean in a list": [({ x }) => [all([x, false]), []], /JavaScript boolean/],
    "a missing operand": [({ x, flags }) => [x.or(flags[2]), []], /got undefined/],
    "an integer as the guard": [({ l }) => [l, []], /expected a condition, but p1\.l is an integer/],
    "arithmetic on a boolean": [({ x }) => [x.add(1).eq(1), []], /expected an integer, but x is a condition/],
    "ordering symbols": [({ mode }) => [mode.lt(1), []], /expected an integer, but mode/],
    "comparing unlike types": [({ l }) => [l.eq(true), []], /p1\.l is an integer, but true is a condition/],
    "a misspelt symbol": [({ mode }) => [mode.eq("bussy"), []], /mode is never bussy\. Did you mean "busy"/],
    "a misspelt symbol among others": [({ mode }) => [mode.in("idle", "bsy"), []], /Did you mean "busy"/],
    "a fraction": [({ l }) => [l.eq(1.5), []], /whole number, but got 1\.5/],
    "a constant out of range": [({ x, l }) => [x, [l.set(4)]], /p1\.l cannot hold 4, which is outside 0\.\.3/],
    "a choice out of range": [({ x, l }) => [x, [l.set(oneOf(1, between(-1, 2)))]], /p1\.l cannot hold -1/],
    "an empty choice": [({ x, l }) => [x, [l.set(oneOf([]))]], /at least one value/],
    "a backward range": [({ x, l }) => [x, [l.set(between(2, 1))]], /smaller first/],
    "a choice as an operand": [({ l }) => [l.eq(oneOf(1, 2)), []], /the choice \{1, 2\} can only be assigned/],
    "branches of unlike types": [({ x, l }) => [x, [l.set(ifThenElse(x, 1, true))]], /integer.*condition/],
    "the maximum of nothing": [({ x, l }) => [x, [l.set(max([]))]], /max\(\) needs at least one/],
    "a constant index out of range": [({ flags }) => [flags.at(-1), []], /index of flags, -1 is outside 0\.\.1/],
    "writing at such an index": [({ x, flags }) => [x, [flags.at(2).set(true)]], /2 is outside 0\.\.1/],
    "assigning twice": [({ x, l }) => [x, [l.set(1), l.set(1)]], /p1\.l is assigned twice/],
    "an update outside a list": [({ x, l }) => [x, l.set(1)], /list of updates.*p1\.l := 1/],
    "a condition among the updates": [({ x, l }) => [x, [l.eq(1)]], /expected an update.*p1\.l = 1/],
    "another system's variable": [() => [foreign[0], []], /old belongs to another system \("solo"\)/],
    "two systems in one expression": [({ l }) => [l.eq(foreign[1]), []], /p1\.l and p\.older belong to different/],
    "assigning in another system": [({ x }) => [x, [foreign[0].set(true)]], /another system/],
  };
  for (const [name, [parts, pattern]] of Object.entries(table)) {
    it(`is named with its process and step: ${name}`, () => {
      refuses(
        hidden((names) => names.p.step("go", ...parts(names))),
        /^process p1, step go: /,
        pattern,
      );
    });
  }

  it("is reported even if no step uses it", () => {
    refuses(
      hidden(({ l }) => (l < 2 ? 1 : 0)),
      /^process p1: .*operator was applied to p1\.l/,
    );
    refuses(
      hidden(({ mode }) => void mode.eq("nope")),
      /^process p1: mode is never nope/,
    );
  });

  it("is thrown at once outside a builder", () => {
    refuses(() => foreign[1] * 2, /operator was applied to p\.older/);
    refuses(() => all(true), /JavaScript boolean/);
  });
});

describe("a mistake in a declaration", () => {
  const table = {
    "a global twice": [({ s }) => s.int("x", { min: 0, max: 1 }), /the name x is declared twice/],
    "a local twice": [({ p }) => p.bool("l"), /process p1, variable l: the name p1\.l is declared twice/],
    "a variable named as an array": [({ s }) => s.bool("flags"), /flags is declared twice/],
    "a process twice": [({ s }) => s.process("q", () => {}), /process q: .*declared twice/],
    "a step twice": [({ p }) => [1, 2].map(() => p.step("go", [])), /process p1, step go: .*two steps/],
    "an invariant twice": [({ s, x }) => [1, 2].map(() => s.invariant("i", x)), /invariant i: .*two invariants/],
    "no name": [({ p, x }) => p.step(x, []), /process p1: a step needs a name first, but got x/],
    "an empty range": [({ p }) => p.int("n", { min: 1, max: 0 }), /variable n: the range 1\.\.0 is empty/],
    "a missing bound": [({ p }) => p.int("n", { max: 3 }), /min and max must be whole numbers/],
    "a misspelt option": [({ p }) => p.int("n", { min: 0, max: 1, inti: 0 }), /Did you mean "init"/],
    "a start out of range": [({ p }) => p.int("n", { min: 0, max: 1, init: [0, 2] }), /p1\.n cannot hold 2/],
    "a start from another's local": [({ p, theirs }) => p.bool("b", theirs.eq(0)), /cannot read q\.secret/],
    "a repeated symbol": [({ p }) => p.enum("e", { values: ["a", "a"] }), /"a" is listed twice/],
    "a list for options": [({ p }) => p.enum("e", ["a"]), /expected \{ values, init \}, but got a list/],
    "a list as an array's start": [({ p }) => p.boolArray("a", { length: 1, init: [true] }), /ambiguous/],
    "an empty array": [({ p }) => p.boolArray("a", { length: 0 }), /length must be/],
    "a fractional count": [({ s }) => s.processes("r", 1.5, () => {}), /whole number, but is 1\.5/],
    "a JavaScript boolean as an invariant": [({ s }) => s.invariant("i", true), /invariant i: .*JavaScript boolean/],
    "an unknown label": [({ p }) => p.loop({ start: { goto: "strat" } }), /step start: .*Did you mean "start"/],
    "a misspelt part": [({ p, x }) => p.loop({ a: { awiat: x } }), /step a: .*Did you mean "await"/],
    "an undefined await": [({ p }) => p.loop({ a: { await: undefined } }), /step a: expected a condition/],
    "a branch to nowhere": [({ p, x }) => p.loop({ a: { branch: x } }), /needs then or else/],
    "a branch with a goto": [({ p, x }) => p.loop({ a: { branch: x, then: "a", goto: "a" } }), /cannot have a goto/],
    "a number as a label": [({ p }) => p.loop({ a: {}, 1: {} }), /Write l1/],
    "two loops": [({ p }) => [1, 2].map(() => p.loop({ a: {} })), /only one loop/],
  };
  for (const [name, [define, pattern]] of Object.entries(table)) {
    it(`is refused: ${name}`, () => refuses(hidden(define), pattern));
  }

  it("is refused: no process, an async function, or a builder kept for later", () => {
    refuses(() => system("empty", () => {}), /at least one process/);
    refuses(() => system("late", async (s) => (await null, s.bool("x"))), /cannot be async/);
    let kept;
    solo((p) => (kept = p));
    refuses(() => kept.step("late", []), /already built/);
  });
});

describe("a JavaScript operator that leaves no trace at run time", () => {
  /** The statement becomes part of the source of the function that is given to `system`. */
  const written = (statement) => () =>
    system(
      "test",
      new Function(
        "{ all, any, constant }, faulty",
        `return (s) => {
          const x = s.bool("x"), y = s.bool("y");
          const flags = s.boolArray("flags", { length: 2 });
          const others = s.processes("q", 2, (q) => ({ done: q.bool("done") }));
          s.processes("p", 1, (p, i) => {
            const l = p.int("l", { min: 0, max: 3 });
            ${statement}
          });
        }`,
      )({ all, any, constant }, false),
    );

  for (const [statement, pattern] of [
    ['p.step("go", l.eq(1) && x, []);', /^process p1, step go: in `l\.eq\(1\) && x`.*a\.and\(b\)/],
    ['p.step("go", x && l.eq(1), []);', /^process p1, step go: in `x && l\.eq\(1\)`/],
    ['p.step("go", l.eq(1) || l.eq(2), []);', /^process p1, step go: .*a\.or\(b\)/],
    ['p.step("go", flags[0] && flags[1], []);', /^process p1, step go: .*&&/],
    ['p.step("go", flags.at(l) || y, []);', /step go: .*\|\|/],
    ['p.step("go", all([x, y]) || y, []);', /step go: .*\|\|/],
    ['p.step("go", x.and(flags[0] && y), []);', /step go: .*&&/],
    ['p.step("go", [x.set(!y)]);', /step go: in `!y`.*a\.not\(\)/],
    ['p.step("go", [x.set(l === 1)]);', /step go: in `l === 1`.*a\.eq\(b\)/],
    ['p.step("go", [l.set(x ? 1 : 2)]);', /step go: .*ifThenElse/],
    ['p.step("go", [x.set(!flags[i])]);', /step go: in `!flags\[i\]`/],
    ['p.step("go", [x.set(flags[i] === true)]);', /step go: .*a\.eq\(b\)/],
    ['[x, y].forEach((v, k) => p.step("flip" + k, [v.set(!v)]));', /^process p1: in `!v`/],
    ['if (x) p.step("go", []);', /^process p1: in `x`, JavaScript's if/],
    ['if (i === 0 && l.gt(1)) p.step("go", []);', /^process p1: .*&&/],
    ['const ready = l.eq(1); const both = ready && y; p.step("go", both, []);', /^process p1: in `ready && y`/],
    ['const at = (k) => l.eq(k); p.step("go", at(1) || at(2), []);', /step go: .*\|\|/],
    ["p.loop({ wait: { await: flags[0] && y } });", /^process p1, step wait: .*&&/],
    ['s.invariant("either", others[0].done || others[1].done);', /invariant either: .*a\.or\(b\)/],
    ['s.invariant("both", others[0].done && others[1].done);', /invariant both: .*&&/],
  ]) {
    it(`is found in the source: ${statement}`, () => refuses(written(statement), pattern));
  }

  for (const statement of [
    'p.step("go", faulty ? x : x.and(y), []);',
    'if (i > 0 && !faulty) p.step("go", x, []);',
    'p.step("go", all([x, y].filter((v) => v !== x && v !== undefined)), []);',
    'p.step("go", flags[i + 5] ? flags[i + 5] : (flags[i + 6] ?? y), []);',
    'const extra = faulty && x; p.step("go", extra ? extra : y, []);',
    '[true].forEach((x) => { if (x) p.step("go", y, []); });',
    '{ const y = faulty; if (!y) p.step("go", x, []); }',
    'const dice = { bool: () => true, int: () => 1 }; if (dice.bool() && dice.int()) p.step("go", []);',
    'const seen = new Set(); if (seen.add(1) && [0].at(0) === 0) p.step("go", []);',
    'p.step("go " + l + `${x}`, x, [l.set(i + 1)]); // x && y',
    'p.step("x && y", constant(i === 0 || faulty), [x.set(i === 0 && !faulty)]);',
    'if (!flags[i + 5]) p.step("go", []);',
    "return { critical: l.eq(2), nested: [{ idle: l.eq(0) }] };",
  ]) {
    it(`is not suspected in: ${statement}`, () => assert.deepEqual(written(statement)().warnings, []));
  }

  it("is warned of where an element might be missing, and the other operand its default", () => {
    const { warnings } = written('p.step("go", flags[i] || y, []);')();
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /step go: .*a\.or\(b\), or a \?\? b/);
  });

  it("is warned of by the condition it drops, where the source is out of sight", () => {
    const { warnings } = hidden(({ p, l, x }) => p.step("go", l.eq(1) && x, []))();
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /p1\.l = 1 is built but never used/);
  });

  it("is warned of when an update is in no step", () => {
    assert.deepEqual(hidden(({ l }) => void l.set(2))().warnings, [
      "The update p1.l := 2 is in no step, so it has no effect.",
    ]);
  });
});
