// Temporal properties: starvation in MUX-SEM, NuSMV's own examples, and BEEM's property processes.
const fs = require("node:fs");
const path = require("node:path");
const { atLeast, atMost, finished, geometricMean, ratio, ratioCell, timeCell } = require("../figures");
const { alternate, scratchFile, timeProcess } = require("../measure");
const { publicFiles } = require("../models");
const { hasNusmv } = require("../nusmv");
const { COMMAND } = require("../tmmc");

const BEEM = path.join(__dirname, "../../../../shared/beem");
const NOTICEABLE_SECONDS = 0.5;
const BEEM_TARGET = { states: 2_000_000, seconds: 20 };
/** Smaller instances take no time worth a row; the conformance run checks them. */
const BEEM_LEAST_STATES = 1_000_000;

/** Both tools read this text. A process that waits for the semaphore can always run, and then changes nothing. */
function fairMuxSem(n, logic) {
  const names = Array.from({ length: n }, (_, at) => `p${at + 1}`);
  const [keyword, always, eventually] = logic === "LTL" ? ["LTLSPEC", "G", "F"] : ["SPEC", "AG", "AF"];
  const leadsTo = (entering) =>
    `${keyword} ${always} (p1.l = 1 -> ${eventually} (${entering.map((p) => `${p}.l = 2`).join(" | ")}))`;
  const text = `MODULE proc(x)
VAR l : 0..3;
ASSIGN
  init(l) := 0;
  next(l) := case l = 0 : 1; l = 1 & x : 2; l = 2 : 3; l = 3 : 0; TRUE : l; esac;
  next(x) := case l = 1 & x : FALSE; l = 3 : TRUE; TRUE : x; esac;
FAIRNESS running
MODULE main
VAR x : boolean; ${names.map((p) => `${p} : process proc(x);`).join(" ")}
ASSIGN init(x) := TRUE;
${leadsTo(names)}
${leadsTo(["p1"])}
`;
  return scratchFile(`mux-sem-${n}-${logic}.smv`, text);
}

/** The answer of either tool is how many specifications are true and how many false. */
const tally = (words, yes, no) => [yes, no].map((wanted) => words.filter((word) => word === wanted).length).join("/");

function tmmc(file, { timeout }, ...flags) {
  const read = (text) => {
    const verdicts = JSON.parse(text).results.flatMap(({ kind, verdict }) => (kind === "compute" ? [] : verdict));
    return tally(verdicts, "pass", "fail");
  };
  return () => timeProcess([...COMMAND, "check", file, ...flags, "--json"], { timeout, read });
}

function nusmv(file, timeout, ...flags) {
  const read = (text) => tally(text.match(/(?<= is )(true|false)$/gm) ?? [], "true", "false");
  return timeProcess(["NuSMV", ...flags, file], { timeout, read });
}

/** Tries both logics at each setting, and stops a run that is already slower than the best so far. */
async function bestOfNusmv(n, { timeout }) {
  const names = ["_process_selector_", "x", ...Array.from({ length: n }, (_, at) => `p${at + 1}.l`)];
  const order = scratchFile("selector-first.ord", `${names.join("\n")}\n`);
  const settings = {
    "-mono, order": ["-mono", "-i", order],
    order: ["-i", order],
    "-dynamic": ["-dynamic"],
    defaults: [],
  };
  let best;
  for (const [setting, flags] of Object.entries(settings)) {
    for (const logic of ["CTL", "LTL"]) {
      const run = await nusmv(fairMuxSem(n, logic), finished(best) ? best.seconds : timeout / 4, ...flags);
      if (finished(run) || !best) best = { ...run, setting: `${logic}, ${setting}` };
    }
  }
  return best;
}

