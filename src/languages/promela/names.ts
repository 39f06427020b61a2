import type { Model } from "../../model/types";
import { boundsOfDomain } from "../../passes/bounds";
import type { Target } from "./target";

/** Promela's names for a model's variables and symbols, and the integer that stands for each symbol. */
export class Names {
  readonly variables: readonly string[];
  readonly symbols = new Map<string, { readonly name: string; readonly code: number }>();
  private readonly taken = new Set<string>();

  /** The target must be complete. */
  constructor(model: Model, target: Target) {
    this.variables = model.variables.map(({ name }) => this.fresh("v", name));
    const first = firstFreeCode(model, target);
    const declared = model.variables.flatMap(({ domain }) => (domain.kind === "enum" ? domain.values : []));
    for (const value of [...declared, ...target.nodes.flatMap((node) => (node.op === "const" ? [node.value] : []))]) {
      if (typeof value !== "string" || this.symbols.has(value)) continue;
      this.symbols.set(value, { name: this.fresh("s", value), code: first + this.symbols.size });
    }
  }

  /** The prefix keeps clear of the words of Promela, of C and of SPIN's verifier. */
  private fresh(prefix: string, name: string): string {
    const plain = `${prefix}_${name.replace(/\]$/, "").replace(/\W+/g, "_").slice(0, 80)}`;
    let unique = plain;
    for (let copy = this.taken.size; this.taken.has(unique); copy++) unique = `${plain}_${copy}`;
    this.taken.add(unique);
    return unique;
  }
}

/** Symbols are numbered above every integer that one of them could be compared with or stored beside. */
function firstFreeCode(model: Model, target: Target): number {
  const meetings = [
    ...model.variables.map(({ domain }) => [boundsOfDomain(domain)]),
    ...target.nodes.map((node) =>
      (node.op === "eq" || node.op === "le" ? node.args : []).map((id) => target.bounds.of(id)),
    ),
  ];
  const mixed = meetings.filter((operands) => operands.some(({ symbol }) => symbol)).flat();
  return mixed.reduce((code, { high }) => Math.max(code, high + 1), 0);
}
