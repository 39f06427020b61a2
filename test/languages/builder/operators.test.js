const assert = require("node:assert/strict");
const { ModelError } = require("../../../dist/src/support/errors");
const { families } = require("../../../dist/src/families");
const builder = require("../../../dist/src/languages/builder");
const { refuses, solo } = require("../../model/support");

/** Builds a model with `inside` at the end of its function and `outside` before it, and tells what became of it. */
function outcome(inside, outside = "") {
  const source = `const { system, all, any, atMostOne, constant, count, ifThenElse, sum } = tmmc;
    ${outside};
    return system("test", (s) => {
      const x = s.bool("x"), y = s.bool("y"), z = s.bool("z");
      const k = s.int("k", { min: 0, max: 1 }), m = s.int("m", { min: 0, max: 1 });
      const flags = s.boolArray("flags", { length: 2 }), level = s.intArray("level", { length: 2, min: 0, max: 1 });
      const ps = s.processes("p", 2, (p) => ({ reading: p.bool("reading"), writing: p.bool("writing") }));
      const holds = (condition) => s.invariant("it", condition);
      const does = (update) => s.process("q", (q) => q.step("go", [update]));
      ${inside};
    });`;
  try {
    return new Function("tmmc", "faulty", source)(builder, false).warnings.join("\n");
  } catch (error) {
    if (error instanceof ModelError) return `refused: ${error.message}`;
    throw error;
  }
}

