// NuSMV's examples that it cannot explore quickly itself. One run each.
const { atLeast, finished, memoryCell, timeCell } = require("../figures");
const { alternate } = require("../measure");
const { publicFiles, sameCount } = require("../models");
const { tmmcStates } = require("../tmmc");

const GOAL = 20;
/** The share of the time limit that every file gets at first. */
const FIRST_SHARE = 1 / 10;
/** How many time limits may then be spent on the files that are left. */
const SECOND_CHANCES = 4;

module.exports = async function hard({ settings, wanted, row, target, note, problem }) {
  const all = publicFiles("hard").slice(0, settings.small ? 2 : undefined);
  if (all.length === 0) return note("The example files are absent.");
  const files = all.filter(({ name }) => wanted(name));
  const results = new Map();
  async function explore({ name, file }, timeout) {
    const { tmmc } = await alternate(name, { tmmc: tmmcStates([file], { timeout }) }, { ...settings, repetitions: 1 });
    results.set(name, tmmc);
    return tmmc.seconds;
  }
  const explored = () => [...results.values()].filter(finished).length;
  const isOpen = ({ name }) => results.get(name).status === "timeout" && results.get(name).seconds < settings.timeout;

  for (const file of files) await explore(file, settings.timeout * (settings.full ? 1 : FIRST_SHARE));
  let allowance = SECOND_CHANCES * settings.timeout;
  for (const file of files.filter(isOpen)) {
    if (explored() < GOAL && allowance >= settings.timeout) allowance -= await explore(file, settings.timeout);
  }

  for (const { name, states } of files) {
    const tmmc = results.get(name);
    if (finished(tmmc) && states !== null && !sameCount(tmmc.answer.states, states)) {
      problem(`${name}: NuSMV counted ${states} states and tmmc counts ${tmmc.answer.states}`);
    }
    const count = finished(tmmc) ? Number(tmmc.answer.states).toExponential(5) : "";
    row(name, { tmmc }, { File: name, Seconds: timeCell(tmmc), MB: memoryCell(tmmc), States: count });
  }
  const open = files.filter(isOpen).length;
  const reached = atLeast({ low: explored(), high: explored() + open + all.length - files.length }, GOAL);
  target(`${GOAL} of ${all.length} explored within ${settings.timeout} s each`, explored(), reached);
  if (open > 0) note(`${open} files were not given the whole time limit; \`--full\` does that.`);
};
