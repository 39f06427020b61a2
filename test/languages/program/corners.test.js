// Odd corners of JavaScript, against its own run of the same text.
const assert = require("node:assert/strict");
const { compile, reachable } = require("./support");

const INPUTS = [-3, 0, 1, 2];

const CORNERS = [
  "const fs = []; for (let i = 0; i < 3; i++) fs.push(() => i * k); return fs[0]() + fs[2]();",
  "let t = 0; for (let i = 0; i < k; i++) { const f = () => i++; t += f(); } return t;",
  "let x = k; const f = (y) => { x++; return y; }; return f(x) * 10 + x;",
  "let x = k; const f = (y) => () => y; const g = f(x); x = 7; return g();",
  "let x = k; return x + (x = 5) + x++ + x;",
  "let i = k & 1; const a = [0, 0, 0]; a[i++] = i; a[i] += i--; return a[0] + 3 * a[1] + 9 * a[2] + i;",
  "const f = (a, b = a + 1, ...c) => a * b + c.length; return f(k) + f(k, undefined, 1) + f(k, null);",
  "return g(k); function g(x) { return x > 0 ? h(x) : 0; } function h(x) { { let x = 9; x++; } return x; }",
  "let t = 0; for (let i = 0; i < 4; i++) { switch (i - k) { default: t++; case 1: continue; case 2: break; } t += 10; } return t;",
  "let t = 0; a: b: for (let i = 0; i < 3; i++) { do { if (i === k) continue a; if (i > k + 1) break b; } while (false); t++; } return t;",
  "const r = { a: 1, b: 2 }; const key = k > 0 ? 'a' : 'b'; r[key] += 5; return r.a * 10 + r.b;",
  "const r = { 0: 'x', 1: 'y' }; return r[k] ?? 'none';",
  "const a = [1, 2], b = a, c = [...a]; b[k & 1] = 9; return a[0] + c[1] + (a === b) + (a === c);",
  "const g = Array(2).fill([0]); g[k & 1][0] = 4; return g[0][0] + g[1][0];",
  "const g = Array.from({ length: 2 }, (_, i) => Array(2).fill(i)); g[k & 1][1] = 4; return g.flat().reduce((x, y) => x + y);",
  "let p = [k, 1]; for (let i = 0; i < k + 1; i++) p = [p[1], p[0] + p[1]]; return p[0];",
  "return (k % 2) + 10 * Math.floor(k / 2) + 100 * Math.trunc(k / -2) + (k >> 1) + (k >>> 30);",
  "let last = null; for (let i = 0; i <= k; i++) { const v = last ? last.v : 1; last = { v: v * 2 + i }; } return last?.v;",
  "let best = null, t = 0; for (let i = 0; i < 3; i++) { if (i === k) best = [i, t]; t += best ? best[0] + 1 : 0; } return t;",
  "let cur = { v: 0 }; for (let i = 0; i <= k; i++) { if (i !== 1) cur = { v: cur.v + 2 }; cur.v++; } return cur.v;",
  "let t = 0; for (let i = 0; i <= k; i++) { const a = []; a.push(i); a.push(t); t += a[0] + a[1] + a.length; } return t;",
  "let t = 0; for (let i = 0; i <= k; i++) { let u; if (i === 1) u = 5; t += u ?? 1; } return t;",
  "let t = 0; for (let i = 0; i <= k; i++) t += [1, 2, 3].filter((e) => e > i).filter((e) => e !== t).length; return t;",
  "const make = () => { let c = 0; return () => ++c; }; let t = 0; for (let i = 0; i <= k; i++) { const f = make(); f(); t += f(); } return t;",
  "let a = 40 + k, b = 12; while (b) [a, b] = [b, a % b]; return a;",
  "let t = 1; for (let i = 0; i < 30 + k; i++) if (i % 3 === 0) t += i; return t;",
  "const m = [[1, 2], [3, 4]]; [m[0], m[k & 1]] = [m[k & 1], m[0]]; m[0][1]++; return m[0][1] * 10 + m[1][1];",
  "return k >>> 0;",
  "return 1 << k;",
  "return (k && 'yes') || null;",
  "return (k > 0) + (k < 2) - (k > 0 ^ k > 1) * null;",
  "let u; if (k) u = k; return u === undefined ? typeof u : u == true;",
  "return k ? 'true' : true;",
  "const o = { v: k, twice() { return this.v * 2; }, add(d) { this.v += d; return this; } }; return o.add(1).twice();",
  "const { a: [x, y = 4], ...rest } = { a: [k], b: 1, c: 2 }; return x + y + rest.c + Object.values(rest).length;",
  "const a = [1, 2, 3]; let t = 0; for (const [i, e] of a.entries()) { if (i === k) a[2] = 9; t += e; } return t;",
  "const a = [3, 1, 2]; return a.filter((e) => e > k).map((e, i) => e * i).reduce((x, y) => x + y, 0);",
  "const a = [3, 1, 2]; return (a.find((e) => e < k) ?? 7) + a.at(k) + a.concat([k], 5).slice(-2)[0];",
  "let c = 0; [1, 2, 3].some((e) => (c++, e > k)); return c;",
  "let a = k, b = 1; [a, b] = [b, a]; ({ a, b = 3 } = { a: b }); return a * 10 + b;",
  "let x = k; x <<= 2; x |= 1; x %= 5; x **= 2; x >>= 1; return x;",
  "const a = [k]; const f = (b) => { b = [5]; b[0]++; }; f(a); return a[0];",
  "let n = 0; while (n++ < k) if (n === 2) break; else continue; return n;",
];

const spell = (value) => (value === "true" || value === "undefined" ? `"${value}"` : String(value));

describe("JavaScript's corners", () => {
  for (const code of CORNERS) {
    it(code, () => {
      const answers = INPUTS.map((k) => new Function("k", code)(k));
      const model = compile(`const input = choose(${INPUTS}); let stepwise = 99, atOnce = 99;
        const work = (k) => { ${code} };
        const atTop = [${INPUTS}].map(work);
        const t = thread("t", () => { stepwise = work(input); atomic(() => { atOnce = work(input); }); });
        invariant("agree", () => !t.done || [work(input), atTop[[${INPUTS}].indexOf(input)], atOnce].every((x) => x === stepwise));`);
      const ends = reachable(model).filter((read) => read("t.done"));
      assert.ok(ends.every((read) => read("agree") && read("no errors")));
      assert.deepEqual(
        ends.map((read) => `${read("input")}: ${read("stepwise")}`).sort(),
        INPUTS.map((k, at) => `${k}: ${spell(answers[at])}`).sort(),
      );
    });
  }
});
