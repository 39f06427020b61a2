// One thread against JavaScript's own run of the same text.
const assert = require("node:assert/strict");
const { randomCode } = require("./random-code");
const { checkTotal, compile, everyWay, numbers, reachable, seeds } = require("./support");

const spell = (values) => values.map((value) => (value === '""' ? "" : String(value))).join();

describe("a program of one thread", () => {
  for (const seed of seeds(24)) {
    it(`ends as JavaScript does, for seed ${seed}`, () => {
      const below = numbers(seed);
      const { declarations, body, results } = randomCode(below);
      const expected = new Set();
      const run = new Function("choose", "atomic", "n", `${declarations}\n${body}\nreturn [${results}];`);
      let size;
      everyWay((pick) => {
        const values = run(
          (...options) => options[pick(options.length)],
          (work) => work(),
          2,
        );
        size = values.length;
        expected.add(spell(values));
      });

      // The variables are the thread's own, or the top's, or shared with a thread that only reads them.
      const [top, own] = seed % 3 === 0 ? ["", declarations] : [declarations, ""];
      const watcher =
        seed % 3 === 2 ? `thread("watcher", () => until(() => t.done && ![${results}].includes(99)));` : "";
      const text = `${top}
        const out = Array(${size}).fill(0);
        const t = thread("t", () => {
          ${own}\n${body}
          atomic(() => [${results}].forEach((value, at) => { out[at] = value; }));
        });
        ${watcher}
        invariant("seen", () => !out.includes(99));`;
      try {
        const model = compile(text);
        const states = reachable(model);
        assert.ok(states.every((read) => read("no errors")));
        const ends = states.filter((read) => read("t.done"));
        const actual = ends.map((read) => spell(Array.from({ length: size }, (_, at) => read(`out[${at}]`))));
        assert.deepEqual(new Set(actual), expected);
        checkTotal(model, below);
      } catch (error) {
        error.message += `\n${body}`;
        throw error;
      }
    });
  }
});
