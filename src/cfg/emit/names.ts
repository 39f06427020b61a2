import { writesOf, type Node } from "../graph";
import { isAggregate } from "../heap";
import { isThing, type Known } from "../terms";

/** Hands out names, numbering those that are taken. */
export class Names {
  private readonly uses = new Map<string, number>();

  constructor(
    reserved: Iterable<string> = [],
    private readonly mark = "#",
  ) {
    for (const name of reserved) this.uses.set(name, 1);
  }

  has(name: string): boolean {
    return this.uses.has(name);
  }

  claim(name: string): string {
    const times = (this.uses.get(name) ?? 0) + 1;
    this.uses.set(name, times);
    return times === 1 ? name : this.claim(`${name}${this.mark}${times}`);
  }
}

/** A different symbol for each value that is no integer. */
export class Symbols {
  private readonly known = new Map<Known, string>([true, false, null, undefined].map((atom) => [atom, String(atom)]));
  private readonly taken = new Names(this.known.values());

  of(atom: Known): string {
    if (!this.known.has(atom)) this.known.set(atom, this.taken.claim(spell(atom)));
    return this.known.get(atom)!;
  }
}

function spell(atom: Known): string {
  if (!isThing(atom)) return /^(true|false|null|undefined|-?\d*)$/.test(String(atom)) ? `"${atom}"` : String(atom);
  if (atom.kind === "selection") return "array";
  const [thread, another] = (isAggregate(atom) && atom.home?.handles) || [];
  return `${thread && !another ? `${thread.name}.` : ""}${atom.name ?? atom.kind}`;
}

/** Names each place where a thread can stand for its label and for what the thread does next. */
export function nameStops(stops: readonly Node[], isWrite: (node: Node) => boolean): Map<Node, string> {
  const labelOf = (node: Node): string | undefined => (node.op === "fail" ? undefined : node.labels.at(-1)?.label);
  const sizes = new Map<string | undefined, number>();
  for (const stop of stops) sizes.set(labelOf(stop), (sizes.get(labelOf(stop)) ?? 0) + 1);
  const names = new Names([], " #");
  const nameOf = (node: Node): string => {
    const label = labelOf(node);
    if (label !== undefined && (sizes.get(label) === 1 || node.op === "enter" || node.op === "leave")) return label;
    return (label === undefined ? "" : `${label}: `) + doing(node, writesOf(node).length > 0 && isWrite(node));
  };
  return new Map(stops.map((stop) => [stop, names.claim(nameOf(stop))]));
}

function doing(node: Node, isWrite: boolean): string {
  if (node.op === "assign") return `${isWrite ? "write" : "read"} ${node.origin.text}`;
  if (node.op === "atomic") return node.tool;
  return node.op === "fail" ? "error" : node.op === "skip" ? "start" : node.op;
}