describe("JavaScript's operators on expressions", () => {
  const refused = [
    "holds(atMostOne(ps.map((p) => p.reading || p.writing)))",
    "holds(all(ps.map(({ reading, writing: w }) => reading && w)))",
    "holds(all(ps.filter((p) => !p.reading).map((p) => p.writing)))",
    "holds(all(ps.filter((p) => p.reading).map((p) => p.writing)))",
    "holds(ps.map((p) => p.writing).reduce((a, b) => a || b))",
    "holds(constant(ps.some((p) => p.writing)))",
    "holds(constant(flags.every((f) => f.not())))",
    "holds(constant(flags.filter(Boolean).length).le(1))",
    "holds(constant(flags.filter((f) => f).length).le(1))",
    "holds(constant(flags.includes(true)))",
    "holds(constant([0, 1].includes(k)))",
    "holds(ps.find((p) => p.writing).reading)",
    "let c = x; if (faulty) c = y; holds(c || z)",
    "let c; if (faulty) { c = x; } else c = y; holds(c || z)",
    "var c = x.not(); holds(c ? y : z)",
    "for (const p of ps) if (p.writing) s.initially(p.reading)",
    "for (const [i, p] of ps.entries()) s.invariant(`i${i}`, p.reading || y)",
    "const shared = { lock: { x, y } }; holds(shared.lock.x || shared.lock.y)",
    "const both = { ...ps[0], x }; holds(both.reading || both.x)",
    "const list = []; list.push(x, y); holds(all(list.map((c) => c || z)))",
    "holds(all(Object.values(ps[0]).map((c) => c || z)))",
    "holds(all(Object.entries({ x, y }).map(([, c]) => c || z)))",
    "holds(all([...new Set([x, y])].flatMap((c) => [c || z])))",
    "holds(all(Array.from({ length: 2 }, (_, i) => ps[i].reading || ps[i].writing)))",
    "function busy(i) { return ps[i].reading || ps[i].writing; } holds(busy(0))",
    "let c = x; c ||= y; holds(c)",
    "does(z.set(k === m))",
    "does(z.set(k != m))",
    "does(z.set(!!x))",
    "does(z.set(Boolean(x)))",
    "const one = 1; does(z.set(level[0] === one))",
    "const away = !ps[0].reading; does(z.set(away))",
    "switch (k) { case 0: holds(x); }",
    "does(flags[k].set(true))",
    "flags[0] = true",
    "if (k + m) holds(x)",
    "while (x) break",
    "holds(k.eq(0 || 1))",
    "holds({ get busy() { return x || y; } }.busy)",
    "holds(new (class { get busy() { return x.not() || y; } })().busy)",
    "let a; s.process('q', (q) => { a = q.bool('a'); }); holds(a || x)",
    ["a = x; holds(a || y)", "let a"],
    "holds(all(ps.filter((p, i) => i > 0 && p.reading).map((p) => p.writing)))",
    ["holds(atMostOne(ps.map(busy)))", "const busy = (p) => p.reading || p.writing"],
    ["holds(ready(k) || y)", "const ready = (v) => v.eq(1)"],
    ["does(flip(x))", "function flip(v) { return v.set(!v); }"],
    ["does(z.set(is(k, 1)))", "const is = (v, n) => v === n"],
    ["does(z.set(same(k, m)))", "const same = (a, b) => a.add(0) === b.add(0)"],
    [
      "s.processes('r', 1, body)",
      "function body(r) { const a = r.bool('a'), b = r.bool('b'); r.step('go', a || b, []); }",
    ],
  ];
  const warned = [
    "holds(flags[1] || flags[0])",
    "const [a, b] = flags; holds(b || a)",
    "does(z.set(level[0] === level[1]))",
    "let some = false; for (const p of ps) some = some || p.writing; holds(some)",
    "holds(ps.reduce((some, p) => some || p.writing, false))",
    ["holds(either(x, y))", "const either = (a, b) => a || b"],
    ["holds(both(x, y))", "function both(a, b) { return a && b; }"],
    ["does(z.set(not(x)))", "const not = (a) => !a"],
    ["holds(util.outer(x, y))", "const inner = (a, b) => a || b, util = { outer(a, b) { return inner(a, b); } }"],
  ];
  /** These could be asking whether an expression is there, or which one it is. */
  const undecidable = [
    "holds(all(flags.filter((_, i) => !flags[i])))",
    "holds(ps[0]?.reading || ps[0]?.writing)",
    ["holds(either.call(null, x, y))", "const either = (a, b) => a || b"],
    "does(k.set(level[0] === level[1] ? 0 : 1))",
    "const named = new Map([['x', x], ['y', y]]); holds(named.get('x') || named.get('y'))",
    "const me = {}; me.a = x; holds(me.a ? me.a : y)",
    "const config = { extra: x }; holds(config.extra ? y.and(config.extra) : y)",
    ["does(z.set(same(k, m)))", "const same = (a, b) => a === b"],
    ["does(k.set(pick(x, 0, 1)))", "const pick = (c, a, b) => (c ? a : b)"],
    ["holds(idle(ps))", "const idle = (list) => all(list.filter((p) => !p.reading).map((p) => p.writing))"],
    [
      "holds(new Lock(s).held())",
      "class Lock { constructor(s) { this.a = s.bool('a'); this.b = s.bool('b'); } held() { return this.a || this.b; } }",
    ],
  ];
  const correct = [
    "let c; for (const p of ps) c = c ? c.or(p.writing) : p.writing; holds(c)",
    "let c = null; for (const p of ps) { if (!c) c = p.writing; else c = c.or(p.writing); } holds(c)",
    "let lock; for (const p of ps) lock ||= s.bool('lock'); holds(lock)",
    "let c; if (faulty) c = x; holds(c || y)",
    "holds((faulty && x) || y)",
    "holds(all(flags.map((f, i) => f.or(flags[i + 1] || flags[0]))))",
    ["holds(guarded(x))", "const TRUE = constant(true), guarded = (c) => c || TRUE"],
    ["holds(all(given(x, y)))", "const given = (...list) => list.filter((c) => !!c)"],
    "holds(all([x, faulty && y, faulty ? z : undefined].filter(Boolean)))",
    "holds(all([x, faulty ? y : null].filter((c) => c)))",
    "holds(all(flags.filter((f) => f !== flags[0])))",
    "const mine = ps[0].reading; holds(all(ps.filter((p) => p.reading !== mine).map((p) => p.writing)))",
    "holds(all(ps.filter((p, i) => i > 0 && p !== ps[0]).map((p) => p.writing)))",
    "s.process('q', (q) => q.step('go', flags.map((f) => f.set(f === flags[0]))))",
    "holds(all(flags.map((f, i) => (flags[i - 1] ? f.and(flags[i - 1]) : f))))",
    "const before = ps[-1]?.reading; holds(before || x)",
    "const forks = [x, y]; holds(all(forks.map((_, i) => forks[i + 1] || forks[0])))",
    "const rules = [{ guard: x }, { guard: y }]; holds(all(rules.map((r) => (r.guard ? r.guard.not() : z))))",
    "const rules = [{ guard: x }, {}]; holds(all(rules.map((r) => r.guard || z)))",
    "const rules = [{ guard: x }]; holds(all(rules.filter((r) => r.guard).map((rule) => rule.guard)))",
    "const made = {}; const v = (name) => made[name] || (made[name] = s.bool(name)); holds(v('a').and(v('a')))",
    "const named = new Map([['x', x]]); holds(named.get('w') || y)",
    "const options = {}; if (faulty) options.guard = x; holds(options.guard || y)",
    "const next = k.add(1); holds(faulty ? next.gt(0) : x)",
    "let total = constant(0); for (const v of level) total = total.add(v); holds(total.le(2))",
    "holds(sum([1, 2].map(constant)).ge([0].map(level.at)[0]))",
    "if (flags.length > 1 && x.kind === 'bool' && flags.includes(x) === false) holds(x)",
    "s.process('q', (q) => { if (q.id === 1 && !faulty) q.step(`set ${x} ` + k, []); })",
    ["holds(guarded(x, y))", "const guarded = (c, extra) => (extra ? c.and(extra) : c)"],
    ["holds(guarded(x, y))", "function guarded(c, extra) { if (!extra) return c; return c.and(extra); }"],
    ["holds(guarded({ when: x }))", "const guarded = (options) => options.when || constant(true)"],
    ["holds(checked(x))", "function checked(c) { if (!c) throw new Error('none'); return c; }"],
    ["holds(plus(k, m).ge(0))", "const plus = (a, b) => (b === 0 ? a : a.add(b))"],
    ["holds(lift(x).and(lift(true)))", "const lift = (v) => (v === true ? constant(true) : v)"],
    ["holds(all(others(flags, x)))", "const others = (list, me) => list.filter((v) => v !== me)"],
    ["holds(fold([x, y, z]))", "const fold = ([first, ...rest]) => (!first ? constant(true) : first.and(fold(rest)))"],
    [
      "if (new Big(1).eq(new Big(1))) holds(x)",
      "class Big { constructor(v) { this.v = v; } eq(o) { return o.v === this.v; } }",
    ],
  ];
  const table = (title, rows, check) => {
    for (const row of rows) it(`${title}: ${[row].flat().join(", with ")}`, () => check(outcome(...[row].flat())));
  };
  table("are refused", refused, (text) => assert.match(text, /^refused: .*JavaScript's .*program\(\)/));
  table("are warned of", warned, (text) => assert.match(text, /^In .*JavaScript's .*program\(\)/));
  table("are not refused on a guess", undecidable, (text) => assert.doesNotMatch(text, /^refused/));
  table("are not suspected", correct, (text) => assert.equal(text, ""));

  table(
    "are warned of by the value they drop",
    [
      "const total = constant(0); for (const v of level) total.add(v); holds(total.le(2))",
      "level.forEach((v) => k.add(v))",
      "let total = k; for (const v of level) total = total.add(v)",
      "ifThenElse(x, y, z)",
      "count(flags)",
      ["bump(k)", "function bump(v) { v.add(1); }"],
    ],
    (text) => assert.match(text, /^The value .* is built but never used/),
  );

  it("are named with their file and line, and with the step that calls the helper", () => {
    const ready = (v) => v.not() || v;
    const build = () => solo((p) => p.step("go", ready(p.bool("x")), []));
    refuses(build, /^process p, step go: in `v\.not\(\) \|\| v`.* \(.*operators\.test\.js, line \d+\)/);
  });

  it("are in none of the families, which are not looked through as they are built", () => {
    const library = require("../../../dist/src/support/sources/library");
    const { isCalledByFamily, isLibrary } = library;
    Object.assign(library, { isCalledByFamily: () => false, isLibrary: () => false });
    try {
      for (const family of Object.values(families)) assert.deepEqual(family(3).warnings, []);
    } finally {
      Object.assign(library, { isCalledByFamily, isLibrary });
    }
  });

  it("are found in a function that was harmless with another helper", () => {
    const build = (join) => () =>
      builder.system("test", (s) => s.process("p", (p) => p.step("go", join(p.bool("a")), [])));
    assert.deepEqual(build((a) => a.not())().warnings, []);
    refuses(
      build((a) => a.not() || a),
      /a\.or\(b\)/,
    );
  });

  it("are found where a model is extended", () => {
    const model = solo((p) => [p.boolArray("r", { length: 2 }), p.bool("w")]);
    const extend = (condition) => () => builder.withInvariant(model, "it", condition);
    refuses(
      extend(({ p: { r, w } }) => r[0] || w),
      /^invariant it: in `r\[0\] \|\| w`/,
    );
    refuses(
      extend((v) => builder.all(v.p.r.map((r) => r && v.p.w))),
      /a\.and\(b\)/,
    );
    refuses(() => builder.withLtl(model, "it", (v, t) => t.G(v.p.w) || t.F(v.p.w)), /Write or\(a, b\)/);
  });
});

describe("a surplus argument", () => {
  for (const call of [
    "holds(k.eq(0, 1))",
    "holds(k.ne(0, 1))",
    "holds(x.not(y))",
    "holds(x.implies(y, z))",
    "holds(k.add(m, 1).le(1))",
    "holds(flags.at(0, 1))",
    "holds(constant(true, false))",
    "holds(ifThenElse(x, y, z, x))",
    "does(k.set(0, 1))",
    "does(level.at(k).setAny(1))",
    "s.invariant('it', x, y)",
    "s.initially(x, y)",
    "s.bool('b', true, false)",
    "s.deadlockFree('name', x)",
    "s.leadsTo('it', x, y, z)",
    "s.process('q', (q) => q.step('go', x, [y.set(true)], [z.set(true)]))",
    "s.process('q', (q) => q.loop({ a: {} }, { b: {} }))",
  ]) {
    it(`is refused: ${call}`, () => assert.match(outcome(call), /^refused: .*\(\) takes .* would be ignored/));
  }
});
