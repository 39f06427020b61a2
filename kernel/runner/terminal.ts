import { currentHost, type LiveDisplay, type MimeBundle } from "../../src/run/host";
import type { Cell } from "../notebook";
import type { Message } from "../wire";
import type { Observer } from "./execute";
import { isProgress } from "./outputs";

/** Prints a notebook's headings and results as they come, and passes its progress on to the terminal's display. */
export class TerminalObserver implements Observer {
  private progress?: LiveDisplay;
  /** Held back until code follows, as prose is not printed. */
  private readonly headings: string[] = [];
  private printedAnything = false;
  private startsBlock = false;

  constructor() {
    // A reader such as `head` may stop early; the notebook must still be run and saved.
    process.stdout.on("error", () => {});
  }

  onCell({ cell_type, source }: Cell): void {
    this.startsBlock = true;
    const heading = cell_type === "markdown" && /^#{1,6} .*/.exec(source.trimStart());
    if (heading) this.headings.push(`${heading[0]}\n`);
    if (cell_type !== "code" || this.headings.length === 0) return;
    this.print(this.headings.splice(0).join("\n"));
    this.startsBlock = true;
  }

  onPublish({ header, content }: Message): void {
    const data = content.data as MimeBundle | undefined;
    if (data && isProgress(content)) {
      this.progress ??= currentHost().openDisplay?.();
      this.progress?.update(data);
    } else if (header.msg_type === "stream") {
      this.print(String(content.text), content.name === "stderr" ? process.stderr : process.stdout);
    } else if (data && header.msg_type !== "update_display_data") {
      this.startsBlock = true;
      this.print(`${(data["text/plain"] ?? `[${Object.keys(data).join(", ")}]`).trimEnd()}\n`);
    }
  }

  close(): void {
    this.startsBlock = true;
    this.print("");
  }

  private print(text: string, stream: NodeJS.WriteStream = process.stdout): void {
    this.progress?.close();
    this.progress = undefined;
    stream.write(this.startsBlock && this.printedAnything ? `\n${text}` : text);
    this.startsBlock = false;
    this.printedAnything = true;
  }
}
