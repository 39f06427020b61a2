const assert = require("node:assert/strict");
const { InputError, ModelError, verify } = require("../../../dist/src");
const { program } = require("../../../dist/src/languages/program");
const { validateModel } = require("../../../dist/src/model/validate");
const { findCopies } = require("../../../dist/src/symbolic/copies");
const { compile, failing, reachable } = require("./support");

const inThread = (code, top = "") => compile(`${top}\nthread("t", () => {\n${code}\n});`);
const valuesOf = (model, name) => [...new Set(reachable(model).map((read) => read(name)))].sort();
const namesOf = (model) => model.variables.map(({ name }) => name);
const domainOf = (model, name) => model.variables.find((variable) => variable.name === name).domain;

/** The messages of the errors that can be reached. */
function errorsOf(model) {
  const { errors } = model.invariants.at(-1);
  const definitions = errors.map(({ when }, at) => ({ name: `cause ${at}`, value: when }));
  const states = reachable({ ...model, definitions });
  return errors.filter((_, at) => states.some((read) => read(`cause ${at}`))).map(({ message }) => message);
}

describe("a program's steps", () => {
  const counter = (increment) =>
    compile(
      `let x = 0; const ps = threads("p", n, () => { ${increment} });
      invariant("all", () => !ps.every((p) => p.done) || x === n); deadlockFree();`,
      3,
    );

  it("can lose an update, unless it is atomic", () => {
    assert.deepEqual(failing(counter("x++;")), ["all"]);
    assert.deepEqual(failing(counter("atomic(() => x++);")), []);
  });

  it("stand at an empty label, and then outside it", () => {
    const model = compile(`let x = 0; threads("p", 2, () => { x = 1; here: {} x = 0; });
      invariant("never", () => at("here") < 2); invariant("only there", () => x === 0 || at("here") > 0);`);
    assert.deepEqual(failing(model), ["never", "only there"]);
  });

  it("show each write to a variable that only a property watches", () => {
    assert.deepEqual(
      valuesOf(inThread("x = 1; x = 2; x = 0;", `let x = 0; invariant("i", () => x < 9);`), "x"),
      [0, 1, 2],
    );
  });

  it("include a wait that can never block", () => {
    const model = compile(`let x = 0; const ps = threads("p", 2, () => { x = 1; until(() => x >= 0); });
      invariant("done once written", () => x === 0 || ps.some((p) => p.done));`);
    assert.deepEqual(failing(model), ["done once written"]);
  });

  it("commit to a choice before they wait", () => {
    const model = inThread("if (choose(true, false)) until(() => x === 1); x = 2;", "let x = 0; deadlockFree();");
    assert.deepEqual(failing(model), ["deadlock-free"]);
  });

  it("go on for ever on locals, without hiding an error", () => {
    for (const spin of ["while (true);", "for (let i = 0; ; i = (i + 1) % 3);", "while (choose(true, true));"]) {
      assert.deepEqual(failing(inThread(spin, "deadlockFree();")), []);
    }
    assert.deepEqual(failing(inThread("for (let i = 0; ; i++) assert(i !== 3000);")), ["no errors"]);
  });

  it("can wait for another thread to finish, or to be somewhere", () => {
    const model = compile(`let x = 0;
      const ps = threads("p", 2, () => { work: atomic(() => { x = Math.min(x + 1, 2); }); });
      thread("main", () => { assert(at("work") + x >= 2); for (const p of ps) until(() => p.done); assert(x === 2); });
      deadlockFree();`);
    assert.deepEqual(failing(validateModel(model)), []);
  });

  it("follow references to records that threads made", () => {
    const model = compile(`let tail = null;
      threads("p", n, () => {
        const node = { locked: false, next: null };
        while (true) {
          node.next = null;
          const before = atomic(() => { const old = tail; tail = node; return old; });
          if (before) { node.locked = true; before.next = node; until(() => !node.locked); }
          critical: {}
          if (atomic(() => tail === node && (tail = null, true))) continue;
          until(() => node.next);
          node.next.locked = false;
        }
      });
      invariant("mutex", () => at("critical") <= 1); deadlockFree();`);
    assert.deepEqual(failing(validateModel(model)), []);
    assert.deepEqual(valuesOf(model, "tail"), ["null", "p0.node", "p1.node"]);
  });

  it("start from each choice made at the top", () => {
    const model = compile(`let turn = choose(0, 1); const first = turn, flags = [false, false]; flags[turn] = true;
      threads("p", 2, (me) => { if (flags[me]) turn = 1 - me; assert(flags[first]); }); invariant("i", () => turn < 2);`);
    assert.deepEqual(failing(validateModel(model)), []);
    assert.deepEqual(valuesOf(model, "first"), [0, 1]);
  });
});

