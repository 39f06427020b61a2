import type { Protocol, ProtocolVariable, Rule, ProtocolTerm, Update } from "../../model/protocol";
import * as t from "../../model/terms";
import type { Domain } from "../../model/types";
import { numbered } from "../../support/collections";
import type { ModelError } from "../../support/errors";
import { type SourceText, parsed } from "../../support/source-text";
import { didYouMean } from "../../support/suggest";
import { Formulas, type Scope } from "./formulas";
import * as grammar from "./grammar";
import type { Action, Name, System, Transition } from "./syntax";

const TOKEN = /#?\w+|:=|<=>|=>|<>|&&|\|\||./suy;

export function readProtocol(source: SourceText, name: string): Protocol {
  const system = parse(source);
  const size = system.size && Number(system.size.text);
  if (size === 0) throw source.error(system.size!.at, "there must be at least one process");
  const formulas = new Formulas(source, size);
  const domains = declare(system, formulas, source);

  const initials: ProtocolTerm[] = [];
  const violations: ProtocolTerm[] = [];
  const rules: Rule[] = [];
  for (const item of system.items) {
    if (item.kind === "transition") rules.push(ruleOf(item, formulas, source));
    else if (item.kind === "predicate") formulas.predicates.set(item.name.text, item);
    else {
      const scope = { ...scopeOf(item.parameters, formulas), apart: item.kind === "unsafe" };
      const [body, { parameters }] = [formulas.formula(item.body, scope), scope];
      if (item.kind === "unsafe") violations.push(t.some(parameters, t.and(t.distinct(parameters), body)));
      if (item.kind === "init" && initials.push(t.all(parameters, body)) > 1)
        throw source.error(item.name.at, "there may be only one init");
    }
  }
  if (initials.length === 0) throw source.error(source.text.trimEnd().length, "there is no init");
  const [stated] = initials;
  const outside = outsiders(stated);
  // This follows from what is stated, but a proof that sees a few processes at a time would not notice.
  const globals = outside.filter((name) => formulas.variables.get(name)!.arity === 0);
  const initial = t.and(stated, ...globals.map((name) => t.lt(t.read(name), t.constant(0))));

  const others = outside.map((_, at) => -1 - at);
  if (others.length > 0 && formulas.orderedAt !== undefined) {
    throw source.error(formulas.orderedAt, "init puts a variable outside the processes, where there is no order");
  }
  const variables = system.declarations.map(({ name, indexes, type }): ProtocolVariable => ({
    name: name.text,
    arity: indexes.length,
    domain: domains.get(type.text) ?? { kind: "id", others },
  }));
  const properties = violations.length > 0 ? [{ name: "safe", violation: t.or(...violations) }] : [];
  return { name, ...(size && { size }), variables, initial, rules: numbered(rules), properties };
}

function parse(source: SourceText): System {
  const explain = (at: number, expected: Set<string>): ModelError => {
    const wanted = expected.has('"forall"') ? ["a formula"] : [...expected].filter((item) => item !== "a space");
    return source.unexpected(at, wanted, source.matchAt(TOKEN, at));
  };
  return parsed(() => grammar.parse(source.text, { source }), explain);
}

/** Enters constructors and variables, and returns the finite types. */
function declare({ types, declarations }: System, formulas: Formulas, source: SourceText): Map<string, Domain> {
  const domains = new Map<string, Domain>([["bool", { kind: "bool" }]]);
  const claim = ({ text, at }: Name): string => {
    const taken = text === "proc" || [domains, formulas.constructors, formulas.variables].some((map) => map.has(text));
    if (taken) throw source.error(at, `${text} is already declared`);
    return text;
  };
  for (const { name, constructors } of types.filter((type) => type.constructors.length > 0)) {
    domains.set(claim(name), { kind: "enum", values: constructors.map(({ text }) => text) });
    for (const each of constructors) {
      formulas.constructors.set(claim(each), { term: t.constant(each.text), type: name.text });
    }
  }
  for (const { kind, name, indexes, type } of declarations) {
    const index = indexes.find(({ text }) => text !== "proc");
    if (index) throw source.error(index.at, "an array must be indexed by proc");
    if (type.text !== "proc" && !domains.has(type.text)) {
      const reason = types.some((declared) => declared.name.text === type.text)
        ? `the abstract type ${type.text} is not supported: give it constructors, as in "type ${type.text} = A | B"`
        : `the type ${type.text} is not declared.${didYouMean(type.text, ["proc", ...domains.keys()])}`;
      throw source.error(type.at, reason);
    }
    formulas.variables.set(claim(name), { type: type.text, arity: indexes.length, fixed: kind === "const" });
  }
  return domains;
}

