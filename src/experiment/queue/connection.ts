import { Redis } from "ioredis";
import { isIP } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../support/errors";
import { QUEUE, VERSIONS } from "./keys";

const CONNECT_MS = 4000;
const RECONNECT_MS = 500;

/** Jobs may be large and the network slow, so signs of life have a connection of their own. */
export interface Connections {
  readonly jobs: Redis;
  readonly control: Redis;
  /** What BullMQ needs to use `jobs`. */
  readonly bull: { readonly connection: Redis; readonly prefix: string; readonly skipVersionCheck: boolean };
  close(): void;
}

/** A Redis URL that shows itself only without its password. */
export class RedisAddress {
  readonly #url: URL;

  constructor(url: string) {
    const parsed = URL.canParse(url) ? new URL(url) : undefined;
    // An unescaped "/", "?" or "#" in a password makes the rest of it look like a path, so no part is quoted.
    const wellFormed =
      parsed?.hostname && /^\/?\d*$/.test(parsed.pathname) && !/[@#]/.test(parsed.search + parsed.hash);
    if (!wellFormed || !/^rediss?:$/.test(parsed.protocol) || decode(parsed.username + parsed.password) === undefined) {
      throw new InputError(
        "The queue must be a URL such as redis://host:6379/0, or rediss:// for TLS. " +
          "Special characters in a password must be percent-encoded.",
      );
    }
    this.#url = parsed;
  }

  toString(): string {
    return `${this.#url.protocol}//${this.#url.host}${this.#url.pathname}`;
  }

  /** An error's message alone: the object holds the failed command, and a server may quote that too. */
  describe(error: unknown): string {
    const { message, code } = error as NodeJS.ErrnoException;
    const { password, searchParams } = this.#url;
    const secrets = [password, decode(password), searchParams.get("password")];
    return secrets.reduce<string>(
      (text, secret) => (secret ? text.replaceAll(secret, "…") : text),
      message || String(code),
    );
  }

  /** A command was refused, or could not be sent. */
  failure(error: unknown): InputError {
    return new InputError(`Redis at ${this} failed: ${this.describe(error)}`);
  }

  /** Fails at the first error, where ioredis would keep trying. Once connected, it reconnects for as long as it is open. */
  async connect(signal: AbortSignal): Promise<Connections> {
    const both = [this.open(), this.open()];
    const [jobs, control] = both;
    const close = (): void => both.forEach((redis) => redis.disconnect());
    const broke = new Promise<never>((_, reject) => both.forEach((redis) => redis.on("error", reject)));
    const silence = new Error(`no answer in ${CONNECT_MS / 1000} s`);
    const gaveUp = sleep(CONNECT_MS, undefined, { ref: false }).then(() => Promise.reject(silence));
    // ioredis and BullMQ both ask for INFO, which the common ACL `-@dangerous` forbids. Neither needs it.
    const informs = jobs.info("server").then(Boolean, () => false);
    try {
      await unlessAborted(Promise.race([Promise.all([informs, control.exists(VERSIONS)]), broke, gaveUp]), signal);
    } catch (error) {
      close();
      signal.throwIfAborted();
      throw new InputError(`Cannot reach Redis at ${this}: ${this.describe(error)}`);
    }
    const skipVersionCheck = !(await informs);
    for (const redis of both) redis.options.enableReadyCheck = !skipVersionCheck;
    return { jobs, control, bull: { connection: jobs, prefix: QUEUE.prefix, skipVersionCheck }, close };
  }

  private open(): Redis {
    const { href, protocol, hostname } = this.#url;
    // Hosted servers choose their certificate by the name that the client asks for, which may not be an address.
    const name = hostname.replace(/^\[|[\].]$/g, "");
    return new Redis(href, {
      maxRetriesPerRequest: null,
      retryStrategy: () => RECONNECT_MS,
      disconnectTimeout: 200,
      enableReadyCheck: false,
      ...(protocol === "rediss:" && { tls: isIP(name) ? {} : { servername: name } }),
    });
  }
}

function decode(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

/** A command waits for as long as Redis is away, so nothing may wait for a command without a way out. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    void work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** Gives tidying up a moment, whether or not it succeeds. */
export async function briefly(work: Promise<unknown>): Promise<void> {
  await unlessAborted(work, AbortSignal.timeout(1000)).catch(() => {});
}
