import { expectedBy, type SourceText } from "../../support/source-text";
import { suggestion } from "../../support/suggest";
import * as grammar from "./grammar";

const TOKEN = /\w+|->|[=!<>:]=|./suy;

export function parse<Rule extends keyof grammar.Rules>(source: SourceText, startRule: Rule): grammar.Rules[Rule] {
  try {
    return grammar.parse(source.text, { source, startRule });
  } catch (error) {
    if (!(error instanceof grammar.SyntaxError)) throw error;
    const at = error.location.start.offset;
    const expected = expectedBy(error);
    if (expected.has("an expression")) expected.delete("a name");
    for (const noise of ['"channel"', '"commit"', '"sync"', "a space", "an operator"]) {
      if (expected.size > 1) expected.delete(noise);
    }
    const found = source.matchAt(TOKEN, at);
    throw source.unexpected(at, [...expected], found, found && hint(found, expected));
  }
}

function hint(found: string, expected: ReadonlySet<string>): string {
  if (found === "=") return '; equality is written "=="';
  if (found === "#") return "; run the preprocessor on the file first";
  const keywords = [...expected].filter((item) => /^"\w+"$/.test(item)).map((item) => item.slice(1, -1));
  return found.length > 2 ? suggestion(found, keywords) : "";
}
