import type { ModelError } from "../../support/errors";
import { SourceText } from "../../support/source-text";
import { grouped, LIMITS } from "./limits";

/** An SMV text, which keeps count of the work that it has asked for. */
export class Source extends SourceText {
  private terms = 0;

  tooLarge(at: number, limit: number, what: string): ModelError {
    return this.error(at, `the model is too large: it has more than ${grouped(limit)} ${what}`);
  }

  spend(terms: number, at: number): void {
    this.terms += terms;
    if (this.terms > LIMITS.terms)
      throw this.tooLarge(at, LIMITS.terms, "terms once its modules and processes are expanded");
  }
}
