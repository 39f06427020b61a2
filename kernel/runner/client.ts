import { spawn, type ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Dealer, Subscriber } from "zeromq";
import { kernelArguments } from "../kernelspec";
import { Wire, type Connection, type Content, type Message } from "../wire";

const SHUTDOWN_MS = 3000;
/** Time for a dead kernel's last messages to arrive. */
const LAST_WORDS_MS = 100;

export class KernelDied extends Error {
  override name = "KernelDied";
}

type Listener = (message: Message) => void;

/** A kernel process of our own, spoken to as Jupyter would. */
export class KernelClient {
  private readonly shell = new Dealer({ sendTimeout: 0, linger: 0, reconnectInterval: 20 });
  private readonly control = new Dealer({ sendTimeout: 0, linger: 0, reconnectInterval: 20 });
  private readonly iopub = new Subscriber({ receiveHighWaterMark: 0, linger: 0, reconnectInterval: 20 });
  /** By the id of the request that they wait on. */
  private readonly listeners = new Map<string, Listener>();
  private readonly died: Promise<never>;

  /** Starts a kernel that works in `folder`, and resolves when it answers. */
  static async start(folder: string): Promise<KernelClient> {
    const connection = await newConnection();
    const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "tmmc-kernel-"));
    const file = path.join(scratch, "connection.json");
    fs.writeFileSync(file, JSON.stringify(connection));
    const kernel = spawn(process.execPath, kernelArguments(file), {
      cwd: folder,
      env: { ...process.env, JPY_PARENT_PID: String(process.pid) },
      stdio: ["ignore", "inherit", "inherit"],
      // In a process group of its own, Ctrl-C reaches it once, as our message.
      detached: process.platform !== "win32",
    });
    const client = new KernelClient(new Wire(connection), kernel);
    try {
      await client.handshake();
      return client;
    } catch (error) {
      await client.close();
      throw error;
    } finally {
      fs.rmSync(scratch, { recursive: true, force: true });
    }
  }

  private constructor(
    private readonly wire: Wire,
    readonly kernel: ChildProcess,
  ) {
    this.died = once(kernel, "exit").then(async ([code, signal]) => {
      await sleep(LAST_WORDS_MS, undefined, { ref: false });
      const cause = signal === "SIGABRT" ? ", as Node does when it runs out of memory" : "";
      throw new KernelDied(`the kernel stopped with ${signal ? `signal ${signal}` : `exit code ${code}`}${cause}`);
    });
    this.died.catch(() => {});
    this.iopub.subscribe();
    for (const channel of ["shell", "control", "iopub"] as const) {
      this[channel].connect(wire.address(channel));
      void this.listen(this[channel]);
    }
  }

  /** Resolves to the reply once the kernel is idle again; `onPublish` sees what it publishes meanwhile. */
  async request(type: string, content: Content, onPublish?: Listener): Promise<Content> {
    let reply: Content | undefined;
    let idle = false;
    await this.converse(type, content, (message) => {
      if (message.header.msg_type.endsWith("_reply")) reply = message.content;
      else if (message.header.msg_type === "status") idle = message.content.execution_state === "idle";
      else onPublish?.(message);
      return idle && reply !== undefined;
    });
    return reply!;
  }

  execute(code: string, onPublish?: Listener): Promise<Content> {
    const options = { silent: false, store_history: true, allow_stdin: false, stop_on_error: false };
    return this.request("execute_request", { code, user_expressions: {}, ...options }, onPublish);
  }

  interrupt(): void {
    this.send(this.control, this.wire.message("interrupt_request", {}));
  }

  async close(): Promise<void> {
    if (this.kernel.exitCode === null && this.kernel.signalCode === null) {
      this.send(this.control, this.wire.message("shutdown_request", { restart: false }));
      const timer = setTimeout(() => this.kernel.kill("SIGKILL"), SHUTDOWN_MS);
      await once(this.kernel, "exit");
      clearTimeout(timer);
    }
    for (const socket of [this.shell, this.control, this.iopub]) socket.close();
  }

  /** What is published before our subscription arrives is lost, so we ask until we hear something published. */
  private async handshake(): Promise<void> {
    let subscribed = false;
    while (!subscribed) {
      await this.converse("kernel_info_request", {}, ({ header }) => {
        subscribed ||= header.msg_type === "status";
        return header.msg_type === "kernel_info_reply";
      });
      if (!subscribed) await sleep(10);
    }
  }

  /** Sends a message, and passes on all that answers it until `isLast` says that is all. */
  async converse(
    type: string,
    content: Content,
    isLast: (message: Message) => boolean,
    channel: "shell" | "control" = "shell",
  ): Promise<void> {
    const request = this.wire.message(type, content);
    const id = request.header.msg_id;
    const over = new Promise<void>((resolve) => this.listeners.set(id, (message) => isLast(message) && resolve()));
    this.send(this[channel], request);
    await Promise.race([over, this.died]).finally(() => this.listeners.delete(id));
  }

  private send(socket: Dealer, message: Message): void {
    // A send fails only when the kernel is gone, which `died` reports.
    socket.send(this.wire.encode(message)).catch(() => {});
  }

  private async listen(socket: Dealer | Subscriber): Promise<void> {
    for await (const frames of socket) {
      const message = this.wire.decode(frames);
      if (message) this.listeners.get(message.parent.msg_id ?? "")?.(message);
    }
  }
}

async function newConnection(): Promise<Connection> {
  const ip = "127.0.0.1";
  const servers = Array.from({ length: 5 }, () => net.createServer().listen(0, ip));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as net.AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  const [shell_port, iopub_port, control_port, stdin_port, hb_port] = ports;
  const security = { key: randomUUID(), signature_scheme: "hmac-sha256" };
  return { transport: "tcp", ip, ...security, shell_port, iopub_port, control_port, stdin_port, hb_port };
}
