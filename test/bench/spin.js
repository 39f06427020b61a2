// Contestants that run SPIN on our Promela export.
const fs = require("node:fs");
const path = require("node:path");
const { toPromela } = require("../../dist/src/languages/promela");
const { readVerifier } = require("../languages/promela/spin");
const { finished } = require("./figures");
const { scratch, scratchFile, timeProcess } = require("./measure");

// One process leaves nothing for partial-order reduction.
const FLAGS = ["-O2", "-w", "-DSAFETY", "-DNOREDUCE", "-DNOBOUNDCHECK", "-DNOFAIR", "-DMEMLIM=16384"];
const MOST_SIZED = 2 ** 25;

function expectSuccess(_, exitCode) {
  if (exitCode !== 0) throw new Error(`exit code ${exitCode}`);
}

/** Writes and compiles SPIN's verifier. Gives those two runs, and a function that runs the search, if they succeeded. */
async function buildVerifier(model, states, { timeout }) {
  const verifier = path.join(scratch, "pan");
  fs.rmSync(verifier, { force: true });
  // Depth-first search can leave the temporaries out of its states.
  const text = toPromela(model).replace(/^int tmp/gm, "hidden $&");
  const generate = await timeProcess(["spin", "-a", scratchFile("model.pml", text)], { timeout, read: expectSuccess });
  const compile = await timeProcess(["cc", ...FLAGS, "-o", verifier, "pan.c"], { timeout, read: expectSuccess });
  // A hash table and a search stack that are large enough from the start.
  const room = Math.min(states, MOST_SIZED);
  const sizing = [`-w${Math.max(16, Math.ceil(Math.log2(room)))}`, `-m${room + 10}`];
  const search = (limits) => timeProcess([verifier, "-n", ...sizing], { ...limits, read: readVerifier });
  return { generate, compile, search: finished(generate) && finished(compile) ? search : undefined };
}

module.exports = { buildVerifier };
