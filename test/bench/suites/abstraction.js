// A lock that also updates wide data, with that data abstracted, against the bare lock.
const { dataLock } = require("../../support/data-lock");
const { atMost, exactly, finished, ratioCell, rounded, timeCell, whole } = require("../figures");
const { alternate, median, scratchFile } = require("../measure");
const { tmmcCheck } = require("../tmmc");

const MOST_TIMES_BARE = 3;
const PLAIN_SECONDS = 15;
const WAYS = {
  "tmmcir --abstract-globals": { flags: ["--engine", "tmmcir", "--abstract-globals"], bare: ["--engine", "tmmcir"] },
  auto: { flags: [], bare: [] },
};
const DATA = { written: "updates the data", read: "also tests it in a guard" };

const fileOf = (n, options) =>
  scratchFile(`${Object.values(options).join("-")}-${n}.json`, JSON.stringify(dataLock(n, options)));
const checking = (result) => (finished(result) ? median(result.runs.map(({ answer }) => answer.seconds)) : undefined);

module.exports = async function abstraction({ settings, wanted, row, target, problem }) {
  const n = settings.small ? 5 : 50;
  const report = (name, Model, how, tmmc, expected, times) => {
    if (finished(tmmc) && tmmc.answer.verdict !== expected)
      problem(`${name} is ${tmmc.answer.verdict}, not ${expected}`);
    const cells = {
      Model,
      Engine: `\`${how}\``,
      Verdict: tmmc.answer?.verdict,
      Seconds: timeCell(tmmc),
      "Of which checking": finished(tmmc) ? rounded(checking(tmmc)) : "",
      "Times the bare lock": times && ratioCell(times),
      "BDD operations": whole(tmmc.answer?.operations),
    };
    row(name, { tmmc }, cells);
  };

  for (const [how, { flags, bare }] of Object.entries(WAYS)) {
    if (!wanted(how)) continue;
    const run = (options, given = flags) => tmmcCheck([fileOf(n, options), ...given], settings);
    const contestants = {
      bare: run({ data: "none" }, bare),
      written: run({ data: "written" }),
      read: run({ data: "read" }),
      bug: run({ data: "read", bug: 4 }),
    };
    const results = await alternate(how, contestants, settings);
    report(`bare ${how}`, `bare lock, ${n} processes`, how.split(" ")[0], results.bare, "pass");
    for (const [data, what] of Object.entries(DATA)) {
      const times = exactly(checking(results[data]) / checking(results.bare));
      report(`${data} ${how}`, what, how, results[data], "pass", times);
      const goal = `\`${how}\` proves the lock that ${what} within ${MOST_TIMES_BARE} times the bare lock's checking`;
      target(goal, ratioCell(times), atMost(times, MOST_TIMES_BARE));
    }
    report(`bug ${how}`, "has a bug that needs one value of the data", how, results.bug, "fail");
  }

  if (!wanted("plain")) return;
  const briefly = {
    ...settings,
    repetitions: 1,
    timeout: Math.min(settings.timeout, settings.small ? 1 : PLAIN_SECONDS),
  };
  const plain = tmmcCheck([fileOf(n, { data: "written" }), "--engine", "tmmcir"], briefly);
  report("plain", DATA.written, "tmmcir", (await alternate("plain", { plain }, briefly)).plain, "pass");
};
