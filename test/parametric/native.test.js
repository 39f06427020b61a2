// A program that is read with n left open, against JavaScript's own run of the same text at each size.
const assert = require("node:assert/strict");
const { Outside } = require("../../dist/src/model/protocol");
const { readingOf } = require("../../dist/src/parametric/reading");
const { CORNERS, INPUTS } = require("../languages/program/corners");
const { define, everyWay, numbers, seeds } = require("../languages/program/support");
const { openCode } = require("./open-code");
const { endsOf } = require("./protocol-runs");

const SIZES = [1, 2, 4, 5, 6];
const spell = (value) => String(value).replace(/^"(.*)"$/, "$1");

/** Runs the body in the thread `actor`, and compares the variables that `shown` names. False if it cannot be read. */
function agrees(declarations, body, actor, shown, sizes = SIZES) {
  const family = define(`${declarations}
    const ps = threads("p", n, (me) => { if (me !== ${actor}) return; ${body} });`);
  let protocol;
  try {
    ({ protocol } = readingOf(family, {}));
  } catch (error) {
    if (error instanceof Outside) return false;
    throw error;
  }
  const declared = new Set(protocol.variables.map(({ name }) => name));
  for (const n of sizes) {
    // What no thread writes is no variable.
    const names = shown(n).filter((name) => declared.has(name) || declared.has(name.replace(/\[\d+\]/g, "[]")));
    const run = new Function(
      "choose",
      "atomic",
      "n",
      `"use strict"; ${declarations}; const me = ${actor}; (() => { ${body} })(); return [${names}];`,
    );
    const expected = new Set();
    everyWay((pick) =>
      expected.add(
        run(
          (...options) => options[pick(options.length)],
          (work) => work(),
          n,
        )
          .map(String)
          .join(),
      ),
    );
    const ends = endsOf(protocol, n);
    if (ends.some(({ isUnsupported }) => isUnsupported)) continue;
    const where = `with n = ${n} and me = ${actor} in\n${body}`;
    assert.deepEqual(new Set(ends.map(({ read }) => names.map(read).map(spell).join())), expected, `${names} ${where}`);
    assert.ok(!ends.some(({ breaks }) => breaks("no errors")), where);
  }
  return true;
}

describe("a program that is read for every n", () => {
  it("ends as JavaScript does, on random code", () => {
    const shown = (n) => {
      const ids = [...Array(n).keys()];
      const each = (i) => [`flag[${i}]`, `level[${i}]`, `nodes[${i}].on`, ...ids.map((k) => `grid[${i}][${k}]`)];
      return ["a", "b", "p", "q", "who", "z", "s", "pair[0]", "pair[1]", ...ids.flatMap(each)];
    };
    const all = seeds(60);
    const read = all.filter((seed) => {
      const { declarations, body } = openCode(numbers(seed));
      return agrees(declarations, body, seed % 2 ? "n - 1" : "0", shown);
    });
    assert.ok(read.length > all.length / 2, `${read.length} of ${all.length} are read`);
  });

  it("means what JavaScript does in its corners, where they are live only at a larger n", () => {
    const read = CORNERS.filter((code) => {
      const body = (call) => `if (n >= 5) { const k = choose(${INPUTS}); input = k; answer = ${call}; }`;
      const declarations = `let input = -9, answer = -9; const work = (k) => { ${code} };`;
      const calls = ["work(k)", "atomic(() => work(k))"];
      return (
        calls.filter((call) => agrees(declarations, body(call), "0", () => ["input", "answer"], [4, 5])).length > 0
      );
    });
    assert.ok(read.length > CORNERS.length * 0.7, `${read.length} of ${CORNERS.length} are read`);
  });

  for (const code of [
    "for (const e of a.entries()) if (e[0] === me) { a[me] = false; x = +e[1]; }",
    "atomic(() => { let ok = true; for (const i of ids) for (const k of ids) if (i < k && !a[k]) ok = false; x = +ok; });",
    "x = +a.some(function (_, i) { return this.v === i; }, { v: 3 });",
    "x = +Array.from(ids, function (i) { return i === this.v; }, { v: 3 }).includes(true);",
    "const others = ids.filter((j) => j !== me && j < 4); for (const j of others) a[j] = false;",
    "x = choose(...ids.filter((j) => j > 2 || j === me)) > 3 ? 1 : 2;",
    "atomic(() => { const copy = [...a]; a.fill(false); x = +copy[me]; });",
    "const [u, v] = atomic(() => [a[0], n > 4]); x = u && v ? 1 : 2;",
    "let ok; ok = a[me]; if (n > 4) ok = null; x = ok ?? 2;",
    "atomic(() => { for (let j = n - 1; j >= 0; j--) if (j < 3) { a[j] = false; break; } });",
    "x = +ids.slice(2).every((j) => j > me);",
  ]) {
    it(`reads ${code}`, () => {
      const declarations = "let x = 0; const ids = [...Array(n).keys()], a = Array(n).fill(true);";
      const shown = (n) => ["x", ...Array.from({ length: n }, (_, i) => `a[${i}]`)];
      assert.ok(agrees(declarations, code, "0", shown) && agrees(declarations, code, "n - 1", shown));
    });
  }
});
