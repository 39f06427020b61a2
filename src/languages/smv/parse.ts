import type { ModelError } from "../../support/errors";
import { parsed } from "../../support/source-text";
import { foreignDialect } from "./dialects";
import { parse as runGrammar, type Rules } from "./grammar";
import { RESERVED, SECTION_KEYWORDS } from "./keywords";
import { Source } from "./source";
import { suggestion } from "../../support/suggest";
import type { Dialect, Expr, Module } from "./syntax";

const TOKEN = /[A-Za-z_][\w$#-]*|\d+|:=|\.\.|==|&&|\|\||./suy;
const PREPROCESSOR_LINE = /#[ \t]*\w*/y;
const HINTS = new Map([
  ["=", 'equality is written "=" and assignment ":="'],
  ["&", 'conjunction is written "&"'],
  ["|", 'disjunction is written "|"'],
  ["/", 'comments start with "--"'],
  ["%", 'the remainder is written "mod"'],
  ["'", "the next value of x is written next(x), and reals are not supported"],
]);

export interface Parsed {
  readonly modules: readonly Module[];
  /** The conditions given apart from the text. */
  readonly given: readonly { readonly text: string; readonly condition: Expr }[];
}

export function parseText(source: Source, dialect: Dialect): Parsed {
  const modules = parse(source, dialect, "File");
  const given = source.given.map(({ source: { text, file }, offset }) => {
    const condition = parse(new Source(text, file), { ...dialect }, "Condition");
    for (const pending = [condition]; pending.length > 0;) {
      const expr = pending.pop()!;
      (expr as { at: number }).at += offset;
      for (const operand of expr.args) pending.push(operand);
    }
    return { text, condition };
  });
  return { modules, given };
}

function parse<Rule extends keyof Rules>(source: Source, dialect: Dialect, startRule: Rule): Rules[Rule] {
  const run = (): Rules[Rule] => runGrammar(source.text, { source, dialect, startRule });
  return parsed(run, (at, accepted) => explain(source, at, accepted));
}

function explain(source: Source, at: number, accepted: Set<string>): ModelError {
  const { text } = source;
  const directive = source.matchAt(PREPROCESSOR_LINE, at);
  if (directive)
    return source.error(at, `preprocessor lines (${directive}) are not supported; run cpp -P on the file first`);

  const foreign = foreignDialect(text, at);
  if (foreign) return source.error(foreign.at, foreign.reason);

  const expected = expectations(accepted);
  const found = source.matchAt(TOKEN, at);
  return source.unexpected(at, expected, found, found && hint(found, expected, text.slice(0, at)));
}

/** The grammar's many alternatives, in the few words a person would use. */
function expectations(all: Set<string>): string[] {
  const replace = (sign: string, summary: string, covered: (item: string) => boolean): void => {
    if (!all.has(sign)) return;
    for (const item of all) if (covered(item)) all.delete(item);
    all.add(summary);
  };
  const startsOperand = (item: string): boolean =>
    /^(an? (expression|name|number)|"(\W|TRUE|FALSE|next|case|self)")$/.test(item) && !/[)\];]/.test(item);
  replace('"boolean"', "a type", () => true);
  replace('"case"', "an expression", startsOperand);
  replace('"VAR"', "a section such as VAR or ASSIGN", (item) => SECTION_KEYWORDS.has(item.slice(1, -1)));
  for (const noise of ['"self"', '"IN"', '"NAME"']) all.delete(noise);
  if (all.size > 1) all.delete("an operator");
  return [...all];
}

function hint(found: string, expected: readonly string[], before: string): string {
  if (HINTS.has(found[0])) return `; ${HINTS.get(found[0])}`;
  const wantsName = expected.includes("a name") || expected.includes("an expression");
  if (wantsName && RESERVED.has(found) && !SECTION_KEYWORDS.has(found)) return ", which is a reserved word";
  // A misspelt section keyword reads as the name of a declaration, so the trouble shows one token late.
  const previous = /(?:^|\n)\s*([A-Za-z]{3,})\s+$/.exec(before.slice(-200))?.[1];
  const keywords = expected.flatMap((item) => (/^a section/.test(item) ? [...SECTION_KEYWORDS] : item.slice(1, -1)));
  const misspelt = previous && !RESERVED.has(previous) ? suggestion(previous, SECTION_KEYWORDS) : "";
  return (found.length > 2 && suggestion(found, keywords)) || misspelt;
}
