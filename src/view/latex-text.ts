import { printable } from "../support/printable";

const GREEK =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau upsilon phi chi psi omega";
// prettier-ignore
const MATHEMATICS = {
  "→": "to", "←": "gets", "↔": "leftrightarrow", "⇒": "Rightarrow", "≤": "le", "≥": "ge", "≠": "ne", "≈": "approx",
  "∧": "land", "∨": "lor", "¬": "lnot", "×": "times", "∀": "forall", "∃": "exists", "∈": "in", "∞": "infty",
};

const COMMANDS = new Map<string, string>([
  ["\\", "\\textbackslash{}"],
  ["^", "\\textasciicircum{}"],
  ["~", "\\textasciitilde{}"],
  ["<", "\\textless{}"],
  [">", "\\textgreater{}"],
  ["|", "\\textbar{}"],
  ["`", "{}`{}"],
  // After the \\ that ends a row, these two would be read as its arguments.
  ["[", "{[}"],
  ["*", "{*}"],
  ["…", "\\ldots{}"],
  ["–", "--"],
  ["—", "---"],
  ...[..."&%$#_{}"].map((sign) => [sign, `\\${sign}`] as const),
  ...Object.entries(MATHEMATICS).map(([sign, name]) => [sign, `$\\${name}$`] as const),
  ...GREEK.split(" ").map((name, at) => [String.fromCharCode(0x3b1 + at), name === "-" ? "o" : `$\\${name}$`] as const),
]);

/** The accented letters that LaTeX's default font encoding has. */
const LETTERS = /[À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]/;

/** Text that pdfLaTeX sets without a package. A character that its fonts lack is spelled out by its code. */
export function escapeLatex(text: string): string {
  return printable(text).replace(/[\\^~<>|`[*&%$#_{}]|[^ -~]/gu, (character) => {
    const code = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
    return COMMANDS.get(character) ?? (LETTERS.test(character) ? character : `{[}U+${code}]`);
  });
}
