// What JavaScript lets pass, though it would make a property hold for no good reason.
import { constantOutcome } from "../../../cfg/analyse/outcome";
import type { Graph } from "../../../cfg/graph";
import type { Aggregate, Handle } from "../../../cfg/heap";
import { kindsOf, type Term } from "../../../cfg/terms";
import { append } from "../../../support/collections";
import { remembered } from "../../../support/remembered";
import { didYouMean } from "../../../support/suggest";
import { childrenOf, nodesIn, originOf, refuse, textOf, unitOf, type Syntax } from "../syntax";
import { keysOf } from "./imported";
import type { Reading } from "./reading";

const TYPES = /^(undefined|object|boolean|number|string|function)$/;

export const alwaysSaid = (property: string, outcome: boolean): string =>
  `this condition of "${property}" is always ${outcome}`;

/** A piece of code is read many times, and has a slip only if it has it every time. */
export class Slips {
  /** The labels that the program speaks of, and where it first does. */
  readonly labels = new Map<string, Syntax>();
  /** For each call of a thread's own `at`, the labels and the threads that it asks about. */
  readonly asked = new Map<Syntax, { readonly label: string; readonly handles: readonly Handle[] }[]>();
  /** The labels that were met inside `atomic`, or at the top. */
  readonly unseenLabels = new Set<string>();
  /** For each comparison and each string in it, what that is compared with. */
  private readonly comparisons = new Map<Syntax, Map<string, Term[]>>();
  /** For each place and each field that is read there, the records that lack it. There are none once one has it. */
  private readonly fields = new Map<Syntax, Map<string, Set<Aggregate> | undefined>>();

  compare(word: Term, other: Term, syntax: Syntax): void {
    const variable = other.op === "const" ? other.from?.term : other;
    if (word.op !== "const" || typeof word.value !== "string" || word.from || !variable) return;
    const words = remembered(this.comparisons, syntax, () => new Map<string, Term[]>());
    append(words, word.value, variable);
  }

  readField(record: Aggregate, key: string, isThere: boolean, syntax: Syntax): void {
    const keys = remembered(this.fields, syntax, () => new Map());
    if (isThere) keys.set(key, undefined);
    else remembered(keys, key, () => new Set())?.add(record);
  }

  check(reading: Reading, root: Syntax, n: unknown, params: unknown): void {
    this.checkLabels(reading, root);
    for (const [syntax, words] of this.comparisons) {
      const kinds = [...words.values()].flat().flatMap(kindsOf);
      const held = new Set(kinds.filter((kind) => typeof kind === "string"));
      for (const word of words.keys()) {
        if (held.has(word) || (TYPES.test(word) && /\btypeof\b/.test(textOf(syntax)))) continue;
        if ([...words.keys()].some((each) => held.has(each)) && !isNearly(word, held)) continue;
        reading.warn(syntax, `what is compared with ${JSON.stringify(word)} here never holds it.${advice(word, held)}`);
      }
    }
    for (const [syntax, read] of this.fields) {
      for (const [key, lacking] of read) {
        if (!lacking || hasDefault(syntax)) continue;
        const keys = new Set([...lacking].flatMap(keysOf));
        if (read.size > 1 && !isNearly(key, keys)) continue;
        // A parameter may be left out. It is misspelt only beside one that is given and never read.
        const unread = [...keys].filter((name) => !unitOf(syntax).text.includes(name));
        if ([...lacking].some(({ outside }) => outside && outside === params) && !didYouMean(key, unread)) continue;
        const claim = `no such record has a field ${JSON.stringify(key)}`;
        reading.warn(syntax, `${claim}, so it is undefined.${advice(key, keys)}`);
      }
    }
    for (const property of reading.properties) {
      const graph =
        property.kind === "invariant" ? property.condition : property.kind === "leadsTo" && property.response;
      const outcome = graph && !reading.unread.has(graph) ? constantOutcome(graph) : undefined;
      if (outcome === undefined) continue;
      const { body } = reading.tasks.find((task) => task.graph === graph)!;
      const size = typeof n === "number" ? ` with n = ${n}` : "";
      const claim = alwaysSaid(property.name, outcome) + size;
      reading.warn(body.syntax.body, `${claim}, whatever the variables that threads write may hold.`);
    }
  }

  private checkLabels(reading: Reading, root: Syntax): void {
    const labelled = nodesIn(root).filter(({ type }) => type === "LabeledStatement");
    const written = new Set([...labelled.map(originOf), ...reading.statements].flatMap(({ label }) => label ?? []));
    for (const [label, syntax] of this.labels) {
      if (!written.has(label)) refuse(syntax, `no statement has the label "${label}".${didYouMean(label, written)}`);
      if (reading.labels.has(label)) continue;
      if (this.unseenLabels.has(label))
        refuse(syntax, `the label "${label}" is inside an atomic step, where no thread can be seen.`);
      reading.warn(syntax, `no thread ever gets to the label "${label}".`);
    }
    const labelsOf = ({ nodes }: Graph): string[] =>
      nodes.flatMap(({ op, origin }) => (op === "enter" && origin.label) || []);
    for (const [syntax, calls] of this.asked) {
      const handles = new Set(calls.flatMap((call) => call.handles));
      const own = new Set(
        reading.threads.filter((graph) => graph.handles.some((each) => handles.has(each))).flatMap(labelsOf),
      );
      const [{ label }] = calls;
      if (calls.some((call) => own.has(call.label) || !reading.labels.has(call.label))) continue;
      reading.warn(syntax, `only other threads get to the label "${label}".${advice(label, own)}`);
    }
  }
}

/** Code that gets several words may well get one that never occurs, so there only a near miss counts. */
const isNearly = (word: string, others: ReadonlySet<string>): boolean =>
  /\D{4}/.test(word) && !!didYouMean(word, others);

function advice(word: string, others: ReadonlySet<string>): string {
  const listed = [...others].slice(0, 6).map((other) => JSON.stringify(other));
  return (
    didYouMean(word, others) || (others.size > 0 ? ` It has ${listed.join(", ")}${others.size > 6 ? ", …" : ""}.` : "")
  );
}

/** Whether the code says what to take if the field is missing. */
function hasDefault(syntax: Syntax): boolean {
  if (syntax.type === "Property") return syntax.value.type === "AssignmentPattern";
  const parent = nodesIn(unitOf(syntax).root).find((node) => childrenOf(node).includes(syntax));
  if (parent?.type === "ChainExpression") return hasDefault(parent);
  return (
    /^(Logical|Assignment)Expression$/.test(parent?.type ?? "") &&
    /^\?\?/.test((parent as { operator: string }).operator)
  );
}
