// Against SPIN, at sizes of a few million states, which it can still list.
const { families } = require("../../../dist/src/families");
const { hasSpin } = require("../../languages/promela/spin");
const { finished, memoryCell, ratio, ratioCell, timeCell, whole } = require("../figures");
const { alternate } = require("../measure");
const { buildVerifier } = require("../spin");
const { tmmcCheck, tmmcStates } = require("../tmmc");

const SIZES = { "mux-sem": 16, "mux-sem-last": 15, "mux-sem-count": 6, bakery: 8, dining: 10 };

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
    const { search, ...building } = isInstalled ? await buildVerifier(families[family](n), states, settings) : {};
    const contestants = {
      tmmc: tmmcCheck([family, "-n", n], settings),
      spin: search && (() => search(settings)),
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