function scopeOf(names: readonly Name[], formulas: Formulas): Scope {
  const [scope, parameters] = formulas.bind(names, { names: new Map(), parameters: [] });
  return { ...scope, parameters };
}

function ruleOf({ name, parameters, guard, lets, actions }: Transition, formulas: Formulas, source: SourceText): Rule {
  let scope = scopeOf(parameters, formulas);
  const condition = t.and(t.distinct(scope.parameters), guard ? formulas.formula(guard, scope) : t.TRUE);
  for (const { name, value } of lets) {
    scope = { ...scope, names: new Map(scope.names).set(name.text, formulas.operand(value, scope)) };
  }
  const updates = actions.map((action, position) => {
    const { text, at } = action.target;
    if (actions.findIndex(({ target }) => target.text === text) < position) {
      throw source.error(at, `${text} is assigned twice in this transition`);
    }
    return updateOf(action, scope, formulas, source);
  });
  return { name: name.text, parameters: scope.parameters, guard: condition, updates, place: source.place(name.at) };
}

function updateOf({ target, value }: Action, outer: Scope, formulas: Formulas, source: SourceText): Update {
  const { text: variable, index: written = [] } = target;
  const clash = value.kind === "case" && written.find(({ text }) => outer.names.has(text) || text.startsWith("#"));
  if (clash)
    throw source.error(clash.at, `a case updates every element, so its index needs a new name, not ${clash.text}`);
  const [scope, ranging] = formulas.bind(value.kind === "case" ? written : [], outer);
  const { term: element, type } = formulas.operand(target, scope);
  if (element.op !== "read" || formulas.variables.get(variable)!.fixed) {
    throw source.error(target.at, `${variable} is a constant, and cannot be assigned`);
  }
  if (value.kind === "case") {
    const args = value.cases.flatMap(({ when, value }) => [
      ...(when ? [formulas.formula(when, scope)] : []),
      formulas.typed(value, type, scope),
    ]);
    // Where no case applies, Cubicle assumes nothing of the new value.
    if (args.length % 2 === 0) args.push({ op: "any" });
    return { variable, index: ranging, value: args.length === 1 ? args[0] : { op: "case", args } };
  }
  const assigned: ProtocolTerm = value.kind === "any" ? { op: "any" } : formulas.typed(value, type, scope);
  const named = element.args.flatMap((arg) => (arg.op === "bound" ? arg.name : []));
  if (named.length === written.length) return { variable, index: named, value: assigned };
  const index = written.map((_, position) => `$${position}`);
  const chosen = t.and(...index.map((name, position) => t.eq(t.bound(name), element.args[position])));
  return { variable, index, value: t.ite(chosen, assigned, t.read(variable, index.map(t.bound))) };
}

/**
 * The variables that init sets apart from every process, as `Home <> p` does. Cubicle's type proc has values beyond
 * the processes that run, so each of these gets one.
 */
function outsiders(term: ProtocolTerm, holds = true): string[] {
  if (term.op === "not") return outsiders(term.args[0], !holds);
  if (term.op === "some") return holds ? [] : outsiders(term.args[0], holds);
  if (term.op === "and" || term.op === "or") {
    const parts = term.args.map((arg) => outsiders(arg, holds));
    const eachMustHold = (term.op === "and") === holds;
    return [...new Set(parts.flat())].filter((name) => eachMustHold || parts.every((part) => part.includes(name)));
  }
  if (term.op !== "eq" || holds) return [];
  const [element, process] = term.args[0].op === "read" ? term.args : [...term.args].reverse();
  if (element.op !== "read" || process.op !== "bound") return [];
  return element.args.some((arg) => t.eq(arg, process) === t.TRUE) ? [] : [element.variable];
}
