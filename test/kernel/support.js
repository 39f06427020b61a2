const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { OutputCollector } = require("../../dist/kernel/runner/outputs");

const ROOT = path.join(__dirname, "..", "..");
const BIN = path.join(ROOT, "bin", "tmmc.js");

const folders = [];
process.on("exit", () => folders.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

/** An empty folder, removed when the tests end. */
function tempFolder() {
  folders.push(fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "tmmc-test-"))));
  return folders.at(-1);
}

const code = (source, metadata = {}, outputs = []) => ({
  cell_type: "code",
  source,
  metadata,
  execution_count: null,
  outputs,
});
const markdown = (source, extra) => ({ cell_type: "markdown", source, metadata: {}, ...extra });
const notebook = (...cells) => ({ cells, metadata: {}, nbformat: 4, nbformat_minor: 4 });

function writeNotebook(folder, name, ...cells) {
  const file = path.join(folder, name);
  fs.writeFileSync(file, JSON.stringify(notebook(...cells)));
  return file;
}

/** Runs a cell; resolves to its reply, its messages, the outputs that would be saved, and those as plain text. */
async function runCell(client, source, onMessage) {
  const collector = new OutputCollector();
  const [messages, outputs] = [[], []];
  const reply = await client.execute(source, (message) => {
    messages.push(message);
    collector.apply(message, outputs);
    onMessage?.(message);
  });
  const text = outputs.map((output) => output.text ?? output.data?.["text/plain"] ?? output.evalue).join("");
  return { reply, messages, outputs, text };
}

/** Starts a program; `finished` resolves to its exit code and all that it printed. */
function start(command, args, options) {
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"], ...options });
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => (printed[name] += text));
  return { child, printed, finished: once(child, "close").then(([status]) => ({ status, ...printed })) };
}

const run = (command, args, options) => start(command, args, options).finished;
const tmmc = (args, options) => run(process.execPath, [BIN, ...args], options);

/** Keeps Jupyter's kernels, settings and secrets inside `folder`. */
function jupyterEnvironment(folder) {
  const names = ["JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"];
  return { ...process.env, ...Object.fromEntries(names.map((name) => [name, path.join(folder, name)])) };
}

/** Runs `tmmc lab` on 127.0.0.1 in a folder, and resolves when it listens. */
async function startLab(cwd) {
  const options = ["--no-browser", "--ip=127.0.0.1", ...(process.getuid?.() === 0 ? ["--allow-root"] : [])];
  const lab = start(process.execPath, [BIN, "lab", ...options], { cwd, env: jupyterEnvironment(cwd) });
  const ended = lab.finished.then(({ stderr }) => Promise.reject(new Error(stderr)));
  ended.catch(() => {});
  let address;
  while (!(address = /(http:\/\/127\.0\.0\.1:\d+)\/\S*(\?token=\w+)\s/.exec(lab.printed.stderr))) {
    await Promise.race([once(lab.child.stderr, "data"), ended]);
  }
  return {
    urlOf: (name) => `${address[1]}/notebooks/${name}${address[2]}`,
    stop: () => lab.child.kill("SIGTERM") && lab.finished,
  };
}

module.exports = {
  BIN,
  ROOT,
  code,
  jupyterEnvironment,
  markdown,
  notebook,
  run,
  runCell,
  start,
  startLab,
  tempFolder,
  tmmc,
  writeNotebook,
};
