// The labels that a program speaks of.
import { didYouMean } from "../../../support/suggest";
import { describe } from "../../../cfg/heap";
import { nodesIn, originOf, refuse, type Syntax } from "../syntax";
import type { Term } from "../../../cfg/terms";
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
  const labelled = nodesIn(root).filter(({ type }) => type === "LabeledStatement");
  const written = new Set([...labelled.map(originOf), ...reading.statements].flatMap(({ label }) => label ?? []));
  for (const [label, syntax] of reading.labelsNamed) {
    if (!written.has(label)) refuse(syntax, `no statement has the label "${label}".${didYouMean(label, written)}`);
    if (reading.labels.has(label)) continue;
    if (reading.unseenLabels.has(label))
      refuse(syntax, `the label "${label}" is inside an atomic step, where no thread can be seen.`);
    reading.warn(syntax, `no thread ever gets to the label "${label}".`);
  }
}
