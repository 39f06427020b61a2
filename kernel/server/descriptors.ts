import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { StringDecoder } from "node:string_decoder";
import type { StreamName } from "./output";

interface Spool {
  readonly name: StreamName;
  readonly descriptor: number;
  readonly decoder: StringDecoder;
  position: number;
}

/**
 * Leads descriptors 1 and 2, which child processes inherit, into files that the kernel reads back. A pipe would fill
 * up while `spawnSync` keeps its reader waiting.
 */
export class Descriptors {
  /** Where descriptor 2 led before, if that can be opened again. */
  readonly log: number = 2;
  private readonly spools: Spool[] = [];
  private readonly buffer = Buffer.alloc(2 ** 16);

  /** Node has no dup2, but a new file takes the lowest free descriptor. So this must run before any other thread. */
  constructor() {
    const folder =
      process.platform !== "win32" && attempt(() => fs.mkdtempSync(path.join(os.tmpdir(), "tmmc-output-")));
    if (!folder) return;
    this.log =
      attempt(() =>
        fs.openSync("/dev/fd/2", fs.constants.O_WRONLY | fs.constants.O_APPEND | fs.constants.O_NONBLOCK),
      ) ?? 2;
    for (const [name, standard] of [
      ["stdout", 1],
      ["stderr", 2],
    ] as const) {
      fs.closeSync(standard);
      const descriptor = fs.openSync(path.join(folder, name), "a+");
      this.spools.push({ name, descriptor, decoder: new StringDecoder(), position: 0 });
    }
    fs.rmSync(folder, { recursive: true });
  }

  /** Passes on what has been written since the last time. */
  drain(write: (name: StreamName, text: string) => void): void {
    for (const spool of this.spools) {
      const { size } = fs.fstatSync(spool.descriptor);
      // A shell's `> /dev/stderr` empties the file.
      if (size < spool.position) spool.position = 0;
      while (spool.position < size) {
        const length = fs.readSync(spool.descriptor, this.buffer, 0, this.buffer.length, spool.position);
        if (length === 0) break;
        spool.position += length;
        write(spool.name, spool.decoder.write(this.buffer.subarray(0, length)));
      }
    }
  }

  /** Frees the files, if all that is in them has been passed on. */
  empty(): void {
    for (const spool of this.spools) {
      if (spool.position === 0 || fs.fstatSync(spool.descriptor).size > spool.position) continue;
      fs.ftruncateSync(spool.descriptor);
      spool.position = 0;
    }
  }
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
