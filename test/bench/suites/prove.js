// Proofs for every N: Cubicle's examples beside Cubicle, and programs.
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { atMost, exactly, finished, outcome, rounded, timeCell, whole } = require("../figures");
const { alternate, median, scratchFile, timeProcess } = require("../measure");
const { COMMAND } = require("../tmmc");

const FOLDER = path.join(__dirname, "../../../../shared/cubicle");
const PROGRAMS = path.join(__dirname, "../../parametric/programs.js");
const SECONDS = { each: 10, median: 1 };
const ATOMIC = {
  semaphore: "semaphore",
  testAndSet: "test-and-set lock",
  readersWriters: "readers and writers with flags",
  szymanski: "Szymanski, atomic tests",
  atomicBurns: "Burns, atomic tests",
};
const SCANNING = { burns: "Burns, each read a step", "fast-mutex": "fast mutex, each read a step" };

const hasCubicle = spawnSync("cubicle", ["-version"]).error === undefined;

function tmmcProve(source, { timeout }) {
  const read = (text) => {
    const { results } = JSON.parse(text);
    return results.find(({ verdict }) => verdict !== "pass") ?? results[0];
  };
  return () => timeProcess([...COMMAND, "prove", source, "--json"], { timeout, read });
}

function cubicle(file, { timeout }) {
  // Without a limit on the depth, its exploration of two FLASH nodes takes most of its time.
  const flags = ["-quiet", "-nocolor", "-brab", "2", ...(file.includes("flash") ? ["-forward-depth", "6"] : [])];
  const read = (text) => ({ verdict: /UNSAFE/.test(text) ? "fail" : /SAFE/.test(text) ? "pass" : "unknown" });
  return () => timeProcess(["cubicle", ...flags, file], { timeout, read });
}

module.exports = async function prove({ settings, wanted, row, target, note, problem }) {
  const measure = async (name, System, source, peer) => {
    const runs = await alternate(name, { tmmc: tmmcProve(source, settings), cubicle: peer }, settings);
    row(name, runs, {
      System,
      Verdict: runs.tmmc.answer?.verdict,
      Clauses: whole(runs.tmmc.answer?.invariant?.clauses.length),
      Seconds: timeCell(runs.tmmc),
      "Cubicle's seconds": runs.cubicle ? timeCell(runs.cubicle) : "",
    });
    return runs.tmmc;
  };
  const chosen = (entries) => entries.filter(([name]) => wanted(name)).slice(0, settings.small ? 1 : undefined);

  const answers = path.join(FOLDER, "expected.json");
  if (!fs.existsSync(answers)) note("Cubicle's examples are not in ../shared/cubicle.");
  if (!hasCubicle) note("Cubicle is not on PATH.");
  const expected = fs.existsSync(answers) ? JSON.parse(fs.readFileSync(answers, "utf8")) : {};
  const times = [];
  for (const [name, { verdict, stretch }] of chosen(Object.entries(expected))) {
    const file = path.join(FOLDER, name);
    const run = await measure(name, `\`${name}\``, file, hasCubicle && cubicle(file, settings));
    const agrees = finished(run) && run.answer.verdict === verdict;
    if (finished(run) && !agrees) problem(`${name} is ${run.answer.verdict}, not ${verdict}`);
    if (!stretch) times.push(agrees ? run.seconds : Number.MAX_VALUE);
  }
  if (times.length > 0) {
    for (const [which, seconds] of Object.entries({ each: Math.max(...times), median: median(times) })) {
      const goal = `Cubicle's verdict on ${times.length} files, ${which} within ${SECONDS[which]} s`;
      target(goal, `${rounded(seconds)} s`, atMost(exactly(seconds), SECONDS[which]));
    }
  }

  const verdicts = [];
  for (const [name, title] of chosen(Object.entries(ATOMIC))) {
    const file = scratchFile(`${name}.js`, `module.exports = require(${JSON.stringify(PROGRAMS)}).proved.${name};`);
    verdicts.push((await measure(name, title, file)).answer?.verdict);
  }
  const passes = verdicts.filter((verdict) => verdict === "pass").length;
  if (verdicts.length > 0) {
    target(
      "The programs with atomic tests are proved",
      `${passes} of ${verdicts.length}`,
      outcome(passes === verdicts.length),
    );
  }
  for (const [name, title] of chosen(Object.entries(SCANNING))) await measure(name, title, name);
};
