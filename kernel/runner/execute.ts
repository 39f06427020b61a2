import { hidePasswords } from "../../src/support/rules";
import { KERNEL } from "../kernelspec";
import { hasTag, INJECTED, type Cell, type Notebook, type Output } from "../notebook";
import { LANGUAGE_INFO } from "../server/kernel-info";
import type { Message } from "../wire";
import { KernelClient, KernelDied } from "./client";
import { OutputCollector } from "./outputs";

export interface Observer {
  onCell?(cell: Cell): void;
  onPublish?(message: Message): void;
}

export interface Execution {
  readonly notebook: Notebook;
  /** The index of the cell that stopped the run. Later cells have no outputs. */
  readonly failedAt?: number;
}

/** Runs a notebook's cells in order on a new kernel, until one fails or `signal` interrupts it. */
export async function executeNotebook(
  notebook: Notebook,
  folder: string,
  observer: Observer = {},
  signal?: AbortSignal,
): Promise<Execution> {
  const client = await KernelClient.start(folder);
  signal?.addEventListener("abort", () => client.interrupt());
  const collector = new OutputCollector();
  const cells = notebook.cells.map(cleared);
  let failedAt: number | undefined;
  try {
    for (let index = 0, count = 0; index < cells.length && failedAt === undefined; index++) {
      const cell = cells[index];
      observer.onCell?.(cell);
      if (cell.cell_type !== "code" || cell.source.trim() === "" || hasTag(cell, "skip-execution")) continue;
      const outputs: Output[] = [];
      cells[index] = { ...cell, execution_count: ++count, outputs };
      const reply = signal?.aborted
        ? undefined
        : await executeCell(client, cell, outputs, (message) => {
            collector.apply(message, outputs);
            observer.onPublish?.(message);
          });
      const expected = reply === "error" && hasTag(cell, "raises-exception") && !signal?.aborted;
      if (reply !== "ok" && !expected) failedAt = index;
    }
  } finally {
    await client.close();
  }
  const metadata = { ...notebook.metadata, kernelspec: KERNEL, language_info: LANGUAGE_INFO };
  return { notebook: { ...notebook, cells: cells.map(withoutPasswords), metadata }, failedAt };
}

/** Resolves to the reply's status, or to undefined if the kernel died. */
async function executeCell(
  client: KernelClient,
  cell: Cell,
  outputs: Output[],
  onPublish: (message: Message) => void,
): Promise<unknown> {
  try {
    return (await client.execute(cell.source, onPublish)).status;
  } catch (error) {
    if (!(error instanceof KernelDied)) throw error;
    outputs.push({ output_type: "error", ename: error.name, evalue: error.message, traceback: [String(error)] });
    return undefined;
  }
}

/** A queue's URL given on the command line must not carry its password into the saved notebook. */
function withoutPasswords(cell: Cell): Cell {
  return hasTag(cell, INJECTED) ? { ...cell, source: hidePasswords(cell.source) } : cell;
}

function cleared(cell: Cell): Cell {
  return cell.cell_type === "code" ? { ...cell, execution_count: null, outputs: [] } : cell;
}
