// `npm run bench`. docs/performance.md describes the method.
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { Argument, Command, InvalidArgumentError } = require("commander");
const { toMarkdown, writeDocs } = require("./report");

const SUITES = fs.readdirSync(path.join(__dirname, "suites")).map((file) => path.basename(file, ".js"));
const RESULTS = path.join(__dirname, "../../out/bench");
const VERSION = 1;

function positive(text) {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("It must be a positive number.");
  return Number(text);
}

/** Runs a suite, which reports through the functions it is handed. */
async function runSuite(suite, settings) {
  const results = {
    format: "tmmc-benchmark",
    version: VERSION,
    suite,
    date: new Date().toISOString(),
    machine: { processor: os.cpus()[0].model.trim(), cores: os.availableParallelism(), node: process.versions.node },
    settings,
    rows: [],
    targets: [],
    notes: [],
    problems: [],
  };
  const note = (text) => results.notes.push(text);
  function problem(text) {
    note(`**Problem:** ${text}`);
    results.problems.push(text);
  }
  await require(`./suites/${suite}`)({
    settings,
    wanted: (name) => new RegExp(settings.filter ?? "").test(name),
    row(name, measurements, cells) {
      results.rows.push({ name, measurements, cells });
      for (const [tool, run] of Object.entries(measurements))
        if (run.problem) problem(`${name}, ${tool}: ${run.problem}`);
    },
    target: (Target, Measured, Outcome) => results.targets.push({ Target, Measured, Outcome }),
    note,
    problem,
  });
  return results;
}

function savedResults(file) {
  if (!fs.existsSync(file)) return undefined;
  const results = JSON.parse(fs.readFileSync(file, "utf8"));
  if (results.version !== VERSION) throw new Error(`${file} has version ${results.version}, not ${VERSION}`);
  return results;
}

async function main(suites, { saved, writeDocs: intoDocs, ...settings }, program) {
  const partial = settings.small || settings.filter !== undefined;
  if (intoDocs && partial)
    program.error("--write-docs needs whole suites at full size: leave out --small and --filter");
  fs.mkdirSync(RESULTS, { recursive: true });
  for (const suite of suites.length > 0 ? suites : SUITES) {
    const file = path.join(RESULTS, `${suite}${partial ? ".partial" : ""}.json`);
    const results = saved ? savedResults(file) : await runSuite(suite, { ...settings });
    if (!results) continue;
    if (!saved) fs.writeFileSync(file, `${JSON.stringify(results, null, 2)}\n`);
    const markdown = await toMarkdown(results);
    console.log(`## ${suite}\n\n${markdown}`);
    if (intoDocs && results.rows.length > 0) await writeDocs(results);
    if (results.problems.length > 0) process.exitCode = 1;
  }
}

new Command("npm run bench --")
  .description(
    "Times tmmc beside its peers. Exits 1 if a run fails or two tools disagree; a missed target is only reported.",
  )
  .addArgument(new Argument("[suites...]", "which suites to run; all when none is named").choices(SUITES))
  .option("--filter <regexp>", "run only the rows whose names match")
  .option("--repetitions <count>", "runs of each tool on each row", positive, 3)
  .option("--patience <seconds>", "stop repeating once a tool has spent this long on a row", positive, 8)
  .option("--timeout <seconds>", "the time limit of one run", positive, 60)
  .option("--full", "give NuSMV and every hard file the whole time limit")
  .option("--small", "tiny sizes, to try out the benchmark itself")
  .option("--saved", "report the last results in out/bench instead of running")
  .option("--write-docs", "put the tables into docs/performance.md")
  .action(main)
  .parseAsync();
