import { SECTION_KEYWORDS } from "./keywords";

const NUXMV = "nuXmv's dialect of SMV, which is not supported";
const TIMED = `the timed models of ${NUXMV}`;

/** What another tool has and NuSMV lacks, by its first word. */
const SIGNS: readonly (readonly [RegExp, string])[] = [
  [/^(@TIME_DOMAIN|URGENT|@[FO]~|[XY]~|noncontinuous|time_until|time_since)$/, TIMED],
  [/^(PARSYNTH|PRED|PREDICATES|MIRROR|@\w+)$/, NUXMV],
  [/^(GAME|PLAYER_[12])$/, "NuGAT's dialect of SMV for games, which is not supported"],
  [/^(\[\]|<>|GUARANTEE|ASSUMPTION)$/, "JTLV's dialect of SMV, which is not supported"],
];
const LISTS = new Set(["JUSTICE", "FAIRNESS", "COMPASSION", "INIT", "TRANS", "LTLSPEC"]);
const WORD = /[@\w]+~?|\[\]|<>/g;

/** Names the dialect that a syntax error at this offset belongs to, if it is another tool's. */
export function foreignDialect(text: string, at: number): { at: number; reason: string } | undefined {
  const start = Math.max(0, at - 10_000);
  const nearby = text.slice(start, at + 20).replace(/\/--[^]*?--\/|--.*/g, (comment) => " ".repeat(comment.length));
  const words = [...nearby.matchAll(WORD)].filter(({ index }) => start + index <= at);
  // A foreign keyword may read as a name, so that the trouble shows one word late.
  for (const { 0: word, index } of words.slice(-2)) {
    const dialect = SIGNS.find(([sign]) => sign.test(word))?.[1];
    if (dialect) return { at: start + index, reason: `"${word}" belongs to ${dialect}` };
  }
  const section = words.findLast(({ 0: word, index }) => start + index < at && SECTION_KEYWORDS.has(word))?.[0] ?? "";
  const found = /^[\w(!]\w*/.exec(text.slice(at, at + 60))?.[0];
  if (!LISTS.has(section) || !found || !/;\s*$/.test(nearby.slice(0, at - start))) return undefined;
  if (/^[A-Z]{3,}$/.test(found)) return undefined;
  return {
    at,
    reason: `one ${section} heads several conditions only in JTLV's dialect of SMV; repeat ${section} before each`,
  };
}
