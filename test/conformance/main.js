// Compares tmmc with the answers that a folder of public models records in its expected.json.
const fs = require("node:fs");
const path = require("node:path");
const { isDeepStrictEqual } = require("node:util");
const { Command } = require("commander");
const beemCases = require("./beem");
const smvCases = require("./smv");

function casesIn(folder, settings) {
  const expectations = JSON.parse(fs.readFileSync(path.join(folder, "expected.json"), "utf8"));
  const isSmv = Object.keys(expectations).every((name) => name.endsWith(".smv"));
  return (isSmv ? smvCases : beemCases)(folder, expectations, settings);
}

/** What differs from the expected answers; all of one case's checks share the time limit. */
async function differences({ check }, seconds) {
  const found = [];
  const compare = (what, actual, wanted) => {
    if (!isDeepStrictEqual(actual, wanted))
      found.push(`${what}: ${JSON.stringify(actual)}, expected ${JSON.stringify(wanted)}`);
  };
  try {
    await check({ signal: AbortSignal.timeout(seconds * 1000), compare });
  } catch (error) {
    found.push(error.name === "TimeoutError" ? `no answer in ${seconds} s` : error.message);
  }
  return found;
}

async function main(folders, settings) {
  const only = new RegExp(settings.only);
  const cases = folders.flatMap((folder) => casesIn(folder, settings)).filter(({ name }) => only.test(name));
  let failed = 0;
  for (const each of cases) {
    const start = performance.now();
    const found = await differences(each, settings.timeout);
    const seconds = ((performance.now() - start) / 1000).toFixed(2);
    console.log(`${found.length > 0 ? "FAIL" : "ok  "} ${seconds.padStart(6)} s  ${each.name}`);
    for (const difference of found) console.log(`       ${difference}`);
    if (found.length > 0) failed++;
  }
  console.log(`${cases.length - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 || cases.length === 0 ? 1 : 0;
}

new Command("npm run conformance --")
  .argument("<folders...>", "each holds expected.json and the SMV or DVE files that it names")
  .option("--only <regexp>", "just the cases whose names match", "")
  .option("--hard", "in place of the others: SMV files under hard/, and DVE files of two million states or more", false)
  .option("--timeout <seconds>", "the time limit for each case", Number, 60)
  .action(main)
  .parseAsync()
  .catch((error) => {
    console.error(error.message);
    process.exitCode = 2;
  });
