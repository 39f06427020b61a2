import { createHmac, randomUUID, timingSafeEqual } from "node:crypto";

export const PROTOCOL_VERSION = "5.3";
const DELIMITER = Buffer.from("<IDS|MSG>");

export type Channel = "shell" | "iopub" | "control" | "stdin" | "hb";

/** Jupyter's connection file. */
export type Connection = {
  readonly transport: string;
  readonly ip: string;
  readonly key: string;
  readonly signature_scheme?: string;
} & Readonly<Record<`${Channel}_port`, number>>;

export type Content = Readonly<Record<string, unknown>>;

export interface Header {
  readonly msg_id: string;
  readonly msg_type: string;
  readonly session: string;
  readonly username: string;
  readonly date: string;
  readonly version: string;
}

export interface Message {
  readonly identities: readonly Buffer[];
  readonly header: Header;
  readonly parent: Partial<Header>;
  readonly content: Content;
}

/** Python cannot save half a surrogate pair, so it becomes U+FFFD, as when Node prints one. */
export function wellFormedJson(value: unknown): string {
  // JSON.stringify escapes a surrogate only when it stands alone.
  const json = JSON.stringify(value);
  return json.includes("\\ud")
    ? json.replace(/\\(?:u(d[89a-f]..)|.)/g, (escape, half) => (half ? "\uFFFD" : escape))
    : json;
}

/** One end of a Jupyter connection: its addresses, and the framing and signing of its messages. */
export class Wire {
  constructor(
    readonly connection: Connection,
    readonly session: string = randomUUID(),
  ) {}

  address(channel: Channel): string {
    const { transport, ip } = this.connection;
    return `${transport}://${ip}${transport === "ipc" ? "-" : ":"}${this.connection[`${channel}_port`]}`;
  }

  /** A new message; with a parent, one that answers it or reports on it. */
  message(type: string, content: Content, parent?: Message): Message {
    const header = {
      msg_id: randomUUID(),
      msg_type: type,
      session: this.session,
      username: "tmmc",
      date: new Date().toISOString(),
      version: PROTOCOL_VERSION,
    };
    return { identities: parent?.identities ?? [], header, parent: parent?.header ?? {}, content };
  }

  reply(request: Message, content: Content): Message {
    return this.message(request.header.msg_type.replace(/_request$/, "_reply"), content, request);
  }

  encode({ identities, header, parent, content }: Message): Buffer[] {
    const parts = [header, parent, {}, content].map((part) => Buffer.from(wellFormedJson(part)));
    return [...identities, DELIMITER, this.sign(parts), ...parts];
  }

  /** Undefined for a message that is malformed or wrongly signed, which the protocol says to ignore. */
  decode(frames: readonly Buffer[]): Message | undefined {
    const start = frames.findIndex((frame) => frame.equals(DELIMITER));
    const [signature, ...parts] = frames.slice(start + 1, start + 6);
    if (start < 0 || parts.length < 4) return undefined;
    const expected = this.sign(parts);
    if (signature.length !== expected.length || !timingSafeEqual(signature, expected)) return undefined;
    try {
      const [header, parent, , content] = parts.map((part) => JSON.parse(part.toString()));
      if (typeof header.msg_type !== "string") return undefined;
      return { identities: frames.slice(0, start), header, parent: parent ?? {}, content: content ?? {} };
    } catch {
      return undefined;
    }
  }

  private sign(parts: readonly Buffer[]): Buffer {
    const { key, signature_scheme: scheme } = this.connection;
    if (!key) return Buffer.alloc(0);
    const hmac = createHmac((scheme || "hmac-sha256").replace("hmac-", ""), key);
    for (const part of parts) hmac.update(part);
    return Buffer.from(hmac.digest("hex"));
  }
}
