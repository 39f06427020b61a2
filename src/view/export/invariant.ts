import type { Proof, ProofResult, ReadableInvariant, Word } from "../../parametric/types";
import { checkVersion } from "../arguments";
import { escapeLatex as escape } from "../latex-text";
import { hasFormat } from "../shapes";
import { isProof, isProofResult } from "../tables/proof";

export type WithInvariants = Proof | ProofResult | ReadableInvariant;

/** A clause is continued on a new line after about this many characters. */
const LINE_LENGTH = 50;

// prettier-ignore
const SIGNS: Record<string, string> = {
  "≠": "\\neq ", "≤": "\\leq ", "≥": "\\geq ", "∈": "\\in ", "∉": "\\notin ", "¬": "\\neg ", "∧": "\\wedge ",
  "⇒": "\\Rightarrow ", "−": "-", "{": "\\{", "}": "\\}", ":": "{:}\\;",
};

export function hasInvariants(value: unknown): value is WithInvariants {
  if (hasFormat(value, "tmmc-invariant")) return true;
  return (isProof(value) ? value.results : [value]).some((result) => isProofResult(result) && result.invariant);
}

/** A displayed formula for each invariant, with a clause on each line. */
export function invariantsLatex(value: WithInvariants): string {
  const results = "results" in value ? value.results : "verdict" in value ? [value] : [{ invariant: value }];
  const invariants = results.flatMap(({ invariant }) => invariant ?? []);
  const typeset = (word: Word): string => {
    if (typeof word !== "string")
      return word.name.length > 1 || /[^A-Za-z]/.test(word.name)
        ? `\\mbox{\\textit{${escape(word.name).replace(/^"(.*)"$/, "``$1''")}}}`
        : word.name;
    return word.replace(
      / ?[a-z]{2,}( [a-z]+)* ?|[^\w <>=+,()[\]-]/g,
      (part) => SIGNS[part] ?? `\\mbox{${escape(part)}}`,
    );
  };
  const lineOf = (words: readonly Word[]): string => {
    let length = 0;
    const parts = words.map((word) => {
      length += (typeof word === "string" ? word : word.name).length;
      if (length < LINE_LENGTH || (word !== " ∧ " && word !== " ⇒ " && word !== ", ")) return typeset(word);
      length = 0;
      return word === ", " ? ", \\\\\n    \\qquad " : ` \\\\\n    \\qquad {}${typeset(word)}`;
    });
    return `  {}${parts.join("")}`;
  };
  return invariants
    .map((invariant) => {
      checkVersion(invariant);
      const { model, property, clauses, general } = invariant;
      const sizes = general && !general.hasOneSize ? ` for every $n \\geq ${Number(general.from)}$` : "";
      const lines = clauses.length > 0 ? clauses.map(({ words }) => lineOf(words)) : ["  \\mbox{true}"];
      const title = `An inductive invariant of ${escape(model)}${sizes}, which implies \\emph{${escape(property)}}:`;
      return [title, "\\[\\begin{array}{l}", lines.join(" \\\\\n"), "\\end{array}\\]\n"].join("\n");
    })
    .join("\n");
}
