// Random code that always ends and never goes wrong, to be run both by JavaScript and as a program.

const DECLARATIONS = `
let a = choose(-3, 0, 2), b = choose(1, 5), c = 1, p = choose(true, false), q = false;
let s = "red", z = null;
const v = [1, 2, 3], grid = [[0, 1], [2, 3]], nodes = [{ x: 1, next: null }, { x: 2, next: null }];
let w = nodes[0], row = grid[1];
const bump = (by = 1) => (c = (c + by) % 5);
function pickOf(x, y) { if (x > y) return x - y; for (const e of v) if (e === y) return 0; return y; }
function put(into, at, value) { into[at] = value % 6; return into; }
const counter = (() => { let count = 0; return { next() { return (count = (count + 1) % 4); } }; })();`;

const RESULTS = "a, b, c, p, q, s, z, ...v, ...grid[0], ...grid[1], nodes[0].x, nodes[1].x, w === nodes[0], row[0]";

function randomCode(below) {
  const one = (...options) => options[below(options.length)];
  const oneOf = (...makers) => one(...makers)();
  let names = 0;
  let counters = [];
  let exits = [];

  const index = (size, d) =>
    oneOf(
      () => `${below(size)}`,
      () => `Math.abs(${int(d)}) % ${size}`,
      () => `+${bool(d)}`,
    );
  const place = (d) =>
    oneOf(
      () => one("a", "b", "c", "w.x"),
      () => one("a", "b", "c"),
      () => `v[${index(3, d)}]`,
      () => `grid[${index(2, d)}][${index(2, d)}]`,
      () => `row[${index(2, d)}]`,
      () => `nodes[${index(2, d)}].x`,
    );

  function int(depth) {
    if (depth <= 0) return one("a", "b", "c", "w.x", "v[1]", `${below(5)}`, `(-${1 + below(3)})`, ...counters);
    const d = depth - 1;
    return oneOf(
      () => int(0),
      () => place(d),
      () => `(${int(d)} ${one("+", "-", "*", "+", "-", "&", "|", "^")} ${int(d)})`,
      () => `(${int(d)} ${one("+", "-")} ${one(bool, int)(d)})`,
      () => `((${int(d)} ${one("<<", ">>", ">>>")} (${int(d)} & 3)) % 9)`,
      () => `(${int(d)} % (${int(d)} || 3))`,
      () => `Math.${one("floor", "trunc", "ceil")}(${int(d)} / (${int(d)} || -2))`,
      () => one(`((${int(d)} / 2) | 0)`, `(${int(0)} ** 2)`, `(2 ** (${int(d)} & 3))`),
      () => `Math.${one("min", "max")}(${int(d)}, ${one(int(d), "...v")})`,
      () => `(${one("Math.abs", "Math.sign", "-", "~", "+")}(${int(d)}))`,
      () => `(${any(d)} ? ${int(d)} : ${int(d)})`,
      () => `(${int(d)} ${one("||", "&&")} ${int(d)})`,
      () => one(`(z ?? ${int(d)})`, `(z + 1)`, `(w.next?.x ?? ${int(d)})`),
      () => `(${place(d)} = ${int(d)} % 7)`,
      () =>
        `(${one(`${place(d)}++`, `--${place(d)}`, `${place(d)} ${one("+=", "-=", "||=", "&&=", "^=")} ${int(d)} % 3`)})`,
      () => one(`bump()`, `bump(${int(d)})`, `pickOf(${int(d)}, ${int(d)})`, `counter.next()`),
      () => `put(${one("v", "row")}, ${index(2, d)}, ${int(d)})[${index(2, d)}]`,
      () =>
        `v.filter((e, i) => e + i > ${int(d)})${one(".length", ".reduce((t, e) => t + e, 0)", ".filter((e) => e % 2).length")}`,
      () =>
        one(
          `v.indexOf(${int(d)})`,
          `row.findIndex((e) => e > ${int(d)})`,
          `v.map((e) => e * ${int(d)})[${index(3, d)}]`,
        ),
      () => `[${int(d)}, ${int(d)}][${index(2, d)}]`,
      () => `(${any(d)}, ${int(d)})`,
      () => `atomic(() => ${int(d)})`,
    );
  }

  function bool(depth) {
    if (depth <= 0) return one("p", "q", "p", "true", "false");
    const d = depth - 1;
    return oneOf(
      () => bool(0),
      () => `(${int(d)} ${one("<", "<=", ">", ">=", "===", "!==", "==", "!=")} ${int(d)})`,
      () => `(${int(d)} ${one("<", ">=")} ${one("1.5", "-0.5", "n / 4")})`,
      () => `(!${any(d)})`,
      () => `(${bool(d)} ${one("&&", "||", "===", "!==")} ${bool(d)})`,
      () => `(${one(int, bool)(d)} ${one("==", "===")} ${one(bool(d), "z", "null")})`,
      () => `(s ${one("===", "!==")} ${word()})`,
      () => `${one("v", "row")}.${one("every", "some")}((e) => e ${one("<", "!==")} ${int(d)})`,
      () => one(`v.includes(${int(d)})`, `(w.next === ${node(d)})`, `(q = ${bool(d)})`, `(typeof z === "number")`),
    );
  }

  const word = () => one('"red"', '"green"', '""');
  const node = (d) => one(`nodes[${index(2, d)}]`, "(w.next ?? w)", "w");
  const any = (d) =>
    oneOf(
      () => bool(d),
      () => bool(d),
      () => int(d),
      () => one("s", "z", "w.next"),
    );

  function loop(depth, make) {
    const [name, label] = [`i${names}`, `loop${names++}`];
    const before = [counters, exits];
    const isLabelled = below(2) === 0;
    counters = [...counters, name];
    exits = [...exits, "break", "continue", ...(isLabelled ? [`break ${label}`, `continue ${label}`] : [])];
    const body = block(depth);
    [counters, exits] = before;
    return make(name, isLabelled ? `${label}: ` : "", body);
  }

  function statement(depth) {
    const d = depth - 1;
    const simple = [
      () => `${place(1)} = ${int(2)} % 7;`,
      () => `${place(1)} = ${int(2)} % 7;`,
      () => `${one("p", "q")} = ${bool(2)};`,
      () => one(`s = ${any(1)} ? ${word()} : ${word()};`, `z = ${any(1)} ? null : ${int(1)} % 3;`, `z ??= 2;`),
      () => one(`w = ${node(1)};`, `w.next = ${node(1)};`, `w.next = null;`, `row = grid[${index(2, 1)}];`),
      () => `[${place(1)}, ${place(1)}] = [${int(1)} % 7, ${int(1)} % 7];`,
      () =>
        `{ const { x: a, y = ${one("b", "2")} } = ${one("w", "nodes[+p]")}, [, e, ...more] = v; c = (a + y + e + more[0]) % 7; }`,
      () =>
        `{ const copy = [...v], rec = { ...w, y: a }; copy[${index(3, 1)}] = 0; a = (copy[1] + rec.x + rec.y) % 7; }`,
      () =>
        one(
          `row.fill(${int(1)} % 7);`,
          `v.reverse();`,
          `v.forEach((e, i) => { v[(i + 1) % 3] = (e + ${int(0)}) % 7; });`,
        ),
      () =>
        `{ let pair = [a, 1]; for (let m = 0; m < (${int(1)} & 3); m++) pair = [pair[1], pair[0] + m]; b = pair[0] % 7; }`,
      () => (exits.length > 0 ? `if (${any(1)}) ${one(...exits)};` : `${int(2)};`),
    ];
    if (depth <= 0) return oneOf(...simple);
    return oneOf(
      () => oneOf(...simple),
      () => oneOf(...simple),
      () => `if (${any(2)}) ${block(d)}${below(2) ? ` else ${block(d)}` : ""}`,
      () =>
        loop(
          d,
          (i, label, body) =>
            `${label}for (let ${i} = 0; ${i} < ${one("n", "3", "(b & 3) && " + i + " < 3")}; ${i}++) ${body}`,
        ),
      () => loop(d, (i, label, body) => `{ let ${i} = ${int(1)} % 3; ${label}while (${i}-- > 0) ${body} }`),
      () => loop(d, (i, label, body) => `{ let ${i} = 0; ${label}do ${body} while (++${i} !== 2); }`),
      () =>
        loop(
          d,
          (i, label, body) => `${label}for (const ${i} of ${one("row", "[2, a]", "v.filter((e) => e > 1)")}) ${body}`,
        ),
      () => {
        const cases = [`case ${below(3)}:`, `case ${int(1)}:`].toSpliced(below(3), 0, "default:");
        return `switch (${int(1)}) { ${cases.map((head) => `${head} ${block(d)} ${one("break;", "")}`).join(" ")} }`;
      },
      () => {
        const before = exits;
        exits = ["return"];
        const body = block(d);
        exits = before;
        return one(`atomic(() => ${body});`, `((a) => ${body})(${int(1)} % 7);`);
      },
    );
  }

  const block = (depth) => `{ ${Array.from({ length: 1 + below(2) }, () => statement(depth)).join("\n")} }`;

  const body = Array.from({ length: 1 + below(3) }, () => statement(2)).join("\n");
  return { declarations: DECLARATIONS, body, results: RESULTS };
}

module.exports = { randomCode };
