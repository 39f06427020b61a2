import type { ModelError } from "../../support/errors";
import type { Place } from "../../support/place";
import { SourceText } from "../../support/source-text";
import { grouped, LIMITS } from "./limits";

/** An SMV text, which keeps count of the work that it has asked for. */
export class Source extends SourceText {
  /** Conditions given apart from the text. Their offsets follow those of the text, so that one number locates anything. */
  readonly given: readonly { readonly source: SourceText; readonly offset: number }[];
  private terms = 0;

  constructor(text: string, file: string, conditions: readonly string[] = []) {
    super(text, file);
    let end = this.text.length;
    this.given = conditions.map((condition) => {
      const source = new SourceText(condition, "<invariant>");
      const offset = end + 1;
      end = offset + source.text.length;
      return { source, offset };
    });
  }

  override place(at: number): Place {
    const part = this.given.findLast(({ offset }) => offset <= at);
    return part ? part.source.place(at - part.offset) : super.place(at);
  }

  tooLarge(at: number, limit: number, what: string): ModelError {
    return this.error(at, `the model is too large: it has more than ${grouped(limit)} ${what}`);
  }

  spend(terms: number, at: number): void {
    this.terms += terms;
    if (this.terms > LIMITS.terms)
      throw this.tooLarge(at, LIMITS.terms, "terms once its modules and processes are expanded");
  }
}
