// Several threads against a scheduler that runs them as JavaScript generators, in every order.
const assert = require("node:assert/strict");
const { checkTotal, compile, everyWay, numbers, reachable, seeds } = require("./support");

const SHARED = ["x", "y", "a[0]", "a[1]"];
const LABELS = ["A", "B"];

/** Each piece of code is a pair: as a program has it, and with a `yield` before each step. */
function randomThread(below) {
  const oneOf = (...makers) => makers[below(makers.length)]();
  const code = (strings, ...parts) =>
    [0, 1].map((side) =>
      strings.reduce(
        (text, string, at) => text + (Array.isArray(parts[at - 1]) ? parts[at - 1][side] : parts[at - 1]) + string,
      ),
    );
  const labels = [...LABELS];

  function place(d) {
    if (below(3) > 0) return ["x", "y"].map((name) => [name, `m, "${name}"`])[below(2)];
    const [index, native] =
      below(4) === 0
        ? int(d)
        : oneOf(
            () => code`me`,
            () => code`${int(d)} & 1`,
          );
    return [`a[${index}]`, `m.a, ${native}`];
  }

  function int(depth) {
    const d = depth - 1;
    const read = () => ((at) => [at[0], `(yield* read(${at[1]}))`])(place(d));
    if (depth <= 0)
      return oneOf(
        () => code`me`,
        () => code`r`,
        () => code`${below(3)}`,
        () => ["x", '(yield* read(m, "x"))'],
      );
    return oneOf(
      read,
      read,
      () => int(0),
      () => code`((${int(d)} + ${int(d)}) % 3)`,
      () => code`(${int(d)} ${below(2) ? "&&" : "||"} ${int(d)})`,
      () => code`(${int(d)} < ${int(d)} ? ${int(d)} : 1)`,
      () => ["(a.includes(1) ? 1 : 0)", "((yield* read(m.a, 0)) === 1 || (yield* read(m.a, 1)) === 1 ? 1 : 0)"],
      () => code`choose(0, 2)`,
    );
  }

  function write() {
    const [[target, native], value] = [place(1), int(1)];
    if (below(3) === 0) return [`${target}++;`, `yield* increment(${native});`];
    return [`${target} = ${value[0]};`, `yield* write(${native}, ${value[1]});`];
  }

  function statement(depth) {
    const inner = () => statement(depth - 1);
    if (depth <= 0) return oneOf(write, write, () => code`r = ${int(1)};`);
    return oneOf(
      write,
      () => code`if (${int(1)}) { ${inner()} } else { ${inner()} }`,
      () => code`for (let k = 0; k < 2; k++) { if (k === r) continue; ${inner()} }`,
      () => code`assert(${int(1)} !== 2);`,
      () => {
        const [bound, body] = [below(3), write()];
        const guard = below(2) ? [`until(() => y !== ${bound});`, `() => m.y !== ${bound}`] : ["", "undefined"];
        return [
          `atomic(() => { ${guard[0]} r = y; ${body[0]} });`,
          `yield* atomic(${guard[1]}, function* () { r = m.y; ${body[1]} });`,
        ];
      },
      () =>
        ((bound) => [`until(() => x >= ${bound} || y === me);`, `yield () => m.x >= ${bound} || m.y === me;`])(
          below(3),
        ),
      () => {
        const label = labels.pop();
        if (!label) return write();
        const body = oneOf(
          inner,
          () => code``,
          () => code`if (r) break ${label}; ${inner()}`,
        );
        return [`${label}: { ${body[0]} }`, `yield* enter("${label}"); ${label}: { ${body[1]} } yield* leave();`];
      },
    );
  }

  return code`let r = 0; ${statement(2)} ${below(2) ? statement(1) : ""}`;
}

const FAILED = Symbol("failed");

