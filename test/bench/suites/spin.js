// Against SPIN, at sizes of a few million states, which it can still list.
const fs = require("node:fs");
const path = require("node:path");
const { families } = require("../../../dist/src/families");
const { toPromela } = require("../../../dist/src/languages/promela");
const { hasSpin, readVerifier } = require("../../languages/promela/spin");
const { finished, memoryCell, ratio, ratioCell, timeCell, whole } = require("../figures");
const { alternate, scratch, scratchFile, timeProcess } = require("../measure");
const { tmmcCheck, tmmcStates } = require("../tmmc");

const SIZES = { "mux-sem": 16, "mux-sem-last": 15, "mux-sem-count": 6, bakery: 8, dining: 10 };

/** Writes and compiles SPIN's verifier, and gives the two runs. */
async function buildVerifier(model, { timeout }) {
  function read(_, exitCode) {
    if (exitCode !== 0) throw new Error(`exit code ${exitCode}`);
  }
  const verifier = path.join(scratch, "pan");
  fs.rmSync(verifier, { force: true });
  const generate = await timeProcess(["spin", "-a", scratchFile("model.pml", toPromela(model))], { timeout, read });
  // One process leaves nothing for partial-order reduction.
  const flags = ["-O2", "-w", "-DSAFETY", "-DNOREDUCE", "-DNOBOUNDCHECK", "-DNOFAIR", "-DMEMLIM=8192"];
  const compile = await timeProcess(["cc", ...flags, "-o", verifier, "pan.c"], { timeout, read });
  return { generate, compile, verifier: finished(generate) && finished(compile) ? verifier : undefined };
}

module.exports = async function spin({ settings, wanted, row, note, problem }) {
  const isInstalled = hasSpin();
  if (!isInstalled) note("SPIN is absent: it needs `spin` and `cc` on PATH.");
  for (const [family, fullSize] of Object.entries(SIZES)) {
    const n = settings.small ? 3 : fullSize;
    const name = `${family} ${n}`;
    if (!wanted(name)) continue;
    const states = Number((await tmmcStates([family, "-n", n], settings)()).answer?.states);
    if (Number.isNaN(states)) {
      problem(`${name}: tmmc could not count the states, from which SPIN's tables are sized`);
      continue;
    }
    const { verifier, ...building } = isInstalled ? await buildVerifier(families[family](n), settings) : {};
    // A hash table and a search stack that are large enough from the start.
    const sizing = [`-w${Math.max(16, Math.ceil(Math.log2(states)))}`, `-m${states + 10}`];
    const contestants = {
      tmmc: tmmcCheck([family, "-n", n], settings),
      spin: verifier && (() => timeProcess([verifier, "-n", ...sizing], { ...settings, read: readVerifier })),
    };
    const { tmmc, spin } = await alternate(name, contestants, settings);
    if (finished(tmmc) && finished(spin) && tmmc.answer.verdict !== spin.answer.verdict) {
      problem(`${name}: SPIN says ${spin.answer.verdict} and tmmc ${tmmc.answer.verdict}`);
    }
    const cells = {
      Model: name,
      States: whole(states),
      "SPIN stored": whole(spin?.answer?.states),
      "Generate, s": timeCell(building.generate),
      "Compile, s": timeCell(building.compile),
      "SPIN search, s": timeCell(spin),
      "`auto`, s": timeCell(tmmc),
      "Search / `auto`": ratioCell(ratio(spin, tmmc)),
      "SPIN, MB": memoryCell(spin),
      "`auto`, MB": memoryCell(tmmc),
    };
    row(name, { tmmc, ...building, ...(spin && { spin }) }, cells);
  }
};
