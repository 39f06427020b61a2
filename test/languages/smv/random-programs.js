// Small random SMV programs, written as a person might: few parentheses, processes, TRANS, INVAR, unassigned variables.
const { Random } = require("../../support/random-expressions");

const TYPES = { boolean: "boolean", integer: "-1..1", symbol: "{red, green, 7}" };

class Writer {
  /** `names` lists what may be read, by type. */
  constructor(random, names) {
    Object.assign(this, { random, names });
  }

  /** Operators in a row, so that precedence decides. */
  chain(depth, operand, signs) {
    const operands = this.random.several(1, depth > 0 ? 3 : 1, () => operand(depth - 1));
    return operands.reduce((text, next) => `${text} ${this.random.pick(signs)} ${next}`);
  }

  boolean(depth) {
    return this.chain(depth, (below) => this.test(below), ["&", "|", "|", "->", "<->", "xor", "xnor"]);
  }

  test(depth) {
    const { random, names } = this;
    const forms = [
      () => `${random.pick(["", "!"])}${random.pick(names.boolean)}`,
      () => `${this.integer(depth)} ${random.pick(["=", "!=", "<", "<=", ">", ">="])} ${this.integer(depth - 1)}`,
      () => `${random.pick(names.symbol)} ${random.pick(["=", "!="])} ${random.pick(["red", "green", "7"])}`,
      () => `${this.integer(depth - 1)} in ${this.integers(depth - 1)}`,
      () => `!(${this.boolean(depth)})`,
      () => `(${this.test(depth - 1)} ? ${this.boolean(depth - 1)} : ${this.boolean(depth - 1)})`,
      () => `bool(${this.integer(depth - 1)})`,
      () => `(${this.integers(depth - 1)}) in ${this.integers(depth - 1)}`,
    ];
    return random.pick(depth > 0 ? forms : forms.slice(0, 3))();
  }

  integer(depth) {
    return this.chain(depth, (below) => this.factor(below), ["+", "-", "*", "/ 2 +", "mod 3 -", "/ -2 *", "mod -2 +"]);
  }

  factor(depth) {
    const { random, names } = this;
    const forms = [
      () => `${random.pick(["", "", "-"])}${random.pick(names.integer)}`,
      () => String(random.int(-2, 3)),
      () => `table[${random.pick(names.integer)} + 1]`,
      () => `${random.pick(["min", "max"])}(${this.integer(depth - 1)}, ${this.integer(depth - 1)})`,
      () => `abs(${this.integer(depth)})`,
      () => `toint(${this.test(depth - 1)})`,
      () => `count(${this.test(depth - 1)}, ${this.test(depth - 1)})`,
    ];
    return random.pick(depth > 0 ? forms : forms.slice(0, 3))();
  }

  integers(depth) {
    return this.random.pick(["-1..0", `{${this.integer(depth)}, 1}`, `${this.integer(depth)} union 0..1`]);
  }

  /** A value or a set that stays inside the type. */
  value(type, depth) {
    const { random, names } = this;
    if (depth > 0 && random.chance(0.5)) {
      return `case ${this.boolean(1)} : ${this.value(type, depth - 1)}; TRUE : ${this.value(type, depth - 1)}; esac`;
    }
    if (type === "boolean") return random.pick([this.boolean(depth), "{TRUE, FALSE}", "TRUE", "FALSE"]);
    if (type === "integer") return random.pick([`(${this.integer(depth)}) mod 2`, "{-1, 1}", "0..1", "0"]);
    return random.pick([random.pick(names.symbol), "{red, 7}", "green"]);
  }
}

function randomProgram(seed) {
  const random = new Random(seed);
  const interleaved = random.chance(0.65);
  const types = Object.keys(TYPES);
  const own = random.pick(types);
  const plus = (names, type, ...more) => ({ ...names, [type]: [...names[type], ...more] });
  const globals = { boolean: ["b"], integer: ["n"], symbol: ["s"] };
  const maybe = (chance, text) => (random.chance(chance) ? [text] : []);
  const trans = (names, hasRunning, held) => {
    const both = Object.fromEntries(
      types.map((type) => [type, names[type].flatMap((name) => [name, `next(${name})`])]),
    );
    const writer = new Writer(random, hasRunning ? plus(both, "boolean", "running") : both);
    const move = (still) =>
      `${new Writer(random, names).test(0)} & ${still.map((name) => `next(${name}) = ${name}`).join(" & ")}`;
    return [
      ...maybe(0.25, `TRANS ${writer.boolean(1)} | ${writer.test(1)}`),
      ...maybe(hasRunning ? 0.3 : 0, `TRANS !running -> next(${held[0]}) = ${held[0]}`),
      ...maybe(0.25, `TRANS ${random.several(2, 3, () => move(random.shuffled(held).slice(0, 2))).join(" | ")}`),
    ];
  };

  const inPart = plus(globals, own, "v");
  const part = new Writer(random, inPart);
  const isAlways = random.chance(0.25);
  const shared = random.pick(types);
  const sharesIt = interleaved && random.chance(0.7);
  const partLines = [
    `MODULE part(b, n, s, table) VAR v : ${TYPES[own]}; ASSIGN`,
    ...(isAlways ? [`v := ${new Writer(random, globals).value(own, 1)};`] : []),
    ...maybe(isAlways ? 0 : 0.8, `init(v) := ${new Writer(random, globals).value(own, 0)};`),
    ...maybe(isAlways ? 0 : 0.75, `next(v) := ${part.value(own, 2)};`),
    ...(sharesIt ? [`next(${globals[shared]}) := ${part.value(shared, 2)};`] : []),
    `DEFINE fine := ${part.boolean(1)};`,
    ...trans(inPart, interleaved, ["v"]),
    ...maybe(0.15, `INVAR ${part.test(1)} | ${part.test(1)}`),
    ...maybe(0.3, "INVARSPEC fine"),
  ];

  const all = plus(globals, own, "p.v", "q.v");
  const main = new Writer(random, all);
  const stepping = new Writer(random, plus(all, "boolean", "i"));
  const first = { boolean: "FALSE", integer: "0", symbol: "red" };
  const kind = interleaved ? "process " : "";
  return [
    "MODULE main",
    `VAR ${types.map((type) => `${globals[type]} : ${TYPES[type]};`).join(" ")}`,
    `p : ${kind}part(b, n, s, table); q : ${kind}part(b, n, s, table);`,
    "IVAR i : boolean; DEFINE table := [2, n, -1]; ASSIGN",
    ...types.flatMap((type) => maybe(0.85, `init(${globals[type]}) := ${first[type]};`)),
    ...types.flatMap((type) => maybe(0.7, `next(${globals[type]}) := ${stepping.value(type, 2)};`)),
    ...trans(all, interleaved, ["b", "n", "s"]),
    ...maybe(0.15, `INIT ${main.test(1)} | ${main.test(1)}`),
    ...random.several(2, 3, () => `INVARSPEC ${main.boolean(2)}`),
    ...partLines,
  ].join("\n");
}

module.exports = { randomProgram };
