import { InputError } from "../../support/errors";
import { fail, type Draft } from "./draft";
import { review, type Misuse } from "./flow/misuse";
import { show } from "./operands";
import { unusedWarnings } from "./unused";

/** `trusted` functions are the library's own, which need no review. Those that take `names` extend a model. */
export type CallbackKind = "builder" | "names" | "trusted";

/** Runs the functions with which a user defines a model, and looks through their source for misused operators. */
export class Callbacks {
  /** What is still to be told. */
  private misuses: Misuse[] = [];
  private readonly followed = new Set<string>();
  private mayDropCalculation = false;
  private depth = 0;

  constructor(
    private readonly draft: Draft,
    private readonly kind: CallbackKind,
  ) {}

  run(where: string, define: unknown, ...parameters: unknown[]): unknown {
    if (typeof define !== "function") fail(where, `expected a function that defines it, but got ${show(define)}.`);
    const text = this.kind === "trusted" ? "" : this.reviewOnce(define, parameters);
    let result: unknown;
    try {
      this.depth++;
      result = define(...parameters);
    } catch (error) {
      // `flags[turn].set(…)` ends in a TypeError, which the misuse explains.
      if (!(error instanceof InputError)) this.tell(where, text, this.depth === 1);
      throw error;
    } finally {
      this.depth--;
    }
    if (Object.prototype.toString.call(result) === "[object Promise]") {
      // The rest of the function will find the system finished; the error below already says why.
      (result as Promise<unknown>).catch(() => undefined);
      fail(where, "the function that defines it cannot be async. Await what it needs beforehand.");
    }
    // Only now, so that a process inside this function has had the chance to put its name to them.
    this.tell(where, text, this.depth === 0);
    this.draft.checkLeftovers(where);
    return result;
  }

  /** What the processes `offered` to invariants may go unused. */
  warnings(offered: readonly unknown[]): string[] {
    const unused = unusedWarnings(this.draft.session.unused(), offered, this.mayDropCalculation);
    return [...new Set([...unused, ...this.draft.warnings])];
  }

  /** Gives the function's text. One that the review of another has reached is not looked through again. */
  private reviewOnce(define: object, parameters: readonly unknown[]): string {
    const text: string = Function.prototype.toString.call(define);
    if (this.depth > 0 && this.followed.has(text)) return text;
    const { misuses, followed, mayDropCalculation } = review(define, parameters, this.kind === "names");
    this.misuses.push(...misuses.map((misuse) => ({ ...misuse, process: misuse.process ?? text })));
    for (const known of [text, ...followed]) this.followed.add(known);
    this.mayDropCalculation ||= mayDropCalculation;
    return text;
  }

  private tell(where: string, text: string, isOutermost: boolean): void {
    if (this.misuses.length === 0) return;
    const due = this.misuses.filter(({ process }) => isOutermost || process === text);
    this.misuses = this.misuses.filter((misuse) => !due.includes(misuse));
    for (const { within, message, isError } of due) {
      if (isError) fail(within ? `${where}, ${within}` : where, message);
      const part = within ?? (this.kind === "names" ? where : `system ${this.draft.name}`);
      this.draft.warnings.push(`In ${part}: ${message}`);
    }
  }
}
