// The files that the peers read. Some come from a folder `shared` beside the repository, when it is there.
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { families } = require("../../dist/src/families");
const { toSmv } = require("../../dist/src/languages/smv/write");
const { scratchFile } = require("./measure");

const SHARED = path.join(__dirname, "../../../shared");
const PRINTER = path.join(SHARED, "paper/to-smv.mjs");
const hasHandWritten = fs.existsSync(PRINTER);

const SMV_FORM = hasHandWritten
  ? "The SMV files are the families' defining texts."
  : "The SMV files come from `toSmv`.";

function familyAsSmv(family, n) {
  const text = hasHandWritten
    ? execFileSync(process.execPath, [PRINTER, family, n], { maxBuffer: Infinity })
    : toSmv(families[family](n));
  return scratchFile(`${family}-${n}.smv`, text);
}

/** The public SMV files of one folder, shortest first, with NuSMV's recorded count of states where it has one. */
function publicFiles(folder) {
  const index = path.join(SHARED, "smv/expected.json");
  if (!fs.existsSync(index)) return [];
  return Object.entries(JSON.parse(fs.readFileSync(index, "utf8")))
    .filter(([name]) => name.startsWith(`${folder}/`))
    .map(([name, { states }]) => ({
      name: name.slice(folder.length + 1),
      file: path.join(SHARED, "smv", name),
      states,
    }))
    .sort((a, b) => fs.statSync(a.file).size - fs.statSync(b.file).size);
}

/** NuSMV prints six digits. */
const sameCount = (exact, printed) => Math.abs(Number(exact) - printed) <= printed * 1e-5;

module.exports = { SMV_FORM, familyAsSmv, publicFiles, sameCount };
