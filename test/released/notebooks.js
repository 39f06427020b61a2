// Runs `tmmc run --check` on the notebooks of each release, taken from git's history.
const { execFileSync, spawnSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

const ROOT = path.join(__dirname, "../..");

/** `npm run test:notebooks` checks those. */
function isCurrent(file) {
  const current = path.join(ROOT, "notebooks", path.basename(file));
  return fs.existsSync(current) && fs.readFileSync(current).equals(fs.readFileSync(file));
}

for (const release of fs.readdirSync(__dirname).filter((name) => /^[0-9a-f]{7}$/.test(name))) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "tmmc-released-"));
  const archive = execFileSync("git", ["archive", `${release}:notebooks`], { cwd: ROOT, maxBuffer: 2 ** 28 });
  execFileSync("tar", ["-x", "-C", folder], { input: archive });
  const notebooks = fs.readdirSync(folder).flatMap((name) => (name.endsWith(".ipynb") ? path.join(folder, name) : []));
  const changed = notebooks.filter((file) => !isCurrent(file));
  console.log(`${release}: ${changed.length} of ${notebooks.length} notebooks differ from today's`);
  const check = [path.join(ROOT, "scripts/check-notebooks.js"), ...changed];
  if (changed.length > 0 && spawnSync(process.execPath, check, { stdio: "inherit" }).status !== 0) process.exitCode = 1;
  fs.rmSync(folder, { recursive: true });
}