describe("a program's set-up", () => {
  it("runs loops, closures and helpers that make records", () => {
    const model = compile(
      `
      const makeLock = () => { let held = false; return {
        acquire() { atomic(() => { until(() => !held); held = true; }); }, release: () => { held = false; } }; };
      const forks = []; for (let i = 0; i < n; i++) forks.push(makeLock());
      const ps = [];
      for (let i = 0; i < n; i++) ps.push(thread(\`philosopher\${i}\`, () => {
        while (true) { forks[i].acquire(); forks[(i + 1) % n].acquire(); eat: forks[i].release(); forks[(i + 1) % n].release(); }
      }));
      for (let i = 0; i < n; i++) invariant("apart " + i, () => !(ps[i].at("eat") && ps[(i + 1) % n].at("eat")));
      deadlockFree();`,
      3,
    );
    assert.deepEqual(failing(validateModel(model)), ["deadlock-free"]);
    assert.equal(namesOf(model)[1], "forks[1].held");
  });

  it("works out in a thread what depends on n and me", () => {
    const model = compile(
      `const seen = Array(n).fill(0);
      threads("p", n, (me) => {
        let size = 1; while (size < n) size *= 2;
        const others = []; for (let j = 0; j < n; j++) if (j !== me) others.push(j);
        assert(Array(size).length === 2 ** Math.ceil(Math.log2(n)) && others.length === n - 1);
        for (const j of others) seen[j] = 1;
      });`,
      3,
    );
    assert.deepEqual(failing(model), []);
    assert.deepEqual(namesOf(model), ["seen[0]", "seen[1]", "seen[2]", "p0.pc", "p1.pc", "p2.pc"]);
  });

  it("builds an array in a thread, where its length does not depend on the state", () => {
    const model = compile(`const a = Array(n).fill(0);
      threads("p", n, (me) => {
        a[me] = 1;
        const seen = [], squares = [];
        for (let j = 0; j < n; j++) squares[j] = j * j;
        for (let j = 0; j < n; j++) seen.push(a[j]);
        assert(seen[me] === 1 && seen.length === squares.length);
      });`);
    assert.deepEqual(failing(model), []);
  });

  it("reads constants and helpers from outside, as they are when it is compiled", () => {
    let limit = 2;
    const settings = { order: [2, 0, 1], other: new Map() };
    const next = (value) => (value + 1) % limit;
    const family = program("outer", ({ thread, invariant }) => {
      let x = 0;
      thread("t", () => {
        while (true) x = next(x);
      });
      invariant("i", () => settings.order[x] !== 1);
    });
    assert.deepEqual(failing(family()), []);
    limit = 3;
    assert.deepEqual(failing(family()), ["i"]);
  });

  it("takes parameters, with JavaScript's defaults", () => {
    const family = program("p", ({ thread, assert }, n, { k = n + 1 }) => thread("t", () => assert(k === 3)));
    assert.deepEqual([family(2), family(1), family(1, { k: 3 })].map(failing), [[], ["no errors"], []]);
    assert.throws(() => family(2, { kk: 1 }), /no parameter "kk". Did you mean "k"/);
    assert.throws(() => family(), InputError);
    assert.throws(() => family(1.5), InputError);
    const whole = program("p", ({ thread, assert }, n, params = { ok: true }) => thread("t", () => assert(params.ok)));
    assert.deepEqual([whole(1), whole(1, {}), whole(1, { ok: false })].map(failing), [[], [], ["no errors"]]);
  });

  it("warns of a label that is never met, and of one object in every element", () => {
    assert.match(
      inThread("if (n > 5) far: {}", `invariant("i", () => at("far") === 0);`).warnings[0],
      /no thread ever gets to/,
    );
    assert.match(inThread("", "const grid = Array(2).fill([0]);").warnings[0], /the same object/);
  });
});

