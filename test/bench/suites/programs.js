// What it costs to write an algorithm as a program: each beside a builder model with the same states.
const path = require("node:path");
const { atMost, finished, ratio, ratioCell, timeCell, whole } = require("../figures");
const { alternate } = require("../measure");
const { tmmcCheck } = require("../tmmc");

const MOST_RATIO = 3;
const twin = (name) => path.join(__dirname, "..", "twins", `${name}.js`);

const PAIRS = [
  { name: "semaphore", program: twin("semaphore-program"), builder: "mux-sem", n: 1000, engine: "tmmcir" },
  { name: "semaphore", program: twin("semaphore-program"), builder: "mux-sem", n: 1000, engine: "auto" },
  { name: "burns", program: "burns", builder: twin("burns"), n: 8, engine: "auto" },
  { name: "fast-mutex", program: "fast-mutex", builder: twin("fast-mutex"), n: 5, engine: "auto" },
  { name: "mcs", program: "mcs", builder: twin("mcs"), n: 5, engine: "auto" },
];

module.exports = async function programs({ settings, wanted, row, target, note, problem }) {
  for (const { name: algorithm, program, builder, n: size, engine } of PAIRS) {
    const n = settings.small ? 3 : size;
    const name = `${algorithm} ${whole(n)} ${engine}`;
    if (!wanted(name)) continue;
    const check = (model) => tmmcCheck([model, "-n", n, "--engine", engine], settings);
    const results = await alternate(name, { program: check(program), builder: check(builder) }, settings);
    for (const [form, run] of Object.entries(results)) {
      if (finished(run) && run.answer.verdict !== "pass") problem(`${name} is ${run.answer.verdict} as a ${form}`);
    }
    const slowdown = ratio(results.program, results.builder);
    row(name, results, {
      Model: `${algorithm} ${whole(n)}`,
      Engine: `\`${engine}\``,
      "Program, s": timeCell(results.program),
      "Builder, s": timeCell(results.builder),
      Ratio: ratioCell(slowdown),
    });
    const goal = `${algorithm} ${whole(n)} as a program, under \`${engine}\`, within ${MOST_RATIO} times the builder's time`;
    target(goal, `× ${ratioCell(slowdown)}`, atMost(slowdown, MOST_RATIO));
  }
  note("Times are of the whole command, so a program's include compiling it and proving `no errors`.");
};
