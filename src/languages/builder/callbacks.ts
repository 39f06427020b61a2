import { fail, type Draft } from "./draft";
import { findMisuses, type Misuse } from "./misuse";
import { show } from "./operands";
import { unusedWarnings } from "./unused";

/** Runs the functions with which a user defines a model, and looks through their source for misused operators. */
export class Callbacks {
  private readonly doubts = new Set<string>();
  /** By source. Those of a function inside another are the outer one's, which knows more about its names. */
  private readonly misuses = new Map<string, readonly Misuse[]>();
  private outermost: string | undefined;

  constructor(
    private readonly draft: Draft,
    private readonly isInvariant = false,
  ) {}

  run(where: string, define: unknown, ...parameters: unknown[]): unknown {
    if (typeof define !== "function") fail(where, `expected a function that defines it, but got ${show(define)}.`);
    const misuses = this.misusesIn(Function.prototype.toString.call(define));
    const result: unknown = define(...parameters);
    if (Object.prototype.toString.call(result) === "[object Promise]") {
      // The rest of the function will find the system finished; the error below already says why.
      (result as Promise<unknown>).catch(() => undefined);
      fail(where, "the function that defines it cannot be async. Await what it needs beforehand.");
    }
    // Only now, so that a process inside this function has had the chance to put its name to them.
    for (const { within, message, certain } of misuses) {
      if (certain) fail(within ? `${where}, ${within}` : where, message);
      this.doubts.add(`In ${within ?? `system ${this.draft.name}`}: ${message}`);
    }
    this.draft.checkLeftovers(where);
    return result;
  }

  /** What the processes `offered` to invariants may go unused. */
  warnings(offered: readonly unknown[]): string[] {
    return [...this.doubts, ...unusedWarnings(this.draft.session.unused(), offered)];
  }

  private misusesIn(source: string): readonly Misuse[] {
    const known = this.misuses.get(source);
    if (known) return known;
    const start = this.outermost?.indexOf(source) ?? -1;
    const found =
      start < 0
        ? findMisuses(source, this.isInvariant)
        : this.misusesIn(this.outermost as string).filter(
            ({ offset }) => offset >= start && offset < start + source.length,
          );
    this.outermost ??= source;
    this.misuses.set(source, found);
    return found;
  }
}
