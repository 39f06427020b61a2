// Bugs a few steps from the start, with far more states behind them than any engine can explore.
const { atMost, exactly, finished, timeCell } = require("../figures");
const { alternate } = require("../measure");
const { tmmcCheck } = require("../tmmc");

const SECONDS = 2;
const BUGS = [
  { family: "treiber", n: 3, engine: "tmmcir", isTarget: true },
  { family: "treiber", n: 3, engine: "auto" },
  { family: "mux-sem-last", n: 300, engine: "auto", isTarget: true },
];

module.exports = async function bugs({ settings, wanted, row, target, problem }) {
  for (const { family, n: size, engine, isTarget } of BUGS) {
    const n = settings.small ? 2 : size;
    const name = `${family} ${n} ${engine}`;
    if (!wanted(name)) continue;
    const contestants = { tmmc: tmmcCheck([family, "-n", n, "--faulty", "--engine", engine], settings) };
    const { tmmc } = await alternate(name, contestants, settings);
    if (finished(tmmc) && tmmc.answer.verdict !== "fail") problem(`faulty ${name} is ${tmmc.answer.verdict}, not fail`);
    const cells = {
      Model: `faulty ${family} ${n}`,
      Engine: `\`${engine}\``,
      Seconds: timeCell(tmmc),
      "Found by": tmmc.answer?.answeredBy ?? engine,
      Steps: tmmc.answer?.trace && tmmc.answer.trace.length - 1,
    };
    row(name, { tmmc }, cells);
    if (!isTarget) continue;
    const outcome = finished(tmmc) ? atMost(exactly(tmmc.seconds), SECONDS) : "missed";
    target(`Faulty ${family} ${n} under \`${engine}\` within ${SECONDS} s`, timeCell(tmmc), outcome);
  }
};
