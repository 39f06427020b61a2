// What would make a pass hollow, and programs that are too large to compile.
const assert = require("node:assert/strict");
const { ModelError } = require("../../../dist/src/support/errors");
const { compile } = require("./support");

const TOP = `let x = 0, phase = "idle"; const ps = [{ inside: false }, { inside: false }], phases = ["idle", "idle"];
  threads("p", n, (me) => { cs: ps[me].inside = true; phases[me] = phase = "critical"; x = me; BODY });`;
const warningsOf = (property, body = "", params) =>
  compile(`${TOP.replace("BODY", body)}\n${property}`, 2, params).warnings;

describe("a program is warned of", () => {
  for (const [property, body, warning] of [
    [
      'invariant("i", () => x < 1 || phase !== "critcal")',
      "",
      /"critcal" here never holds it. Did you mean "critical"/,
    ],
    ['invariant("i", () => x < 1 || !phases.includes("done"))', "", /"done" here never .* It has "idle", "critical"/],
    ["", 'switch (phase) { case "idel": x = 0; }', /"idel".*Did you mean "idle"/],
    ["", 'let own = "a"; own = "busy"; if (own == "bsy") x = 0;', /"bsy".*Did you mean "busy"/],
    ['invariant("i", () => x < 1 || !ps[x].insde)', "", /field "insde".*Did you mean "inside"/],
    ['invariant("i", () => x < 1 || ps.every(({ busy }) => !busy))', "", /field "busy".*It has "inside"/],
    ['invariant("i", () => x < 1 || ["idle", "critcal"].includes(phase))', "", /"critcal".*Did you mean "critical"/],
    ["", 'const get = (key) => ps[0][key]; if (get("inside") && get("insde")) x = 0;', /field "insde".*"inside"/],
    [
      'const q = thread("q", () => { b: x = 2; }); invariant("i", () => x < 2 || !q.at("cs"))',
      "",
      /only other.*"cs".*"b"/,
    ],
    ['let bad = false; invariant("i", () => !bad)', "", /"i" is always true with n = 2/],
    ['invariant("i", () => x !== 0 || x !== 1)', "", /always true/],
    ['invariant("i", () => at("cs") <= 2)', "", /always true/],
    ['leadsTo("l", () => x === 1, () => n > 1)', "", /"l" is always true/],
  ]) {
    it(property || body, () => assert.match(warningsOf(property, body).join("\n"), warning));
  }

  it("a parameter that is misspelt beside the one that is given", () => {
    assert.match(warningsOf("if (params.fualty) x = 1;", "", { faulty: true })[0], /Did you mean "faulty"/);
  });

  it("nothing that is meant", () => {
    const meant = `const { wide = 1 } = ps[0]; const mode = "slow"; x = (ps[0].more ?? wide) + (params.extra ? 1 : 0);
      invariant("a", () => x < 5 && phase !== "idle" && mode !== "fast" && typeof x !== "string");
      invariant("b", () => at("cs") <= 1);
      leadsTo("c", () => true, () => x === 1);`;
    assert.deepEqual(warningsOf(meant, 'const is = (s) => phase === s; if (is("idle") || is("gone")) x = 0;'), []);
  });
});

describe("a program that is too large is refused, with its line,", () => {
  for (const [name, code] of Object.entries({
    "a grid": "const g = Array.from({ length: 3000 }, () => Array(3000).fill(0));",
    "a grid made in a loop": "const g = []; for (let i = 0; i < 3000; i++) g.push(Array(3000).fill(0));",
    "a sum that the parser cannot take": `x = ${Array(9000).fill("x").join("+")};`,
    "a sum that the reader cannot take": `x = ${Array(2500).fill("x").join("+")};`,
    "a string that JavaScript cannot make": '"x".repeat(2 ** 30);',
    "a string that doubles": 'let s = "x"; for (let i = 0; i < 40; i++) s += s;',
    "a double recursion": "const f = (k) => (k < 2 ? 1 : f(k - 1) & f(k - 2)); f(40);",
    "a choice that doubles": "let y = choose(0, 1); for (let i = 0; i < 60; i++) y = (y + y) % 3;",
  })) {
    it(name, () => {
      assert.throws(
        () => compile(`let x = 0;\n${code}\nthread("t", () => x++);`),
        (error) => error instanceof ModelError && error.place.line === 3,
      );
    });
  }
});