module.exports = async function liveness({ settings, wanted, row, target, note, problem }) {
  async function measure(name, contestants, expected, options = settings) {
    const results = await alternate(name, contestants, options);
    for (const [tool, result] of Object.entries(results)) {
      const right = expected ?? results.nusmv?.answer ?? result.answer;
      if (finished(result) && result.answer !== right)
        problem(`${name}: ${tool} finds ${result.answer} true/false, not ${right}`);
    }
    row(name, results, {
      Model: name,
      "tmmc, s": timeCell(results.tmmc),
      "`tmmcir`, s": results.tmmcir ? timeCell(results.tmmcir) : "",
      "NuSMV, s": results.nusmv ? timeCell(results.nusmv) : "",
      "Its setting": finished(results.nusmv) ? (results.nusmv.setting ?? "defaults") : "",
    });
    return results;
  }
  const once = { ...settings, repetitions: 1 };
  if (!hasNusmv) note("NuSMV is absent: it is not on PATH.");
  note("Each MUX-SEM row has both properties, in LTL for tmmc. Both tools print their counterexamples.");

  for (const n of settings.small ? [4] : [50, 200, 1000]) {
    const name = `mux-sem ${n}, every process fair`;
    if (!wanted(name)) continue;
    const file = fairMuxSem(n, "LTL");
    const peer = hasNusmv && n <= 50 ? await bestOfNusmv(n, settings) : undefined;
    const contestants = {
      tmmc: tmmc(file, settings),
      tmmcir: n <= 200 ? tmmc(file, settings, "--engine", "tmmcir") : undefined,
      nusmv: peer && (() => peer),
    };
    const results = await measure(name, contestants, "1/1");
    const speedUp = peer && ratio(results.nusmv, results.tmmc);
    if (peer) target(`${name}: 20 times as fast as NuSMV's best`, ratioCell(speedUp), atLeast(speedUp, 20));
    else
      target(
        `${name}: within 60 s`,
        timeCell(results.tmmc),
        finished(results.tmmc) && results.tmmc.seconds <= 60 ? "met" : "missed",
      );
  }

  const ratios = [];
  const examples = hasNusmv ? publicFiles("nusmv").filter(({ name }) => wanted(name) && hasAnswers(name)) : [];
  for (const { name, file } of examples.slice(0, settings.small ? 2 : undefined)) {
    const first = await nusmv(file, settings.timeout);
    if (first.seconds <= NOTICEABLE_SECONDS && !settings.small) continue;
    const peer = (soFar) => (soFar.nusmv ? nusmv(file, settings.timeout) : first);
    const results = await measure(name, { nusmv: peer, tmmc: tmmc(file, settings) });
    ratios.push(ratio(results.tmmc, results.nusmv));
  }
  if (ratios.length > 0) {
    const mean = geometricMean(ratios);
    target("NuSMV's examples with their specifications: geometric mean no slower", ratioCell(mean), atMost(mean, 1));
  }

  const runs = [];
  for (const { name, file, verdict } of beemProperties(settings.small).filter(({ name }) => wanted(name))) {
    const contestant = tmmc(file, { timeout: BEEM_TARGET.seconds });
    runs.push((await measure(name, { tmmc: contestant }, verdict === "pass" ? "1/0" : "0/1", once)).tmmc);
  }
  if (runs.length > 0) {
    const done = runs.filter(finished).length;
    target(
      "BEEM, one to two million states: each property within 20 s",
      `${done} of ${runs.length}`,
      done === runs.length ? "met" : "missed",
    );
  }
};

function readJson(file) {
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, "utf8")) : {};
}

/** The index leaves out files with PSL, and those that NuSMV does not finish. */
function hasAnswers(name) {
  return `nusmv/${name}` in readJson(path.join(BEEM, "../smv/specifications.json"));
}

function beemProperties(small) {
  const [least, most] = small ? [1, 100] : [BEEM_LEAST_STATES, BEEM_TARGET.states];
  return Object.entries(readJson(path.join(BEEM, "expected.json")))
    .filter(([, { states }]) => Number(states) >= least && Number(states) < most)
    .flatMap(([instance, { properties = {} }]) =>
      Object.entries(properties).map(([property, verdict]) => ({
        name: `${instance}.${property}`,
        file: path.join(BEEM, instance.split(".")[0], `${instance}.${property}.dve`),
        verdict,
      })),
    );
}