/** What can be seen in each state of each run. */
function observe(natives) {
  const seen = new Set();
  const makers = natives.map(
    (native) =>
      new Function(
        "{ m, me, read, write, increment, atomic, enter, leave, choose, assert }",
        `return (function* () { ${native} })();`,
      ),
  );
  let runs = 0;
  everyWay((pick) => {
    if (++runs > 4000) throw new RangeError("too many runs");
    const m = { x: 0, y: 0, a: [0, 0] };
    const threads = makers.map((make, me) => {
      const thread = { labels: [], hasStood: true, status: "running" };
      const check = (holds) => {
        if (!holds) throw FAILED;
      };
      const tools = {
        m,
        me,
        assert: check,
        choose: (...options) => options[pick(options.length)],
        *read(object, key) {
          check(key in object);
          yield;
          return object[key];
        },
        *write(object, key, value) {
          check(key in object);
          yield;
          object[key] = value;
        },
        *increment(object, key) {
          yield* tools.write(object, key, (yield* tools.read(object, key)) + 1);
        },
        *atomic(guard, body) {
          yield guard;
          Array.from(body());
        },
        *enter(label) {
          if (!thread.hasStood) yield;
          thread.labels.push(label);
          thread.hasStood = false;
        },
        *leave() {
          if (!thread.hasStood) yield;
          thread.labels.pop();
        },
      };
      const generator = make(tools);
      thread.advance = () => {
        try {
          const { done, value } = generator.next();
          Object.assign(thread, { guard: value, hasStood: true, status: done ? "done" : "running" });
        } catch (error) {
          if (error !== FAILED) throw error;
          thread.status = "failed";
        }
      };
      thread.advance();
      return thread;
    });
    for (;;) {
      const enabled = threads.filter(({ status, guard }) => status === "running" && (guard?.() ?? true));
      const hasFailed = threads.some(({ status }) => status === "failed");
      const isStuck = enabled.length === 0 && !hasFailed && threads.some(({ status }) => status !== "done");
      const places = threads.flatMap(({ labels, status }) => [
        status === "done",
        ...LABELS.map((label) => labels.includes(label)),
      ]);
      seen.add([m.x, m.y, ...m.a, ...places, !hasFailed, !isStuck].join());
      if (enabled.length === 0) return;
      enabled[pick(enabled.length)].advance();
    }
  });
  return seen;
}

describe("a program of several threads", () => {
  for (const seed of seeds(40)) {
    it(`shows the states that a scheduler finds, for seed ${seed}`, () => {
      const below = numbers(seed);
      let expected, bodies;
      while (!expected) {
        const first = randomThread(below);
        // The first step touches every variable, so that all are shared, and the initial state needs no choice.
        const opening = ["atomic(() => { x ^= 0; y ^= 0; a[0] ^= 0; a[1] ^= 0; });", "yield;"];
        bodies = [first, below(2) ? first : randomThread(below)].map((pair) =>
          pair.map((text, side) => opening[side] + text),
        );
        try {
          expected = observe(bodies.map(([, native]) => native));
        } catch (error) {
          if (!(error instanceof RangeError)) throw error;
        }
      }
      const text = `let x = 0, y = 0; const a = [0, 0];
        ${bodies.map(([body], me) => `thread("p${me}", () => { const me = ${me}; ${body} });`).join("\n")}
        deadlockFree();`;
      const model = compile(text);
      const places = ["p0", "p1"].flatMap((name) => [`${name}.done`, ...LABELS.map((label) => `${name}.at.${label}`)]);
      const names = [...SHARED, ...places, "no errors", "deadlock-free"];
      const actual = new Set(reachable(model).map((read) => names.map((name) => read(name) ?? false).join()));
      const [missing, extra] = [
        [...expected].filter((s) => !actual.has(s)),
        [...actual].filter((s) => !expected.has(s)),
      ];
      assert.deepEqual(
        { missing, extra },
        { missing: [], extra: [] },
        `${text}\nmissing ${missing[0]}\nextra ${extra[0]}`,
      );
      checkTotal(model, below);
    });
  }
});
