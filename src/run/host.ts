import type { Activity } from "./activity";

/** One value in several forms, by MIME type. `text/plain` is always there. */
export type MimeBundle = { readonly "text/plain": string } & Readonly<Record<string, unknown>>;

/** An output that can be redrawn while work goes on. */
export interface LiveDisplay {
  update(bundle: MimeBundle): void;
  /** Removes the output, so that nothing of it is saved. */
  close(): void;
}

/** What the program around the library offers it: a notebook kernel, or a terminal. */
export interface Host {
  openDisplay?(): LiveDisplay;
  /** Turns progress into what a display shows. */
  draw?(activity: Activity): MimeBundle;
  /** Fires when the user interrupts the work now running, such as the current cell. */
  interruptSignal?(): AbortSignal;
  /** Only the library and the models' code run on this thread, so whatever keeps it busy past a limit may be broken off. */
  readonly ownsThread?: boolean;
}

let current: Host = {};

export function setHost(host: Host): void {
  current = host;
}

export function currentHost(): Host {
  return current;
}