describe("no errors", () => {
  const top = `let i = choose(0, 2), p = choose(null, { x: 1 }), u; const a = [0, 0];`;
  for (const [code, message] of [
    ["a[i] = 1;", /^the index in a\[i\] is outside 0\.\.1$/],
    ["a[2];", /^the index 2 in a\[2\] is outside/],
    ["a[0] = 1 % i;", /divides by zero/],
    ["Math.floor(1 / i);", /divides by zero/],
    ["p.x++;", /^p\.x looks into null$/],
    ["const {} = p;", /looks into null/],
    ["if (i) u = 1; a[0] = u + 1;", /calculates with undefined/],
    ["assert(i < 2);", /^assert\(i < 2\) fails$/],
    ["assert(i < 2, `i is ${i}`);", /^i is \$\{i\}$/],
    [`if (i) throw new Error("oh");`, /^oh$/],
    ["atomic(() => { while (i); });", /does not end/],
    ["let k = bounded(0, 0, 1); k = i;", /^k leaves its range 0\.\.1$/],
    ["const b = bounded([0, 0], 0, 1); b[i / 2 | 0] = i;", /^b\[…\] leaves its range 0\.\.1$/],
  ]) {
    it(`fails on ${code}`, () => {
      const errors = errorsOf(inThread(code, top));
      assert.equal(errors.length, 1);
      assert.match(errors[0], message);
    });
  }

  it("is listed last, and passes where a fault cannot be reached", () => {
    const model = inThread("while (i < 2 && a[i] === 0) i++;", `${top} invariant("z", () => i > 1 || a[i] === 0);`);
    assert.deepEqual(
      model.invariants.map(({ name }) => name),
      ["z", "no errors"],
    );
    assert.deepEqual(failing(model), []);
  });

  it("covers the conditions of properties", () => {
    const model = inThread("", `${top} invariant("z", () => a[i] === 0); leadsTo("l", () => p.x, () => true);`);
    assert.deepEqual(errorsOf(model), [
      'in the property "z", the index in a[i] is outside 0..1',
      'in the property "l", p.x looks into null',
    ]);
  });

  it("leaves no trace of an atomic step that fails", () => {
    const model = inThread(
      "atomic(() => { x = 1; assert(i); x = 0; });",
      `${top} let x = 0; invariant("i", () => x === 0);`,
    );
    assert.deepEqual(failing(model), ["no errors"]);
  });
});

describe("ranges", () => {
  const shared = (code, n) =>
    compile(`let x = 0; threads("p", n, (me) => { ${code} }); invariant("i", () => x < 1e6);`, n);

  it("are inferred", () => {
    for (const [code, min, max] of [
      ["while (true) x = (x + 1) % 7;", 0, 6],
      ["while (true) atomic(() => { if (x < 500) x++; });", 0, 500],
      ["x = me - 1;", -1, 1],
      ["for (let i = 0; i < 40; i++) x = 2 * i;", 0, 78],
      ["while (true) { x++; return; }", 0, 3],
      ["while (true) { atomic(() => x += 700); atomic(() => x -= 700); }", 0, 2100],
    ]) {
      assert.deepEqual(domainOf(shared(code, 3), "x"), { kind: "int", min, max }, code);
    }
  });

  it("are guessed for a counter with no end, which overflows with advice", () => {
    const model = shared("while (true) x++;", 1);
    assert.deepEqual(domainOf(model, "x"), { kind: "int", min: 0, max: 255 });
    assert.match(errorsOf(model)[0], /x leaves its range 0\.\.255, which is a guess.*bounded/);
    assert.deepEqual(failing(inThread("let unread = 0; while (true) unread += 50;")), ["no errors"]);
  });
});

describe("a program's model", () => {
  const semaphore = (n) =>
    compile(
      `let free = true;
      threads("p", n, (me) => { let unused = 0; while (true) {
        atomic(() => { until(() => free); free = false; }); unused = (unused + 1) % 4; critical: free = true; } });
      invariant("mutex", () => at("critical") <= 1);`,
      n,
    );

  it("has copies for threads that ignore me, and nothing that is not needed", () => {
    assert.deepEqual(namesOf(semaphore(2)), ["free", "p0.pc", "p1.pc"]);
    assert.equal(reachable(semaphore(5)).length, 6);
    assert.equal(findCopies(semaphore(50)).length, 1);
  });

  it("resets dead locals and temporaries", () => {
    const model = compile(
      `let x = 0; threads("p", 1 + 1, () => { while (true) { const t = x; x = 1 - t; rest: {} } });`,
    );
    const resting = reachable(model).filter((read) => read("p0.at.rest"));
    assert.deepEqual([...new Set(resting.map((read) => read("p0.t")))], [0]);
  });

  it("makes a variable that one thread uses its local", () => {
    const count = (top, own, name) =>
      compile(
        `let x = 0; ${top} threads("p", n, (me) => { ${own} while (true) { ${name} = (${name} + 1) % 3; x = ${name}; } });`,
      );
    const [outside, inside] = [count("const c = [0, 0];", "", "c[me]"), count("", "let c = 0;", "c")];
    assert.equal(outside.variables.find(({ name }) => name === "p1.c[1]").owner, 1);
    assert.equal(reachable(outside).length, reachable(inside).length);
  });

  it("does not copy a variable for a helper's parameter", () => {
    const model = compile(`const a = [0, 0, 0]; function clear(j) { a[j] = 1; a[j] = 0; }
      threads("p", 2, () => { for (let k = 0; k < 3; k++) clear(k); });`);
    assert.deepEqual(
      namesOf(model).filter((name) => name.startsWith("p0")),
      ["p0.pc", "p0.k"],
    );
  });

  it("carries fairness, which decides starvation", async () => {
    const verdict = async (fairness) => {
      const model = compile(`let free = true; ${fairness}
        const ps = threads("p", n, () => { while (true) {
          wait: atomic(() => { until(() => free); free = false; }); critical: free = true; } });
        leadsTo("served", () => ps[0].at("wait"), () => ps[0].at("critical"));`);
      return (await verify(model)).results[0].verdict;
    };
    assert.equal(await verdict(""), "fail");
    assert.equal(await verdict('fairness("strong");'), "pass");
    assert.equal(await verdict('fairness("strong", "wait");'), "pass");
  });
});

