const { spawn } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");

const ROOT = path.join(__dirname, "../..");

/** A folder that is removed after the enclosing `describe`. */
function scratchFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "tmmc-test-"));
  after(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Copies the built package into `folder`, where a test may alter it. */
function copyPackage(folder) {
  for (const part of ["bin", "dist", "package.json"]) {
    const filter = (file) => !file.endsWith(".d.ts");
    fs.cpSync(path.join(ROOT, part), path.join(folder, part), { recursive: true, filter });
  }
  fs.symlinkSync(path.join(ROOT, "node_modules"), path.join(folder, "node_modules"), "junction");
}

/** Starts a program. `stdout` and `stderr` grow as it prints, and `ended` gives them with the exit code. */
function launch(command, args, options = {}) {
  const child = spawn(command, args, {
    stdio: ["ignore", "pipe", "pipe"],
    timeout: 100_000,
    killSignal: "SIGKILL",
    ...options,
  });
  const run = { child, stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"])
    child[stream].setEncoding("utf8").on("data", (text) => (run[stream] += text));
  run.ended = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (code) => resolve({ code, stdout: run.stdout, stderr: run.stderr }));
  });
  return run;
}

function launchTmmc(args, { root = ROOT, ...options } = {}) {
  return launch(process.execPath, [path.join(root, "bin/tmmc.js"), ...args], options);
}

async function until(condition, what) {
  for (let tries = 0; tries < 1500; tries++) {
    if (await condition()) return;
    await sleep(20);
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

/** A sweep that does each run once, unless it is told otherwise. */
function sweepOnce(family, options) {
  return require("../../dist/src/experiment").sweep(family, { repetitions: 1, ...options });
}

function linesOf(file) {
  return fs.existsSync(file) ? fs.readFileSync(file, "utf8").split("\n").filter(Boolean) : [];
}

module.exports = { ROOT, copyPackage, launch, launchTmmc, linesOf, scratchFolder, sweepOnce, until };
