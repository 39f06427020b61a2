// The most processes for which `auto` decides a lock within the time that a user will wait in a cell.
const { atLeast, exactly, finished, memoryCell, timeCell } = require("../figures");
const { alternate } = require("../measure");
const { tmmcCheck } = require("../tmmc");

const SECONDS = 10;
const GOALS = { "fast-mutex": 8, mcs: 7, burns: 12, peterson: 8, ticket: 14 };
/** The search stops this far beyond the goal. */
const BEYOND = 4;

module.exports = async function largest({ settings, wanted, row, target, note, problem }) {
  for (const [family, goal] of Object.entries(GOALS)) {
    if (!wanted(family)) continue;
    async function decide(n) {
      const contestants = { tmmc: tmmcCheck([family, "-n", n], { timeout: SECONDS }) };
      const { tmmc } = await alternate(`${family} ${n}`, contestants, { ...settings, repetitions: 1 });
      if (finished(tmmc) && tmmc.answer.verdict !== "pass") problem(`${family} ${n} is ${tmmc.answer.verdict}`);
      return { n, tmmc };
    }

    const [first, last] = settings.small ? [3, 3] : [goal, goal + BEYOND];
    let best = await decide(first);
    if (!finished(best.tmmc)) {
      while (!finished(best.tmmc) && best.n > 2) best = await decide(best.n - 1);
    } else {
      for (let next; best.n < last && finished((next = await decide(best.n + 1)).tmmc);) best = next;
    }
    const { n, tmmc } = best;
    const size = n === last ? `at least ${n}` : n;
    const cells = { Seconds: timeCell(tmmc), "Answered by": tmmc.answer?.answeredBy, MB: memoryCell(tmmc) };
    row(family, { tmmc }, { Model: family, "Largest N": size, ...cells });
    const outcome = settings.small ? "undecided" : atLeast(exactly(n), goal);
    target(`${family} ${goal} within ${SECONDS} s`, size, outcome);
  }
  note("Each size is run once, as a whole command with all the model's properties.");
};
