// Contestants that run NuSMV. They are undefined when it is not on PATH.
const { spawnSync } = require("node:child_process");
const { loadSmv } = require("../../dist/src/languages/smv/load");
const { finished } = require("./figures");
const { scratchFile, timeProcess } = require("./measure");

const hasNusmv = !spawnSync("NuSMV", ["-h"]).error;

function readVerdict(stdout) {
  const truth = /^-- invariant .* is (true|false)$/m.exec(stdout)?.[1];
  if (!truth) throw new Error("NuSMV gave no verdict");
  return { verdict: truth === "true" ? "pass" : "fail" };
}

function readCount(stdout) {
  const states = /^reachable states: (\S+)/m.exec(stdout)?.[1];
  if (!states) throw new Error("NuSMV gave no count");
  return { states: Number(states) };
}

const COUNT_SCRIPT = "set on_failure_script_quits\ngo\ncompute_reachable\nprint_reachable_states\nquit\n";
const CHECKING = { flags: () => [], read: readVerdict };
/** Checks no specification. */
const COUNTING = { flags: () => ["-source", scratchFile("reachable.cmd", COUNT_SCRIPT)], read: readCount };

/**
 * Does the task at the best of three settings. Its first run tries each, stopping one that is already
 * slower than the best so far; later runs use the winner. `limit(results)` gives the time limit.
 */
function bestNusmv(file, limit, task = CHECKING) {
  if (!hasNusmv) return undefined;
  // NuSMV orders badly whatever an order file leaves out, so it lists every variable, as declared.
  const names = ["_process_selector_", ...loadSmv(file).variables.map(({ name }) => name)];
  const order = scratchFile("selector-first.ord", `${names.join("\n")}\n`);
  let candidates = Object.entries({ "-mono, order": ["-mono", "-i", order], "-dynamic": ["-dynamic"], defaults: [] });
  return async (results) => {
    const tried = [];
    let best;
    for (const [setting, flags] of candidates) {
      const timeout = finished(best) ? best.seconds : limit(results);
      const run = {
        setting,
        ...(await timeProcess(["NuSMV", ...flags, ...task.flags(), file], { timeout, read: task.read })),
      };
      tried.push(run);
      if (finished(run) || !best || (run.status === "failed" && !finished(best))) best = run;
    }
    candidates = candidates.filter(([setting]) => setting === best.setting);
    return { ...best, tried };
  };
}

/** Counts the reachable states on NuSMV's defaults. */
function nusmvStates(file, { timeout }) {
  if (!hasNusmv) return undefined;
  return () => timeProcess(["NuSMV", ...COUNTING.flags(), file], { timeout, read: COUNTING.read });
}

module.exports = { bestNusmv, COUNTING, hasNusmv, nusmvStates };
