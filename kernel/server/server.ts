import { setTimeout as sleep } from "node:timers/promises";
import { Router } from "zeromq";
import { completeness } from "../cells/editing";
import { Session } from "../cells/session";
import type { Content, Message, Wire } from "../wire";
import { Control } from "./control";
import type { Descriptors } from "./descriptors";
import { kernelInfo } from "./kernel-info";
import { CellOutput } from "./output";

/** When a cell fails, "Run all" may still be sending later ones; the reply waits this long for them. */
const ABORT_WINDOW_MS = 50;

/** Serves one Jupyter connection until it is shut down. */
export async function serve(wire: Wire, descriptors: Descriptors): Promise<void> {
  await new Server(wire, descriptors).run();
}

class Server {
  private readonly shell = new Router({ sendTimeout: 0, sendHighWaterMark: 0, linger: 500 });
  private readonly stdin = new Router({ linger: 0 });
  private readonly control: Control;
  private readonly session: Session;
  private executionCount = 0;
  /** Requests that were waiting when a cell failed. Their cells are not run. */
  private readonly backlog: Buffer[][] = [];

  constructor(
    private readonly wire: Wire,
    descriptors: Descriptors,
  ) {
    this.control = new Control(wire, () => this.session.interrupt());
    this.session = new Session((work) => this.control.shield(work), descriptors);
  }

  async run(): Promise<void> {
    await Promise.all((["shell", "stdin"] as const).map((name) => this[name].bind(this.wire.address(name))));
    await Promise.race([this.control.ended, this.serveShell()]);
    for (const socket of [this.shell, this.stdin]) socket.close();
  }

  private async serveShell(): Promise<void> {
    for await (const frames of this.shell) {
      await this.handle(frames, false);
      for (const waiting of this.backlog.splice(0)) await this.handle(waiting, true);
    }
  }

  private async handle(frames: readonly Buffer[], aborted: boolean): Promise<void> {
    const request = this.wire.decode(frames);
    if (!request) return;
    this.publish("status", { execution_state: "busy" }, request);
    const content = await this.answer(request, aborted).catch((error: Error) => ({
      status: "error",
      ename: error.name,
      evalue: error.message,
      traceback: [],
    }));
    if (content && !this.shell.closed) await this.shell.send(this.wire.encode(this.wire.reply(request, content)));
    this.publish("status", { execution_state: "idle" }, request);
  }

  private async answer(request: Message, aborted: boolean): Promise<Content | undefined> {
    const code = String(request.content.code ?? "");
    const cursor = (): number => utf16Offset(code, Number(request.content.cursor_pos ?? code.length));
    switch (request.header.msg_type) {
      case "kernel_info_request":
        return kernelInfo();
      case "execute_request":
        return aborted ? { status: "aborted", execution_count: this.executionCount } : this.execute(code, request);
      case "complete_request": {
        const { start, end, candidates } = this.session.complete(code, cursor());
        const [cursor_start, cursor_end] = [start, end].map((offset) => [...code.slice(0, offset)].length);
        return { status: "ok", matches: candidates, cursor_start, cursor_end, metadata: {} };
      }
      case "inspect_request": {
        const text = this.session.inspect(code, cursor());
        return { status: "ok", found: text !== undefined, data: text ? { "text/plain": text } : {}, metadata: {} };
      }
      case "is_complete_request":
        return completeness(code);
      case "comm_open":
        // No target is known here, and the other side must be told so.
        this.publish("comm_close", { comm_id: request.content.comm_id, data: {} }, request);
        return undefined;
      case "comm_info_request":
        return { status: "ok", comms: {} };
      case "history_request":
        return { status: "ok", history: [] };
      case "shutdown_request":
        setImmediate(() => this.control.stop());
        return { status: "ok", restart: request.content.restart === true };
      default:
        return undefined;
    }
  }

  private async execute(code: string, request: Message): Promise<Content> {
    const { silent, store_history, stop_on_error } = request.content;
    if (!silent && store_history !== false) this.executionCount++;
    const execution_count = this.executionCount;
    const publish = (type: string, content: Content): void => {
      if (!silent) this.publish(type, content, request);
    };
    publish("execute_input", { code, execution_count });
    const failure = await this.session.execute(code, execution_count, new CellOutput(publish));
    if (!failure) {
      const user_expressions: [string, Content][] = [];
      for (const [name, expression] of Object.entries(request.content.user_expressions ?? {})) {
        user_expressions.push([name, await this.session.evaluate(String(expression))]);
      }
      return { status: "ok", execution_count, payload: [], user_expressions: Object.fromEntries(user_expressions) };
    }
    if (!silent && stop_on_error !== false) {
      await sleep(ABORT_WINDOW_MS);
      while (!this.shell.closed && this.shell.readable) this.backlog.push(await this.shell.receive());
    }
    publish("error", { ...failure });
    return { status: "error", execution_count, ...failure };
  }

  private publish(type: string, content: Content, parent: Message): void {
    this.control.publish(this.wire.encode(this.wire.message(type, content, parent)));
  }
}

/** Jupyter counts a cursor in code points, TypeScript in UTF-16 units. */
function utf16Offset(code: string, codePoints: number): number {
  return [...code].slice(0, codePoints).join("").length;
}
