import { distance } from "fastest-levenshtein";

/** A sentence, with a leading space, that offers the candidate nearest to a misspelt name; empty if none is near. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  let best: string | undefined;
  let least = Math.max(2, Math.floor(name.length / 3)) + 1;
  for (const candidate of candidates) {
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < least && edits < Math.max(name.length, candidate.length)) [best, least] = [candidate, edits];
  }
  return best === undefined ? "" : ` Did you mean "${best}"?`;
}

/** The same, to follow a reason that has no full stop. */
export function suggestion(name: string, candidates: Iterable<string>): string {
  const question = didYouMean(name, candidates);
  return question && `.${question}`;
}
