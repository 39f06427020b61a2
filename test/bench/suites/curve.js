// Whether the time curve of a sweep at its defaults can be published.
const path = require("node:path");
const { atMost, exactly, finished, outcome, ratioCell, rounded } = require("../figures");
const { alternate, timeProcess } = require("../measure");

const SWEEPS = 3;
const SCRIPT = path.join(__dirname, "../quickstart-sweep.js");

module.exports = async function curve({ settings, wanted, row, target, note, problem }) {
  if (!wanted("quickstart")) return;
  const sizes = settings.small ? [5, 20] : [5, 10, 20, 50, 100];
  const sweep = (options) => () =>
    timeProcess([process.execPath, SCRIPT, JSON.stringify({ sizes, ...options })], {
      timeout: settings.timeout,
      read: JSON.parse,
    });
  const contestants = { defaults: sweep({}), once: sweep({ repetitions: 1 }) };
  const { defaults, once } = await alternate("quickstart", contestants, { repetitions: SWEEPS, patience: Infinity });
  if (!finished(defaults) || !finished(once))
    return problem(`a sweep did not finish: ${defaults.problem ?? once.problem}`);

  const timesOf = ({ runs }, engine) =>
    runs.map(({ answer }) => answer.filter((point) => point.engine === engine).map((point) => point.seconds));
  const disagreement = (sweeps) =>
    Math.max(
      ...sizes.map(
        (_, i) => Math.max(...sweeps.map((times) => times[i])) / Math.min(...sweeps.map((times) => times[i])),
      ),
    );
  const rises = (times) => times.every((time, i) => i === 0 || time > times[i - 1]);
  const lines = ["tmmc", "tmmcir", "afr"].map((engine) => {
    const sweeps = timesOf(defaults, engine);
    row(
      `quickstart ${engine}`,
      {},
      {
        Engine: `\`${engine}\``,
        ...Object.fromEntries(sizes.map((n, i) => [`N = ${n}`, rounded(sweeps[0][i] * 1000)])),
        "Sweeps differ by": rounded(disagreement(sweeps)),
        "With `repetitions: 1`": rounded(disagreement(timesOf(once, engine))),
      },
    );
    return sweeps;
  });
  note(
    `Milliseconds in the first of ${SWEEPS} sweeps, each in a new process, and the largest ratio between them at any size.`,
  );

  const rising = lines.flat().filter(rises).length;
  target(
    "Each of the three lines rises with N",
    `${rising} of ${lines.flat().length}`,
    outcome(rising === lines.flat().length),
  );
  const worst = exactly(Math.max(...lines.map(disagreement)));
  target("Three sweeps agree within 1.5 times at every point", ratioCell(worst), atMost(worst, 1.5));
  const extra = exactly(defaults.seconds - once.seconds);
  target("The repeats add at most 10 s to the quickstart", `${ratioCell(extra)} s`, atMost(extra, 10));
};
