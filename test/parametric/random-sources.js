// Seeded random protocols and programs for any number of threads. Each has many small properties, so that some are
// true for every N, and others fail only with several threads.
const { Random } = require("../support/random-expressions");

function dice(seed) {
  const random = new Random(seed);
  const pick = (...options) => {
    const option = random.pick(options);
    return typeof option === "function" ? option() : option;
  };
  const several = (count, make) => Array.from({ length: count }, (_, at) => make(at));
  return { below: (count) => random.int(0, count - 1), pick, several };
}

/** Texts in Cubicle's language that differ only in what is unsafe. */
function randomProtocols(seed) {
  const { below, pick, several } = dice(seed);
  const hasOrder = below(2) === 0;
  const state = () => pick("S0", "S1", "S2", "S3");
  const truth = () => pick("True", "False");
  const sign = () => pick("=", "=", "<>");
  const fact = (i) =>
    pick(
      `A[${i}] ${sign()} ${state()}`,
      `A[${i}] ${sign()} ${state()}`,
      `F[${i}] = ${truth()}`,
      `P ${sign()} ${i}`,
      `G = ${truth()}`,
    );
  const relation = (i, j) =>
    hasOrder ? pick(`${i} < ${j}`, `${j} < ${i}`, `P <= ${j}`) : pick(fact(j), `Q ${sign()} P`);
  const transition = (at) => {
    const pair = below(3) === 0;
    const guard = [`A[x] = S${at % 4}`, pair ? `${fact("y")} && ${pick("true", relation("x", "y"))}` : "true"];
    guard.push(
      pick(
        "true",
        fact("x"),
        `forall_other j. (${fact("j")} || ${pick("false", relation("x", "j"))})`,
        `forall j. A[j] <> ${state()}`,
        `exists_other j. ${fact("j")}`,
      ),
    );
    const next = `S${(at + 1) % 4}`;
    const actions = [
      pick(
        `A[x] := ${next}`,
        `A[x] := ${next}`,
        `A[j] := case | j = x : ${next} | ${fact("j")} : ${state()} | _ : A[j]`,
      ),
      pick("", `F[x] := ${truth()}`, `F[j] := case | ${relation("x", "j")} : ${truth()} | _ : F[j]`),
      pick("", "", `G := ${truth()}`, "G := F[x]"),
      pick("", "", "P := x", pair ? "P := y" : "P := .", "Q := P"),
    ];
    return `transition t${at} (x${pair ? " y" : ""}) requires { ${guard.join(" && ")} } { ${actions.filter(Boolean).join("; ")} }`;
  };
  const system = `type s = S0 | S1 | S2 | S3
    var G : bool  var P : proc  var Q : proc  array A[proc] : s  array F[proc] : bool
    init (z) { A[z] = S0 && F[z] = False && G = False ${pick("", "&& P = Q")} }
    ${several(4 + below(3), transition).join("\n")}`;
  const unsafe = () => {
    const threads = ["a", "b", "c"].slice(0, 1 + below(3));
    return `unsafe (${threads.join(" ")}) { ${threads.map((i) => `A[${i}] = ${pick("S1", "S2", "S3")}`).join(" && ")} && ${fact("a")} }`;
  };
  return several(3, () => `${system}\n${unsafe()}`);
}

/** The text of a program's function. */
function randomProgram(seed) {
  const { below, pick, several } = dice(seed);
  const [nobody, id] = pick(["-1", "me"], ["null", "me"], ["0", "me + 1"]);
  const small = () => pick("0", "1", "2");
  const of = (j) =>
    pick(
      `flag[${j}]`,
      `!flag[${j}]`,
      `level[${j}] === ${small()}`,
      `level[${j}] > 0`,
      `(${j} < me && flag[${j}])`,
      `(${j} === me || !flag[${j}])`,
    );
  const simple = () =>
    pick(
      "open",
      "!open",
      `owner === ${id}`,
      `owner !== ${nobody}`,
      `owner === ${nobody}`,
      "turn === me",
      "flag[turn]",
      "turn < me",
      "mine",
      `mode === ${small()}`,
      pick("me === 0", "me === n - 1", "n > 2"),
    );
  const wide = () =>
    pick(
      `flag.every((_, j) => ${of("j")})`,
      `level.some((_, j) => ${of("j")})`,
      `flag.filter((f) => f).length ${pick("<", "===", ">=")} ${pick("1", "2", "n")}`,
      `level.includes(${small()})`,
      `at("${pick("a", "b")}") ${pick("=== 0", "> 1")}`,
    );
  const write = () =>
    pick(
      `flag[me] = ${pick("true", "false")};`,
      `level[me] = ${small()};`,
      `open = ${pick("true", "false", "!open")};`,
      `owner = ${pick(id, nobody)};`,
      `turn = ${pick("me", "(me + 1) % n")};`,
      `mode = ${small()};`,
      "flag[turn] = false;",
      `mine = ${simple()};`,
    );
  const loop = () =>
    pick(
      `for (let j = 0; j < ${pick("n", "me")}; j++) if (${of("j")}) level[j] = ${small()};`,
      `for (let j = me + 1; j < n; j++) if (${of("j")}) open = false;`,
      `for (let j = 0; j < n; j++) if (${of("j")}) { turn = j; break; }`,
      `{ let all = true; for (const f of flag) all = all && f; mine = all; }`,
      `{ let count = 0; for (const l of level) if (l === 1) count++; open = count < 2; }`,
      `for (let j = n - 1; j ${pick(">= 0", "> me")}; j--) if (${of("j")}) { turn = j; break; }`,
      `{ let ok = true; for (let j = 0; j < n && ok; j++) if (${of("j")}) ok = false; open = ok; }`,
      "mine = flag.reduce((a, b) => a || b);",
      "flag.fill(false);",
    );
  const statement = () =>
    pick(
      write,
      write,
      () => `atomic(() => { until(() => ${pick(simple, wide)}); ${write()} ${pick("", write, loop)} });`,
      () => `atomic(() => { if (${pick(simple, wide)}) { ${write()} } else ${pick(write, loop)} });`,
      () => `if (${simple()}) { ${write()} } else ${pick("continue;", write)}`,
      () => `while (${simple()});`,
      () =>
        pick(
          `for (let j = 0; j < ${pick("n", "me")}; j++) while (j !== me && flag[j]);`,
          `for (let j = n - 1; j >= 0; j--) if (level[j] === 2) mine = true;`,
          `if (choose(true, false)) ${write()}`,
          `assert(${simple()} || ${simple()});`,
        ),
    );
  const claim = () =>
    pick(
      `at("${pick("a", "b")}") <= ${pick("0", "1", "2")}`,
      `at("a") === 0 || at("b") === 0`,
      `ps.every((p, i) => !p.at("b") || ${pick("flag[i]", "turn === i", "level[i] < 2", "open")})`,
      `level.filter((l) => l === ${pick("1", "2")}).length <= 1`,
      `mode !== ${small()} || ${pick("open", "!flag.includes(true)")}`,
    );
  return `({ threads, atomic, until, choose, assert, invariant, at }, n) => {
    const flag = Array(n).fill(false), level = Array(n).fill(0);
    let open = true, owner = ${nobody}, turn = 0, mode = 0;
    const ps = threads("p", n, (me) => {
      let mine = false;
      while (true) {
        ${several(1 + below(2), statement).join("\n")}
        a: { ${statement()} }
        b: { ${pick("", statement)} }
      }
    });
    ${several(4, (at) => `invariant("claim ${at}", () => ${claim()});`).join("\n")}
  }`;
}

module.exports = { randomProgram, randomProtocols };
