import type { ModelError } from "../../support/errors";
import { type SourceText, parsed } from "../../support/source-text";
import { suggestion } from "../../support/suggest";
import * as grammar from "./grammar";

const TOKEN = /\w+|->|[=!<>:]=|./suy;

export function parse<Rule extends keyof grammar.Rules>(source: SourceText, startRule: Rule): grammar.Rules[Rule] {
  const explain = (at: number, expected: Set<string>): ModelError => {
    if (expected.has("an expression")) expected.delete("a name");
    for (const noise of ['"channel"', '"commit"', '"sync"', "a space", "an operator"])
      if (expected.size > 1) expected.delete(noise);
    const found = source.matchAt(TOKEN, at);
    return source.unexpected(at, [...expected], found, found && hint(found, expected));
  };
  return parsed(() => grammar.parse(source.text, { source, startRule }), explain);
}

function hint(found: string, expected: ReadonlySet<string>): string {
  if (found === "=") return '; equality is written "=="';
  if (found === "#") return "; run the preprocessor on the file first";
  const keywords = [...expected].filter((item) => /^"\w+"$/.test(item)).map((item) => item.slice(1, -1));
  return found.length > 2 ? suggestion(found, keywords) : "";
}
