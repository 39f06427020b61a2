import { suggestion } from "../../support/suggest";

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

export const SECTION_KEYWORDS = words(`MODULE VAR IVAR FROZENVAR DEFINE MDEFINE CONSTANTS ASSIGN INIT INVAR TRANS ISA
  FAIRNESS JUSTICE COMPASSION SPEC CTLSPEC LTLSPEC PSLSPEC INVARSPEC COMPUTE FUN`);

export const TEMPORAL_PREFIXES = words("EX AX EF AF EG AG EBF ABF EBG ABG X Y Z G H F O");

/** The words that can never be names. */
export const RESERVED: ReadonlySet<string> = new Set([
  ...SECTION_KEYWORDS,
  ...TEMPORAL_PREFIXES,
  ...words("A E U S V T BU TRUE FALSE case esac next init self process array of boolean mod union in xor xnor"),
]);

export const FUNCTIONS = words("count toint bool abs min max");

export const WORD_FUNCTIONS = words("word1 signed unsigned extend resize sizeof uwconst swconst READ WRITE CONSTARRAY");

/** Words that NuSMV or nuXmv reserve. Older files use some as names, so we read them as names but never write them. */
export const RESERVED_ELSEWHERE: ReadonlySet<string> = new Set([
  ...FUNCTIONS,
  ...WORD_FUNCTIONS,
  ...words(`NAME IN MIN MAX CONSTRAINT ITYPE SIMPWFF NEXTWFF CTLWFF LTLWFF COMPWFF COMPID PRED PREDICATES MIRROR
    word Word integer Integer real Real typeof floor running _process_selector_`),
]);

const TEMPORAL_ANYWHERE = new Set([...TEMPORAL_PREFIXES, ...words("A E U S V T BU R W M")]);

/** Whether a CTL or LTL text that does not parse is plainly something other than `AG p` or `G p`. */
export function isBeyondInvariant(text: string): boolean {
  const names = text.replace(/--[^\n]*/g, "").match(/[\w$#]+/g) ?? [];
  return names.some((name, k) => TEMPORAL_ANYWHERE.has(name) && (k > 0 || (name !== "AG" && name !== "G")));
}

/** Whether a word is a section keyword, or in capitals, nearly one, and declared nowhere in the text. */
export function resemblesSection(word: string, text: string): boolean {
  if (RESERVED.has(word) || RESERVED_ELSEWHERE.has(word)) return SECTION_KEYWORDS.has(word);
  if (!/^[A-Z]{4,}$/.test(word) || suggestion(word, ["TRANS", "INVAR", "INVARSPEC", "ASSIGN"]) === "") return false;
  return !new RegExp(String.raw`\b${word}\s*[:,})]|(,|\bCONSTANTS)\s*${word}\s*;`).test(text);
}
