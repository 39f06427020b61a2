// Every row of the paper's tables that one of our engines answers, with the paper's own algorithm: no symmetry, no probe.
const { PAPER_AUTHORS, PAPER_MACHINE, PAPER_TIME_LIMIT, paperRows } = require("../../../dist/src/view/published");
const { finished, memoryCell, outcome, timeCell, whole } = require("../figures");
const { alternate } = require("../measure");
const { tmmcCheck } = require("../tmmc");

const SEMAPHORES = ["mux-sem", "mux-sem-last", "mux-sem-count"];

const refinementCell = (run) => (run?.refinements === undefined ? "" : `${run.refinements}, ${run.predicates}`);

module.exports = async function paper({ settings, wanted, row, target, note, problem }) {
  const done = [];
  for (const published of paperRows) {
    const { family, method, engine } = published;
    const n = settings.small ? 3 : published.n;
    const name = `${family} ${n} ${method}`;
    if (!engine || !wanted(name) || done.some((earlier) => earlier.name === name)) continue;
    const contestants = {
      tmmc: tmmcCheck([family, "-n", n, "--engine", engine, "--no-symmetry", "--no-probe"], settings),
    };
    // There are many rows, and their targets are not about time.
    const { tmmc } = await alternate(name, contestants, { ...settings, patience: settings.patience / 4 });
    const expected = engine === "tmmc" && !published.conclusive ? "unknown" : "pass";
    if (finished(tmmc) && tmmc.answer.verdict !== expected)
      problem(`${name} is ${tmmc.answer.verdict}, not ${expected}`);
    done.push({ ...published, name, tmmc });
    const cells = {
      Model: `${family} ${n}${published.sameModel ? "" : " †"}`,
      Method: method,
      Verdict: tmmc.answer?.verdict,
      Seconds: timeCell(tmmc),
      "Paper's seconds": published.seconds ?? `more than ${whole(PAPER_TIME_LIMIT)}`,
      "Peak nodes": whole(tmmc.answer?.peakNodes),
      "Paper's nodes": whole(published.peakNodes),
      "Refinements, predicates": refinementCell(tmmc.answer),
      "Paper's": refinementCell(published),
      MB: memoryCell(tmmc),
    };
    row(name, { tmmc }, cells);
  }

  function every(text, select, test) {
    const rows = done.filter(select);
    const misses = rows.filter((r) => !finished(r.tmmc) || !test(r)).map((r) => r.name);
    const measured = `${rows.length - misses.length} of ${rows.length}${misses.length ? `; not ${misses.join(", ")}` : ""}`;
    if (rows.length > 0) target(text, measured, outcome(misses.length === 0));
  }
  const within = `finishes within ${settings.timeout} s with the default order`;
  every(`Every TMMC, TMMCIR and AFR row ${within}`, (r) => r.engine !== "split", Boolean);
  every(`Every SPLIT row ${within}`, (r) => r.engine === "split", Boolean);
  every(
    "On each semaphore row `tmmcir` peaks at fewer nodes than the paper's TMMCIR",
    (r) => r.engine === "tmmcir" && SEMAPHORES.includes(r.family),
    (r) => r.tmmc.answer.peakNodes < r.peakNodes,
  );
  note(
    `The paper's figures are ${PAPER_AUTHORS}'s, from a ${PAPER_MACHINE}. †: our model, as the paper does not give its own in full.`,
  );
};
