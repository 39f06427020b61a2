// Serves the control, heartbeat and IOPub channels on a thread of their own, so they work while a cell is busy.
import { setTimeout as sleep } from "node:timers/promises";
import { parentPort, workerData } from "node:worker_threads";
import { Publisher, Reply, Router } from "zeromq";
import { breakOffMainThread } from "../../src/support/break-off";
import { Wire, type Content, type Message } from "../wire";
import { INTERRUPTS_DONE, SHIELDS, THREAD_ENDED, type ControlData, type Request } from "./control";
import { kernelInfo } from "./kernel-info";

/** How long the main thread may take over an interrupt before its JavaScript is broken off. */
const PATIENCE_MS = 400;

const { connection, session, shared } = workerData as ControlData;
const wire = new Wire(connection, session);
const control = new Router({ sendTimeout: 0, linger: 500 });
const heartbeat = new Reply({ linger: 0 });
// With no timeout and no high-water mark, a send never waits and never drops.
const iopub = new Publisher({ sendTimeout: 0, sendHighWaterMark: 0, linger: 500 });
let interruptsSent = 0;

async function interrupt(): Promise<void> {
  const number = ++interruptsSent;
  parentPort!.postMessage("interrupt");
  let deadline = Date.now() + PATIENCE_MS;
  while (Atomics.load(shared, INTERRUPTS_DONE) < number) {
    if (Atomics.load(shared, SHIELDS) > 0) deadline = Date.now() + PATIENCE_MS;
    if (Date.now() > deadline) {
      await breakOffMainThread();
      deadline = Date.now() + PATIENCE_MS;
    }
    await sleep(10);
  }
}

function publish(frames: readonly Uint8Array[]): void {
  if (!iopub.closed) void iopub.send([...frames]);
}

function announce(execution_state: "starting" | "busy" | "idle", request?: Message): void {
  publish(wire.encode(wire.message("status", { execution_state }, request)));
}

function stop(): void {
  clearInterval(parentWatch);
  for (const socket of [control, heartbeat, iopub]) socket.close();
}

async function serveControl(): Promise<void> {
  for await (const frames of control) {
    const request = wire.decode(frames);
    if (!request) continue;
    const reply = (content: Content): Promise<void> => control.send(wire.encode(wire.reply(request, content)));
    announce("busy", request);
    switch (request.header.msg_type) {
      case "kernel_info_request":
        await reply(kernelInfo());
        break;
      case "interrupt_request":
        await reply({ status: "ok" });
        await interrupt();
        break;
      case "shutdown_request":
        await reply({ status: "ok", restart: request.content.restart === true });
        await interrupt();
        announce("idle", request);
        return stop();
    }
    announce("idle", request);
  }
}

async function serveHeartbeat(): Promise<void> {
  for await (const frames of heartbeat) await heartbeat.send(frames);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

// On Windows the variable holds a handle, not a process id.
const parent = process.platform === "win32" ? 0 : Number(process.env.JPY_PARENT_PID);
const parentWatch = setInterval(() => parent && !isRunning(parent) && void interrupt().then(stop), 1000);

function serveMainThread(): void {
  const serve = (request: Request): unknown =>
    request === "stop" ? stop() : request === "interrupt" ? interrupt() : publish(request.publish);
  parentPort!.on("message", serve).unref();
}

process.on("exit", () => {
  Atomics.store(shared, THREAD_ENDED, 1);
  Atomics.notify(shared, THREAD_ENDED);
});
const sockets = [
  ["iopub", iopub],
  ["control", control],
  ["hb", heartbeat],
] as const;
// A socket cannot send while it binds, so the main thread's messages wait until then.
void Promise.all(sockets.map(([channel, socket]) => socket.bind(wire.address(channel)))).then(() => {
  announce("starting");
  serveMainThread();
  return Promise.all([serveControl(), serveHeartbeat()]);
});
