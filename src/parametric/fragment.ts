// What a protocol asks of a window: whether ids have an order, and how many threads each rule must see.
import { Outside, type Protocol, type ProtocolVariable, type Rule, type ProtocolTerm } from "../model/protocol";
import * as t from "../model/terms";

/** A rule that reads through more ids than this sees any value at the rest. */
const MOST_POINTERS = 2;
const MOST_WITNESSES = 5;
const MOST_SPLITS = 4;

interface Facts {
  /** The same for terms that are written alike. */
  readonly key: number;
  readonly free: readonly string[];
  readonly quantified: boolean;
  /** It may be an id. */
  readonly id: boolean;
}

/** A rule, with the threads that must be in the window beside its parameters. */
export interface Need extends Rule {
  /** The keys of the terms that name such a thread. */
  readonly shown: ReadonlySet<number>;
  readonly witnesses: number;
}

export class Fragment {
  readonly ordered: boolean;
  readonly rules: readonly Need[];
  private readonly variables: ReadonlyMap<string, ProtocolVariable>;
  private readonly facts = new Map<ProtocolTerm, Facts>();
  private readonly keys = new Map<string, number>();

  constructor(readonly protocol: Protocol) {
    const { variables, initial, rules, properties } = protocol;
    this.variables = new Map(variables.map((variable) => [variable.name, variable]));
    const roots = [initial, ...rules.flatMap(termsOf), ...properties.map(({ violation }) => violation)];
    this.ordered = [...t.subterms(roots)].some((term) => this.usesOrder(term));
    this.rules = rules.flatMap((rule) => this.split(rule, MOST_SPLITS)).map((rule) => this.needOf(rule));
  }

  variable(name: string): ProtocolVariable {
    return this.variables.get(name)!;
  }

  /** A condition as rules that do nothing, one for each of its alternatives. */
  alternatives(name: string, condition: ProtocolTerm): Need[] {
    return disjuncts(condition).map((guard) => this.needOf({ name, parameters: [], guard, updates: [] }));
  }

  factsOf(term: ProtocolTerm): Facts {
    let facts = this.facts.get(term);
    if (facts) return facts;
    const parts = t.operandsOf(term).map((arg) => this.factsOf(arg));
    const own = "name" in term ? term.name : undefined;
    const text = JSON.stringify({ ...term, place: undefined, args: parts.map(({ key }) => key) });
    if (!this.keys.has(text)) this.keys.set(text, this.keys.size);
    const inner = [...new Set(parts.flatMap(({ free }) => free))].filter((name) => name !== own);
    const ids = parts.map(({ id }) => id);
    facts = {
      key: this.keys.get(text)!,
      free: term.op === "bound" ? [term.name] : inner,
      quantified: term.op === "some" || parts.some(({ quantified }) => quantified),
      id: t.mayBeId(term, (name) => this.variable(name).domain.kind === "id", ids),
    };
    this.facts.set(term, facts);
    return facts;
  }

  private usesOrder(term: ProtocolTerm): boolean {
    if (term.op === "add") return this.factsOf(term).id;
    if (term.op !== "lt" && term.op !== "le" && term.op !== "eq") return false;
    if (!term.args.some((arg) => this.factsOf(arg).id)) return false;
    if (term.args.some((arg) => Number(t.valueOf(arg)) > 0)) return true;
    return term.op !== "eq" && term.args.every(({ op }) => op !== "const" && op !== "size");
  }

  /** Moves the quantifiers of a rule's updates into its guard, which alone is given witnesses. */
  private split(rule: Rule, depth: number): Rule[] {
    const inUpdates = [...t.subterms(rule.updates.map(({ value }) => value))];
    const test = inUpdates.findLast((term) => term.op === "some" && this.isClosed(term, rule));
    if (!test || depth === 0) return [rule];
    const { key } = this.factsOf(test);
    return [t.TRUE, t.FALSE].flatMap((outcome) => {
      const decide = (term: ProtocolTerm): ProtocolTerm =>
        t.rewrite(term, (part) => (this.factsOf(part).key === key ? outcome : part));
      const guard = t.and(outcome === t.TRUE ? test : t.not(test), decide(rule.guard));
      const updates = rule.updates.map((update) => ({ ...update, value: decide(update.value) }));
      return guard === t.FALSE ? [] : this.split({ ...rule, guard, updates }, depth - 1);
    });
  }

  private isClosed(term: ProtocolTerm, { parameters }: Rule): boolean {
    return this.factsOf(term).free.every((name) => parameters.includes(name));
  }

  private needOf(rule: Rule): Need {
    const isPointer = (term: ProtocolTerm): boolean =>
      this.factsOf(term).id && term.op !== "bound" && term.op !== "size";
    const keyOf = (term: ProtocolTerm): number => this.factsOf(term).key;
    const terms = [...t.subterms(termsOf(rule))];
    const pointers = new Set<number>();
    for (const term of terms) {
      if (term.op !== "read") continue;
      for (const index of term.args) if (isPointer(index) && this.isClosed(index, rule)) pointers.add(keyOf(index));
    }
    // To compare two ids, it is enough to see the thread of one.
    for (const term of terms) {
      if (term.op !== "eq" && term.op !== "lt" && term.op !== "le") continue;
      if (!term.args.every(isPointer) || term.args.some((arg) => pointers.has(keyOf(arg)))) continue;
      const closed = term.args.find((arg) => this.isClosed(arg, rule));
      if (closed) pointers.add(keyOf(closed));
    }
    const shown = new Set([...pointers].slice(0, MOST_POINTERS));
    const witnesses = shown.size + this.witnessesFor(rule.guard, true);
    if (witnesses + rule.parameters.length <= MOST_WITNESSES) return { ...rule, shown, witnesses };
    throw new Outside(`${rule.name} speaks of more than ${MOST_WITNESSES} threads at once`, rule.place);
  }

  /** How many threads suffice to show that a term has this truth value, or without one its value, whatever it is. */
  private witnessesFor(term: ProtocolTerm, value?: boolean): number {
    if (!this.factsOf(term).quantified) return 0;
    const args = t.operandsOf(term);
    const each = (wanted?: boolean): number[] => args.map((arg) => this.witnessesFor(arg, wanted));
    const sum = (counts: number[]): number => counts.reduce((total, count) => total + count, 0);
    switch (term.op) {
      case "some":
        return value === false ? 0 : 1 + this.witnessesFor(args[0], true);
      case "not":
        return this.witnessesFor(args[0], value === undefined ? value : !value);
      case "and":
      case "or":
        if (value === undefined) return Math.max(this.witnessesFor(term, true), this.witnessesFor(term, false));
        return value === (term.op === "and") ? sum(each(value)) : Math.max(...each(value));
      default:
        return sum(each());
    }
  }
}

export function termsOf({ guard, updates }: Rule): ProtocolTerm[] {
  return [guard, ...updates.map(({ value }) => value)];
}

/** Terms of which one holds exactly when this one does. */
function disjuncts(term: ProtocolTerm): ProtocolTerm[] {
  if (term.op === "or") return term.args.flatMap(disjuncts);
  if (term.op === "some") return disjuncts(term.args[0]).map((body) => t.some([term.name], body));
  if (term.op === "not" && term.args[0].op === "and") return term.args[0].args.map(t.not).flatMap(disjuncts);
  return [term];
}
