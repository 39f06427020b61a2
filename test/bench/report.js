// A suite's results as Markdown, on the terminal and in docs/performance.md.
const fs = require("node:fs");
const path = require("node:path");
const prettier = require("prettier");

const DOCS = path.join(__dirname, "../../docs/performance.md");

function table(rows) {
  if (rows.length === 0) return "";
  const columns = Object.keys(rows[0]);
  const line = (cells) => `| ${cells.map((cell) => String(cell ?? "").replaceAll("|", "\\|")).join(" | ")} |`;
  return [columns, columns.map(() => "---"), ...rows.map((row) => columns.map((c) => row[c]))].map(line).join("\n");
}

function toMarkdown({ suite, date, machine, settings, rows, targets, notes }) {
  const conditions =
    `\`npm run bench -- ${suite}${settings.full ? " --full" : ""}\` on ${date.slice(0, 10)}: ${machine.processor}, ${machine.cores} cores, ` +
    `Node ${machine.node}, repetitions: ${settings.repetitions}, time limit: ${settings.timeout} s.`;
  const parts = [table(rows.map((row) => row.cells)), table(targets), ...notes, conditions];
  return prettier.format(parts.join("\n\n"), { parser: "markdown" });
}

/** Replaces what stands between a suite's markers. */
function withSection(page, suite, markdown) {
  const [open, close] = [`<!-- bench:${suite} -->`, `<!-- /bench:${suite} -->`];
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 || end < start) throw new Error(`docs/performance.md lacks the markers ${open} and ${close}`);
  return `${page.slice(0, start)}${open}\n\n${markdown}\n${page.slice(end)}`;
}

/** The page has only some suites, and of their targets those that are not met. */
async function writeDocs(results) {
  const page = fs.readFileSync(DOCS, "utf8");
  if (!page.includes(`<!-- bench:${results.suite} -->`)) return;
  const targets = results.targets.filter(({ Outcome }) => Outcome !== "met");
  fs.writeFileSync(DOCS, withSection(page, results.suite, await toMarkdown({ ...results, targets })));
}

module.exports = { toMarkdown, withSection, writeDocs };
