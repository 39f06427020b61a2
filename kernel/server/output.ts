import { randomUUID } from "node:crypto";
import type { LiveDisplay } from "../../src/run/host";
import type { Content } from "../wire";

export type Publish = (type: string, content: Content) => void;
export type StreamName = "stdout" | "stderr";

/** Marks a progress display in its metadata, so that it can be told from a result. */
export const PROGRESS = "tmmc.progress";

const BATCH_MS = 50;
/** So many writes leave at once, even from a loop that never lets a timer run; the rest leave in batches. */
const BURST = 16;

interface Entry {
  readonly type: string;
  /** Undefined while it is being rendered. */
  content?: Content;
}

/** What one cell shows, in the order it was produced. */
export class CellOutput {
  private readonly queue: Entry[] = [];
  private rendering: Promise<unknown> = Promise.resolve();
  private batch?: { readonly name: StreamName; text: string };
  private timer?: NodeJS.Timeout;
  private allowance = BURST;
  private lastWrite = Date.now();
  private lastingOutputs = 0;
  private openDisplays = 0;

  constructor(private readonly publish: Publish) {}

  write(name: StreamName, text: string): void {
    if (text === "") return;
    if (this.batch?.name !== name) this.endBatch();
    (this.batch ??= { name, text: "" }).text += text;
    this.lastingOutputs++;
    const now = Date.now();
    this.allowance = Math.min(BURST, this.allowance + (now - this.lastWrite) / BATCH_MS);
    this.lastWrite = now;
    if (this.allowance >= 1) {
      this.allowance--;
      this.endBatch();
    } else {
      this.timer ??= setTimeout(() => this.endBatch(), BATCH_MS);
    }
  }

  show(type: string, content: Content): void {
    this.lastingOutputs++;
    this.enqueue({ type, content });
  }

  /** Keeps a place for an output that is still being rendered. The promise must not reject. */
  showLater(type: string, content: Promise<Content>): void {
    const entry: Entry = { type };
    this.lastingOutputs++;
    this.enqueue(entry);
    const rendered = content.then((value) => {
      entry.content = value;
      this.drain();
    });
    this.rendering = Promise.all([this.rendering, rendered]);
  }

  openDisplay(): LiveDisplay {
    const frame = { metadata: { [PROGRESS]: true }, transient: { display_id: randomUUID() } };
    let state: "new" | "shown" | "closed" = "new";
    return {
      update: (data) => {
        if (state === "closed") return;
        if (state === "new") this.openDisplays++;
        this.enqueue({ type: state === "new" ? "display_data" : "update_display_data", content: { ...frame, data } });
        state = "shown";
      },
      close: () => {
        if (state === "shown") {
          this.enqueue({ type: "update_display_data", content: { ...frame, data: { "text/plain": "" } } });
          // The protocol can only remove all of a cell's outputs. Beside others, this one stays behind empty.
          const alone = --this.openDisplays === 0 && this.lastingOutputs === 0;
          if (alone) this.enqueue({ type: "clear_output", content: { wait: false } });
        }
        state = "closed";
      },
    };
  }

  /** Resolves when everything shown so far has been rendered. */
  rendered(): Promise<unknown> {
    return this.rendering;
  }

  /** Sends all that is ready, and gives up on what is not. */
  flush(): void {
    this.endBatch();
    for (const { type, content } of this.queue.splice(0)) if (content) this.publish(type, content);
  }

  private enqueue(entry: Entry): void {
    this.endBatch();
    this.queue.push(entry);
    this.drain();
  }

  private endBatch(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.batch) this.queue.push({ type: "stream", content: this.batch });
    this.batch = undefined;
    this.drain();
  }

  private drain(): void {
    while (this.queue[0]?.content) {
      const { type, content } = this.queue.shift()!;
      this.publish(type, content!);
    }
  }
}
