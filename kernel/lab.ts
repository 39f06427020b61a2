import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { InputError } from "../src/support/errors";
import { installKernel } from "./kernelspec";
import { PACKAGE_ROOT } from "./paths";

const FRONT_ENDS = [["jupyter", "lab"], ["jupyter", "notebook"], ["jupyter-lab"], ["jupyter-notebook"]] as const;

const NO_JUPYTER = `no Jupyter was found on PATH. Install one, then run this again:
  pipx install jupyterlab          (or: pip install jupyterlab)
  apt install jupyter-notebook     (Debian, Ubuntu)
  brew install jupyterlab          (macOS)
VS Code's Jupyter extension works too, after "tmmc kernel install".
Without any of them, "tmmc run NOTEBOOK.ipynb" runs a notebook and writes a web page.`;

/** Installs the kernel, opens the notebooks in the installed Jupyter, and resolves to its exit code. */
export async function openLab(jupyterArguments: readonly string[]): Promise<number> {
  const frontEnd = FRONT_ENDS.find(
    ([command, ...rest]) => spawnSync(command, [...rest, "--version"], { stdio: "ignore" }).status === 0,
  );
  if (!frontEnd) throw new InputError(NO_JUPYTER);
  console.log(`Installed the tmmc kernel in ${installKernel()}`);
  const [command, ...rest] = frontEnd;
  const namesPath = jupyterArguments.length > 0 && !jupyterArguments[0].startsWith("-");
  const folder = namesPath ? [] : [notebookFolder()];
  const jupyter = spawn(command, [...rest, ...folder, ...jupyterArguments], { stdio: "inherit" });
  // The terminal sends Ctrl-C to Jupyter as well, which asks before it quits.
  process.on("SIGINT", () => {});
  process.on("SIGTERM", () => jupyter.kill("SIGTERM"));
  const [code] = await once(jupyter, "exit");
  return code ?? 1;
}

/** The user's notebooks; failing any, a copy of ours, since edits inside node_modules would be lost. */
function notebookFolder(): string {
  const folder = path.resolve("notebooks");
  if (fs.existsSync(folder)) return folder;
  if (fs.readdirSync(".").some((name) => name.endsWith(".ipynb"))) return process.cwd();
  fs.cpSync(path.join(PACKAGE_ROOT, "notebooks"), folder, { recursive: true });
  console.log(`Copied the example notebooks to ${folder}`);
  return folder;
}
