import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { InputError } from "../src/support/errors";

/** How a notebook names this kernel. */
export const KERNEL = { name: "tmmc", display_name: "tmmc (TypeScript)", language: "typescript" } as const;

/** Node's arguments for starting the kernel on a connection file. */
export function kernelArguments(connectionFile: string): string[] {
  // Breaking out of a busy timer callback unbalances the async-hooks stack, which Node would otherwise treat as fatal.
  return ["--no-force-async-hooks-checks", path.join(__dirname, "main.js"), connectionFile];
}

/** Writes the kernelspec under `prefix`, or else for the current user, and returns its folder. */
export function installKernel(prefix?: string): string {
  const data = prefix === undefined ? userDataFolder() : path.resolve(prefix, "share", "jupyter");
  const folder = path.join(data, "kernels", KERNEL.name);
  const spec = {
    argv: [process.execPath, ...kernelArguments("{connection_file}")],
    display_name: KERNEL.display_name,
    language: KERNEL.language,
    // A message reaches the control thread while a cell keeps the main thread busy; a signal would not.
    interrupt_mode: "message",
  };
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(path.join(folder, "kernel.json"), JSON.stringify(spec, null, 2) + "\n");
  } catch (error) {
    throw new InputError(`cannot install the kernel in ${folder}: ${(error as Error).message}`);
  }
  return folder;
}

/** The folder that `jupyter --data-dir` prints. */
function userDataFolder(): string {
  const { JUPYTER_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (JUPYTER_DATA_DIR) return path.resolve(JUPYTER_DATA_DIR);
  if (process.platform === "darwin") return path.join(os.homedir(), "Library", "Jupyter");
  if (process.platform === "win32") {
    return APPDATA ? path.join(APPDATA, "jupyter") : path.join(os.homedir(), ".jupyter", "data");
  }
  return path.join(XDG_DATA_HOME || path.join(os.homedir(), ".local", "share"), "jupyter");
}