describe("a program is refused, with its line,", () => {
  const top = `let x = choose(1, 2), s = choose("a", "b"); const a = [0, 0], r = { f: 0 };`;
  for (const [code, reason] of [
    ["x = x / 2;", /Math\.floor\(a \/ b\)/],
    ["x = x * 0.5;", /0\.5 is no integer/],
    ["let best = Infinity; if (x > 1) best = x; a[0] = best;", /must be an integer/],
    ["s = s + 'c';", /only === and !==/],
    ["if (s < 'b') x = 1;", /only === and !==/],
    ["if (s == x) x = 1;", /Write ===/],
    ["s = `${x}`;", /only at compile time/],
    ["a.push(x);", /shape of a cannot change/],
    ["a.pop();", /length is fixed/],
    ["a.length = 0;", /cannot use length/],
    ["r.g = 1;", /shape of r cannot change/],
    ["const it = a.keys(); for (const i of it); for (const i of it);", /only once/],
    ["const it = a.keys(); while (x) for (const i of it);", /only once/],
    ["x = a.keys().length;", /is no array/],
    ["Array(x);", /known at compile time/],
    ["Array(2).map(() => 0);", /holes/],
    ["a[0] = x; a.filter((e) => e > 1)[0];", /only be counted/],
    ["let f = null; while (x < 2) { x++; const g = () => 1; if (f === g) x = 0; f = g; }", /cannot compare/],
    ["let k = x > 1 ? 1 : bounded(0, 0, 1);", /has a range depends on the state/],
    ["var v = 1;", /let or const/],
    ["for (const k in r);", /for…in/],
    ["try {} finally {}", /cannot use try/],
    ["new Set();", /new Set/],
    ["delete r.f;", /delete r\.f/],
    ["console.log(x);", /global console/],
    ["x = Math.random();", /choose/],
    ["y = 1;", /not the program's own/],
    ["x = xx;", /xx is not defined. Did you mean "x"/],
    ["{ x = t; let t = 1; }", /before its declaration/],
    ["switch (x) { case 1: let t = 1; case 2: x = t; }", /before its declaration/],
    ["const f = (k) => (k ? f(k - 1) + 1 : 0); f(x);", /recursion/],
    ["(async () => 1)();", /async/],
    ["until(x > 1);", /needs a function/],
    ["until(() => { x > 1; });", /returns nothing/],
    ["until(() => x++ > 1);", /may only read/],
    ["until(() => choose(true, false));", /cannot use choose/],
    ["assert(() => x > 1);", /always counts as true/],
    ["atomic(() => { x = 1; until(() => x > 1); });", /may open an atomic/],
    ["invariant('i', () => true);", /belongs at the top/],
    ["here: assert(at('hear'));", /no statement has the label "hear". Did you mean "here"/],
    ["atomic(() => { inner: x = 1; }); assert(at('inner'));", /inside an atomic step/],
    [
      "let last = [0]; while (true) { const now = [x]; assert(last[0] <= now[0]); last = now; }",
      /each time round a loop/,
    ],
  ]) {
    it(`for ${code}`, () => {
      assert.throws(
        () => inThread(code, top),
        (error) => error instanceof ModelError && reason.test(error.reason) && error.place.text === code,
      );
    });
  }

  it("for mistakes at its top", () => {
    const outer = [0];
    for (const [make, reason] of [
      [() => compile("let x = 0;"), /starts no thread/],
      [() => inThread("", "while (true);"), /does not seem to end/],
      [() => inThread("", "Array(1e9);"), /too large/],
      [() => inThread("", "threads('p', 1e9, () => {});"), /too large/],
      [() => inThread("", "invariant('no errors', () => true);"), /already/],
      [() => inThread("", "invariant('i', true);"), /needs a function/],
      [() => inThread("", "if (choose(true, false));"), /cannot branch/],
      [() => inThread("", "if (n < 3) throw new Error(`${n} is too few`);"), /2 is too few/],
      [() => program("p", ({ thread }) => thread("t", () => outer[0]++))(), /Copy it at the program's top/],
      [() => program("p", ({ treads }) => treads)(), /Did you mean "threads"/],
    ]) {
      assert.throws(make, (error) => error instanceof ModelError && reason.test(error.reason) && error.place.line > 0);
    }
  });
});
