const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { check, countStates } = require("../../../dist/src/engines/check");
const { validateModel } = require("../../../dist/src/model/validate");
const { parseSmv } = require("../../../dist/src/languages/smv");
const { explore } = require("../../support/explicit");

/** A model from the body of `main`, which further modules may follow. */
const read = (body) => validateModel(parseSmv(`MODULE main\n${body}`));

/** By explicit enumeration: the reachable states, and each invariant's shortest counterexample or "pass". */
function answers(model) {
  const { states, shortest } = explore(model);
  return { states, verdicts: shortest.map((steps) => steps ?? "pass") };
}

/** The same, by breadth-first search on BDDs, which copes better with many inputs. */
function symbolicAnswers(model) {
  const verdicts = check(model, { engine: "afr" }).map(({ verdict, trace }) => (trace ? trace.length - 1 : verdict));
  return { states: Number(countStates(model, { engine: "afr" })), verdicts };
}

/** True, false, or the value of a COMPUTE, for each specification. */
function verdictsOf(model) {
  return check(model, { engine: "afr" }).map(({ verdict, value }) => value ?? { pass: true, fail: false }[verdict]);
}

/** The same, as NuSMV prints them. */
function verdictsOfNuSmv(path) {
  const { stdout, stderr, status } = spawnSync("NuSMV", ["-dcx", path], { encoding: "utf8", timeout: 60000 });
  if (status !== 0) throw new Error(stderr);
  const values = { true: true, false: false, infinity: "infinity", undefined: "undefined" };
  return [...stdout.matchAll(/^-- .* is (\w+)$/gm)].map(([, word]) => values[word] ?? Number(word));
}

/** Answers in a form that ignores the order of the invariants. */
const sorted = ({ states, verdicts }) => ({ states, verdicts: verdicts.map(String).sort() });

/** A folder that is removed after the enclosing suite. It returns a function that puts a file there. */
function scratchFiles() {
  let folder;
  before(() => (folder = fs.mkdtempSync(path.join(os.tmpdir(), "tmmc-smv-"))));
  after(() => folder && fs.rmSync(folder, { recursive: true }));
  return (name, content) => {
    if (content !== undefined) fs.writeFileSync(path.join(folder, name), content);
    return path.join(folder, name);
  };
}

/** Skips the enclosing suite unless NuSMV is installed. It returns a function that asks NuSMV for its answers. */
function needsNuSmv() {
  before(function () {
    if (!spawnSync("NuSMV", ["-h"]).error) return;
    console.log("    NuSMV is not on PATH: skipped");
    this.skip();
  });
  const file = scratchFiles();
  return (text, { flags = [], commands = [] } = {}) => {
    // NuSMV gives up on a trace if it cannot evaluate some DEFINE in it.
    const script = [
      "unset traces_show_defines",
      "set on_failure_script_quits",
      "go",
      "print_reachable_states",
      "check_invar",
      ...commands,
      "quit",
    ];
    const args = [...flags, "-source", file("commands", `${script.join("\n")}\n`), file("model.smv", text)];
    const { stdout, stderr } = spawnSync("NuSMV", args, { encoding: "utf8", input: "", timeout: 60000 });
    const states = /reachable states: (\S+)/.exec(stdout)?.[1];
    if (states === undefined || /aborting/.test(stderr)) return { error: stderr };
    const verdicts = stdout
      .split("-- invariant ")
      .slice(1)
      .map((report) => (report.includes(" is true") ? "pass" : report.split("-> State:").length - 2));
    return { states: Number(states), verdicts };
  };
}

module.exports = { answers, needsNuSmv, read, scratchFiles, sorted, symbolicAnswers, verdictsOf, verdictsOfNuSmv };
