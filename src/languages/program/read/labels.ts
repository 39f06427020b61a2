// The labels that a program speaks of.
import { didYouMean } from "../../../support/suggest";
import { describe } from "../heap";
import { nodesIn, refuse, type Syntax } from "../syntax";
import type { Term } from "../terms";
import type { Frame } from "./frame";
import type { Reading } from "./reading";

export function labelFrom({ reading }: Frame, [label, surplus]: readonly Term[], syntax: Syntax): string {
  if (label?.op !== "const" || typeof label.value !== "string") {
    refuse(syntax, `this needs the name of a label, known at compile time, but gets ${describe(label)}.`);
  }
  if (surplus) refuse(syntax, "this takes one label.");
  if (!reading.labelsNamed.has(label.value)) reading.labelsNamed.set(label.value, syntax);
  return label.value;
}

/** A label where no thread can stand would make a property hold for no good reason. */
export function checkLabels(reading: Reading, root: Syntax): void {
  const namesOf = (nodes: Iterable<Syntax>): Set<string> =>
    new Set([...nodes].flatMap((node) => (node.type === "LabeledStatement" ? [node.label.name] : [])));
  const written = namesOf([...nodesIn(root), ...reading.statements]);
  const [open, atomic] = [namesOf(reading.labelsMet.open), namesOf(reading.labelsMet.atomic)];
  for (const [label, syntax] of reading.labelsNamed) {
    if (!written.has(label)) refuse(syntax, `no statement has the label "${label}".${didYouMean(label, written)}`);
    if (open.has(label)) continue;
    if (atomic.has(label))
      refuse(syntax, `the label "${label}" is inside an atomic step, where no thread can be seen.`);
    reading.warn(syntax, `no thread ever gets to the label "${label}".`);
  }
}
