import { once } from "node:events";
import path from "node:path";
import { Worker } from "node:worker_threads";
import type { Connection, Wire } from "../wire";

/** Slots of the array that the main thread shares with the control thread. */
export const INTERRUPTS_DONE = 0;
export const SHIELDS = 1;
export const THREAD_ENDED = 2;

/** What the main thread may ask of the control thread. */
export type Request = "interrupt" | "stop" | { readonly publish: readonly Uint8Array[] };

export interface ControlData {
  readonly connection: Connection;
  readonly session: string;
  readonly shared: Int32Array;
}

/** The main thread's side of the control thread. */
export class Control {
  /** Settles when the control thread has ended, which is when the kernel should. */
  readonly ended: Promise<unknown>;
  private readonly shared = new Int32Array(new SharedArrayBuffer(12));
  private readonly thread: Worker;

  /** `interrupt` resolves when the cell has ended. Until then, the control thread breaks off whatever keeps us busy. */
  constructor({ connection, session }: Wire, interrupt: () => Promise<void>) {
    const workerData: ControlData = { connection, session, shared: this.shared };
    this.thread = new Worker(path.join(__dirname, "control-thread.js"), { workerData });
    this.ended = once(this.thread, "exit");
    process.on("exit", () => {
      // Ending a thread that has open sockets aborts the process, so a cell's `process.exit` waits for it.
      this.stop();
      Atomics.wait(this.shared, THREAD_ENDED, 0, 1000);
    });
    const onSignal = (): void => this.ask("interrupt");
    const listenForSignal = (): void => {
      if (!process.listeners("SIGINT").includes(onSignal)) process.on("SIGINT", onSignal);
    };
    listenForSignal();
    this.thread.on("message", async () => {
      // Node takes signal listeners off while a cell starts, and cannot put them back if it is broken off.
      listenForSignal();
      await interrupt();
      Atomics.add(this.shared, INTERRUPTS_DONE, 1);
    });
  }

  /** Runs work that an interrupt must wait for, because breaking it off would damage the compiler. */
  shield<T>(work: () => T): T {
    Atomics.add(this.shared, SHIELDS, 1);
    try {
      return work();
    } finally {
      Atomics.sub(this.shared, SHIELDS, 1);
    }
  }

  publish(frames: readonly Buffer[]): void {
    this.ask({ publish: frames });
  }

  stop(): void {
    this.ask("stop");
  }

  private ask(request: Request): void {
    this.thread.postMessage(request);
  }
}
