// Makes a clone ready to run: installs the dependencies and builds, each only if it is out of date.
const { spawnSync } = require("node:child_process");
const { createHash } = require("node:crypto");
const fs = require("node:fs");
const path = require("node:path");

const SOURCES = ["src", "kernel", "scripts", "tsconfig.json", "package.json", "package-lock.json"];
const STAMP = path.join("dist", ".sources");

function read(file) {
  return fs.existsSync(file) ? fs.readFileSync(file, "utf8") : undefined;
}

/** Whether every package of the lock file is in place, by npm's own record of what it installed. */
function isInstalled() {
  const wanted = JSON.parse(read("package-lock.json")).packages;
  const installed = JSON.parse(read(path.join("node_modules", ".package-lock.json")) ?? "{}").packages ?? {};
  return Object.entries(wanted).every(
    ([folder, { version, optional }]) =>
      folder === "" || optional || (installed[folder]?.version === version && fs.existsSync(folder)),
  );
}

function hashSources() {
  const hash = createHash("sha256");
  const add = (name) => {
    if (!fs.statSync(name).isDirectory()) return hash.update(`${name}\0`).update(fs.readFileSync(name));
    // Editors' lock files start with a dot, and may be links to nothing.
    for (const entry of fs.readdirSync(name).sort()) if (!entry.startsWith(".")) add(path.join(name, entry));
  };
  SOURCES.forEach(add);
  return hash.digest("hex");
}

function npm(command) {
  console.error(`Setting up: npm ${command}`);
  // Standard output belongs to the script that we run before.
  const { status } = spawnSync(`npm ${command}`, { shell: true, stdio: ["ignore", process.stderr, process.stderr] });
  if (status !== 0) process.exit(status ?? 1);
}

if (Number(process.versions.node.split(".")[0]) < 20) {
  console.error(`tmmc needs Node.js 20 or later; this is ${process.version}.`);
  process.exit(1);
}
process.chdir(path.join(__dirname, ".."));
const sources = hashSources();
const installed = isInstalled();
if (!installed || read(STAMP) !== sources) {
  fs.rmSync(STAMP, { force: true });
  // Installing builds too, through the `prepare` script.
  npm(installed ? "run build" : "ci --include=dev --no-audit --no-fund");
  fs.writeFileSync(STAMP, sources);
}
