import { didYouMean } from "../../support/suggest";

/** What to append to a reason to offer the candidate nearest to a misspelt name; empty if none is near. */
export function suggestion(name: string, candidates: Iterable<string>): string {
  const question = didYouMean(name, candidates);
  return question && `.${question}`;
}
