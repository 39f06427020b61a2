// BEEM's concurrent instances, beside SPIN and NuSMV on our exports. One run each.
const fs = require("node:fs");
const path = require("node:path");
const { loadDve, toSmv } = require("../../../dist/src");
const { hasSpin } = require("../../languages/promela/spin");
const { atLeast, finished, geometricMean, ratio, ratioCell, timeCell, whole } = require("../figures");
const { alternate, scratchFile } = require("../measure");
const { sameCount } = require("../models");
const { bestNusmv, COUNTING, hasNusmv } = require("../nusmv");
const { buildVerifier } = require("../spin");
const { tmmcCheck, tmmcStates } = require("../tmmc");

const FOLDER = path.join(__dirname, "../../../../shared/beem");
const [SHORT, LONG] = [{ timeout: 10 }, { timeout: 120 }];
const ONCE = { repetitions: 1, patience: 1 };
const NOT_TRIED = { status: "not tried" };

/** By family, and then from the fewest states up. */
function instances() {
  const expectations = JSON.parse(fs.readFileSync(path.join(FOLDER, "expected.json"), "utf8"));
  const all = Object.entries(expectations).map(([name, { states, ...expected }]) => {
    const [family] = name.split(".");
    return {
      ...expected,
      name,
      family,
      states,
      size: Number(states ?? 1e30),
      file: path.join(FOLDER, family, `${name}.dve`),
    };
  });
  return all.filter(({ concurrent }) => concurrent).sort((a, b) => a.family.localeCompare(b.family) || a.size - b.size);
}

async function runSpin({ name, file, size }) {
  const { generate, compile, search } = await buildVerifier(loadDve(file), size, LONG);
  if (!search) return { spinSearch: compile, spin: compile };
  const { spinSearch } = await alternate(name, { spinSearch: () => search(SHORT) }, ONCE);
  return { spinSearch, spin: { ...spinSearch, seconds: generate.seconds + compile.seconds + spinSearch.seconds } };
}

function runNusmv({ name, file }) {
  const exported = scratchFile("model.smv", toSmv(loadDve(file)));
  return alternate(name, { nusmv: bestNusmv(exported, () => SHORT.timeout, COUNTING) }, ONCE);
}

async function runOurs({ name, file, states, mutex }, { full }) {
  const checking = (engine) => mutex && tmmcCheck([file, "--invariant", mutex.invariant, "--engine", engine], SHORT);
  const runs = await alternate(
    name,
    { count: tmmcStates([file], SHORT), auto: checking("auto"), tmmcir: checking("tmmcir") },
    ONCE,
  );
  const needsLonger = full && states !== null && !finished(runs.count);
  return { ...runs, ...(needsLonger && (await alternate(name, { longCount: tmmcStates([file], LONG) }, ONCE))) };
}

function disagreements({ states, mutex }, { count, longCount, auto, tmmcir, nusmv }) {
  const counted = [count, longCount].find(finished)?.answer.states;
  return [
    counted && states !== null && counted !== states && `tmmc counts ${counted} states, and BEEM ${states}`,
    counted &&
      finished(nusmv) &&
      !sameCount(counted, nusmv.answer.states) &&
      `NuSMV counts ${nusmv.answer.states} states`,
    ...[auto, tmmcir].map(
      (run) => finished(run) && run.answer.verdict !== mutex.verdict && `tmmc says ${run.answer.verdict}`,
    ),
  ].filter(Boolean);
}

function reportTargets(results, { full }, { target, note }) {
  const done = (key, among = results) => among.filter((runs) => finished(runs[key])).length;
  const count = (title, value, total, goal) =>
    target(title, `${value} of ${total}`, atLeast({ low: value, high: value }, goal));
  const withMutex = results.filter(({ auto }) => auto).length;
  count("48 counted in 10 s each", done("count"), results.length, 48);
  const known = results.filter(({ isKnown }) => isKnown);
  if (full) count("Every known count in 120 s", done("count", known) + done("longCount"), known.length, known.length);
  count("Every `mutex` by `auto` in 10 s", done("auto"), withMutex, withMutex);
  count("24 `mutex` by `tmmcir` in 10 s", done("tmmcir"), withMutex, 24);
  note(
    `In 10 s tmmc counts ${done("count")} of ${results.length}. Of ${withMutex} invariants, \`auto\` decides ${done("auto")} and \`tmmcir\` ${done("tmmcir")}.`,
  );
  const ratios = results.filter(({ spin }) => finished(spin)).map(({ spin, count }) => ratio(spin, count));
  if (ratios.length > 0) {
    const worst = ratios.reduce((a, b) => (b.low < a.low ? b : a));
    target("SPIN / tmmc where SPIN finishes: at least 1", ratioCell(worst), atLeast(worst, 1));
    target("Its geometric mean: at least 5", ratioCell(geometricMean(ratios)), atLeast(geometricMean(ratios), 5));
  }
  for (const [tool, key] of [
    ["SPIN", "spin"],
    ["NuSMV", "nusmv"],
  ]) {
    const both = results.filter((runs) => finished(runs[key]) && finished(runs.count));
    const mean = (of) => ratioCell(geometricMean(both.map((runs) => ratio(runs[of], runs.count))));
    if (both.length === 0) continue;
    const alone = key === "spin" ? `, and ${mean("spinSearch")} times for its search alone` : "";
    note(
      `${tool} finishes ${done(key)}. Where both finish it takes ${mean(key)} times as long${alone} (geometric mean).`,
    );
  }
}

module.exports = async function beem(report) {
  const { settings, wanted, row, note, problem } = report;
  // What is recorded under the table.
  Object.assign(settings, SHORT, ONCE);
  if (!fs.existsSync(FOLDER)) return note("BEEM's files are absent.");
  const peers = [
    { key: "spin", title: "SPIN", isThere: hasSpin(), run: runSpin },
    { key: "nusmv", title: "NuSMV", isThere: hasNusmv, run: runNusmv },
  ];
  for (const { title, isThere } of peers) if (!isThere) note(`${title} is absent.`);
  const givenUp = new Set();
  const results = [];
  for (const instance of instances().filter(({ name, size }) => wanted(name) && (!settings.small || size < 2000))) {
    const { name, family, states } = instance;
    const runs = await runOurs(instance, settings);
    for (const { key, run } of peers.filter(({ isThere }) => isThere)) {
      Object.assign(runs, givenUp.has(key + family) ? { [key]: NOT_TRIED } : await run(instance));
      if (runs[key].status === "timeout") givenUp.add(key + family);
    }
    for (const disagreement of disagreements(instance, runs)) problem(`${name}: ${disagreement}`);
    results.push({ ...runs, isKnown: states !== null });
    const count = runs.longCount ?? runs.count;
    row(name, runs, {
      Instance: name,
      States: whole(Number(count.answer?.states ?? states) || undefined),
      "`states`, s": timeCell(count),
      "SPIN, s": timeCell(runs.spin),
      "Its search, s": timeCell(runs.spinSearch ?? runs.spin),
      "NuSMV, s": timeCell(runs.nusmv),
      "`mutex`: `auto`, s": runs.auto ? timeCell(runs.auto) : "",
      "`tmmcir`, s": runs.tmmcir ? timeCell(runs.tmmcir) : "",
    });
  }
  reportTargets(results, settings, report);
};
