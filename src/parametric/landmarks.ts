// Facts about ids that never change, such as which thread is 0, become variables, so that clauses can remember them.
import type { Protocol, ProtocolVariable, ProtocolTerm } from "../model/protocol";
import * as t from "../model/terms";
import { Fragment } from "./fragment";

/** Each id with a variable of its own makes the diagrams larger. */
const HIGHEST = 3;
const LARGEST_DIVISOR = 8;

export function withLandmarks(protocol: Protocol): Protocol {
  const fragment = new Fragment({ ...protocol, rules: [] });
  const added = new Map<string, ProtocolVariable>();
  const isId = (term: ProtocolTerm): boolean => fragment.factsOf(term).id;

  /** A thread that a number names, or that is a little below N. */
  const landmark = (term: ProtocolTerm): ProtocolTerm => {
    const fromEnd = term.op === "add" && term.args[0].op === "size" ? -Number(t.valueOf(term.args[1])) : NaN;
    const id = term.op === "const" && typeof term.value === "number" ? term.value : NaN;
    if (!(id >= 0 && id < 2) && !(fromEnd > 0 && fromEnd < HIGHEST)) return term;
    const name = id >= 0 ? String(id) : `n - ${fromEnd}`;
    const others = fromEnd === 2 ? [-1] : [];
    added.set(name, { name, arity: 0, domain: { kind: "id", others, end: id === 1 }, definition: term });
    return t.read(name);
  };
  /** `me % 2`, of which a proof knows only that it is a remainder and stays the same. */
  const remainder = (id: ProtocolTerm, by: ProtocolTerm): ProtocolTerm | undefined => {
    const divisor = Number(t.valueOf(by));
    if (!(divisor > 0 && divisor <= LARGEST_DIVISOR)) return undefined;
    const name = `$0 % ${divisor}`;
    const definition: ProtocolTerm = { op: "mod", args: [t.bound("$0"), by] };
    added.set(name, { name, notation: name, arity: 1, domain: { kind: "int", min: 0, max: divisor - 1 }, definition });
    return t.read(name, [id]);
  };
  const mark = (root: ProtocolTerm): ProtocolTerm =>
    t.rewrite(root, (term) => {
      if (term.op === "mod" && term.args[0].op === "bound") return remainder(term.args[0], term.args[1]) ?? term;
      if (term.op === "read") return { ...term, args: term.args.map(landmark) };
      if (term.op !== "eq" && term.op !== "lt" && term.op !== "le") return term;
      // No id is below 0, whichever thread that is.
      const againstZero = term.op !== "eq" && t.valueOf(term.args[term.op === "lt" ? 1 : 0]) === 0;
      if (againstZero || !term.args.some((arg) => arg.op !== "size" && isIdOf(arg))) return term;
      return { ...term, args: term.args.map(landmark) };
    });
  const isIdOf = (term: ProtocolTerm): boolean => {
    const standIn = (part: ProtocolTerm): ProtocolTerm => {
      const mark = part.op === "read" ? added.get(part.variable) : undefined;
      return mark ? (mark.arity === 0 ? t.SIZE : t.constant(0)) : part;
    };
    return isId(t.rewrite(term, standIn));
  };

  const rules = protocol.rules.map((rule) => ({
    ...rule,
    guard: mark(rule.guard),
    updates: rule.updates.map((update) => ({ ...update, value: mark(update.value) })),
  }));
  const properties = protocol.properties.map((property) => ({ ...property, violation: mark(property.violation) }));
  const stated = mark(protocol.initial);
  const marks = [...added.values()];
  const pinned = marks.flatMap(({ name, arity, definition }) => (arity === 0 ? t.eq(t.read(name), definition!) : []));
  const initial = t.and(stated, ...pinned);
  return { ...protocol, variables: [...marks, ...protocol.variables], initial, rules, properties };
}
