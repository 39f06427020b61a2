// Random code about n, ids and arrays of n elements, some of which is live only at a larger n.

const DECLARATIONS = `
let a = 0, b = 2, p = false, q = true, who = -1, z = null, s = "red";
const ids = Array.from({ length: n }, (_, i) => i), flag = ids.map((i) => i % 2 === 1), level = Array(n).fill(1);
const nodes = Array.from({ length: n }, (_, i) => ({ id: i, on: i === 1 || i > 3, flip() { return (this.on = !this.on); } }));
const grid = Array.from({ length: n }, (_, i) => ids.map((k) => k < i)), pair = [1, 2];
level[0] = 0;
for (let i = 2; i < n; i++) if (i !== 3) level[i] = 2;
const bump = (by = 1) => (b = (b + by) % 3);`;

function openCode(below) {
  const one = (...options) => options[below(options.length)];
  const oneOf = (...makers) => one(...makers)();
  let names = 0;
  let bound = [];
  let exits = [];

  /** Makes code in which another name is an id. */
  function over(make, jumps) {
    const [name, before] = [`j${names++}`, [bound, exits]];
    [bound, exits] = [[...bound, name, name], jumps ?? exits];
    const code = make(name);
    [bound, exits] = before;
    return code;
  }
  const id = () => one("me", "0", "n - 1", "(me + 1) % n", ...bound, ...bound);
  const fact = () =>
    oneOf(
      () => one("p", "q", "!p", `n ${one(">=", "<", "===")} ${3 + below(3)}`, "z === null", 's === "red"'),
      () => one(`flag[${id()}]`, `!flag[${id()}]`, `nodes[${id()}].on`, `grid[${id()}][${id()}]`),
      () => `level[${id()}] ${one("===", "<", ">")} ${below(3)}`,
      () => `${id()} ${one("<", "===", "!==", ">=")} ${one(id(), "who", "3", `nodes[${id()}].id`)}`,
    );
  const list = () =>
    oneOf(
      () => one("ids", "ids", "[...ids]", "[...Array(n).keys()]", "ids.slice(me)", "ids.slice(0, me + 1)"),
      () => one("ids.filter((k) => k !== me)", "ids.filter((k) => k > 0 && k !== me)", "nodes.map(({ id }) => id)"),
    );

  function bool(depth) {
    if (depth <= 0) return fact();
    const d = depth - 1;
    return oneOf(
      fact,
      () => `(${bool(d)} ${one("&&", "||", "===")} (${bool(d)}))`.replace(/^\((.*) === \(/, "(($1) === ("),
      () => over((j) => `${list()}.${one("some", "every")}((${j}) => ${bool(d)})`),
      () => over((j) => `flag.${one("some", "every")}((f, ${j}) => f ${one("&&", "||")} ${bool(d)})`),
      () =>
        one(`level.includes(${below(3)})`, `grid[${id()}].includes(true)`, "nodes.some(({ on }) => on)", "flag.at(-1)"),
      () =>
        `atomic(() => ${over((j) => `ids.filter((${j}) => ${bool(d)})`)}.length ${one("<", "===", ">")} ${one("1", "2", "n")})`,
      () => `atomic(() => level.filter((l) => l > 0).map((l) => l - 1).includes(${below(2)}))`,
      () => `flag.reduce((x, y) => x ${one("&&", "||")} y, ${one("p", "q")})`,
    );
  }

  const write = (d) =>
    oneOf(
      () => `${one("p", "q", `flag[${id()}]`, `nodes[${id()}].on`, `grid[${id()}][${id()}]`)} = ${bool(d)};`,
      () => `${one("a", `level[${id()}]`, `pair[+p]`)} = ${one("0", "1", "2", "b", "pair[+q]")};`,
      () => one(`who = ${id()};`, `z = ${bool(0)} ? null : ${id()};`, `s = ${bool(0)} ? "red" : "green";`),
      () => one("bump();", `nodes[${id()}].flip();`, `{ const node = nodes[${id()}]; node.on = !node.on; }`),
      () =>
        one(
          `who = flag.indexOf(true);`,
          over((j) => `who = level.findIndex((_, ${j}) => ${bool(0)});`),
        ),
      () => one(`z = ${over((j) => `ids.find((${j}) => ${bool(0)})`)} ?? null;`, `flag.fill(${bool(0)});`),
      () => (exits.length > 0 ? `if (${bool(0)}) ${one(...exits)};` : `[p, q] = [q, ${bool(0)}];`),
    );

  function statement(depth) {
    if (depth <= 0) return write(1);
    const d = depth - 1;
    const loop = (head) => over((j) => `${head(j)} ${block(d)}`, ["break", "continue"]);
    return oneOf(
      () => write(2),
      () => `if (${bool(1)}) ${block(d)}${below(2) ? ` else ${block(d)}` : ""}`,
      () => `if (n >= ${4 + below(2)}) ${block(d)}`,
      () => loop((j) => `for (let ${j} = ${one("0", "me + 1", "1")}; ${j} < ${one("n", "me", "n && p")}; ${j}++)`),
      () => loop((j) => `for (let ${j} = n - 1; ${j} ${one(">= 0", "> me", "> 0")}; ${j}--)`),
      () =>
        loop((j) =>
          one(
            `for (const ${j} of ${list()})`,
            `for (const [${j}] of flag.entries())`,
            `for (const ${j} of level.keys())`,
          ),
        ),
      () => over((j) => `nodes.forEach((_, ${j}) => ${block(d)});`, ["return"]),
      () => {
        const before = exits;
        exits = ["return"];
        const body = block(d);
        exits = before;
        return `atomic(() => ${body});`;
      },
      () =>
        `atomic(() => { let c = 0; ${over((j) => `for (const ${j} of ids) if (${bool(0)}) c++;`)} p = c ${one(">", "===")} 1; });`,
      () =>
        `atomic(() => { ${over((j) => `for (let ${j} = 0; ${j} < n; ${j}++) if (${bool(0)}) ${write(0)}`, ["break"])} });`,
    );
  }

  const block = (depth) => `{ ${Array.from({ length: 1 + below(2) }, () => statement(depth)).join("\n")} }`;
  return { declarations: DECLARATIONS, body: Array.from({ length: 1 + below(2) }, () => statement(2)).join("\n") };
}

module.exports = { openCode };
