// A proof's obligations in SMT-LIB, with quantifiers over the threads and N left open.
import type { Protocol, ProtocolVariable, Rule, ProtocolTerm } from "../model/protocol";
import * as t from "../model/terms";
import type { Value } from "../model/types";
import { printable } from "../support/printable";
import { upTo } from "./cubes";
import type { ReadableInvariant } from "./types";

/** Symbols are numbers from here down, and so lie below every id. */
const FIRST_SYMBOL = -(2 ** 53);

const PRELUDE = [
  "(declare-const N Int)",
  "(define-fun thread ((i Int)) Bool (and (<= 0 i) (< i N)))",
  "(define-fun quotient ((a Int) (b Int)) Int (ite (= b 0) 0 (ite (>= a 0) (div a b) (- (div (- a) b)))))",
  "(define-fun remainder ((a Int) (b Int)) Int (ite (= b 0) 0 (ite (and (<= 0 a) (< a b)) a (ite (= a b) 0 (- a (* b (quotient a b)))))))",
  "(define-fun least ((a Int) (b Int)) Int (ite (< a b) a b))",
  "(define-fun greatest ((a Int) (b Int)) Int (ite (< a b) b a))",
];

// prettier-ignore
const OPERATORS: Partial<Record<ProtocolTerm["op"], string>> = {
  eq: "=", lt: "<", le: "<=", add: "+", sub: "-", mul: "*", div: "quotient", mod: "remainder", min: "least", max: "greatest",
};

const list = (...parts: string[]): string => (parts.length === 1 ? parts[0] : `(${parts.join(" ")})`);
const comment = (text: string): string => `; ${printable(text)}`;

/** Each kind of name has its own first character, so that none meets another or a word of SMT-LIB. */
function quoted(kind: string, name: string): string {
  return `|${kind}${name.replace(/[^ -~]|[|\\%']/gu, (character) => `%${character.codePointAt(0)!.toString(16)};`)}|`;
}

/** A script in which every `check-sat` must answer `unsat`. */
export function obligations(protocol: Protocol, invariant: ReadableInvariant): string {
  const { from, terms } = invariant.general!;
  const { violation } = protocol.properties.find(({ name }) => name === invariant.property)!;
  const writer = new Writer();
  const holds = (changed: readonly string[]): string => {
    const ranges = protocol.variables.map((variable) =>
      writer.inDomain(variable, writer.variable(variable.name, changed)),
    );
    return `(and true\n  ${[...ranges, ...terms.map((term) => writer.term(term, changed))].join("\n  ")})`;
  };
  const obligation = (title: string, ...lines: string[]): string =>
    ["", comment(title), "(push 1)", ...lines, "(check-sat)", "(pop 1)"].join("\n");
  const body = [
    ...protocol.variables.map((variable) => declare(variable, writer.variable(variable.name))),
    ...protocol.variables.map((variable) => `(assert ${writer.inDomain(variable, writer.variable(variable.name))})`),
    `(define-fun invariant () Bool ${holds([])})`,
    obligation("It holds initially.", `(assert ${writer.term(protocol.initial)})`, "(assert (not invariant))"),
    obligation(`It implies ${invariant.property}.`, "(assert invariant)", `(assert ${writer.term(violation)})`),
    ...protocol.rules.map((rule) =>
      obligation(
        `It is kept by ${rule.name}.`,
        "(assert invariant)",
        ...writer.step(rule, protocol),
        `(assert (not ${holds(rule.updates.map(({ variable }) => variable))}))`,
      ),
    ),
  ];
  return [
    comment(`${protocol.name} keeps ${invariant.property} for every N from ${from}, if each check-sat answers unsat.`),
    ...invariant.clauses.map(({ text }) => comment(`  ${text}`)),
    "(set-logic ALL)",
    ...PRELUDE,
    `(assert (>= N ${from}))`,
    ...[...writer.symbols].map(
      (symbol, at) => `(define-fun ${quoted("#", symbol)} () Int (- ${-BigInt(FIRST_SYMBOL) + BigInt(at)}))`,
    ),
    ...body,
    "",
  ].join("\n");
}

const sortOf = ({ domain }: ProtocolVariable): string => (domain.kind === "bool" ? "Bool" : "Int");

function declare(variable: ProtocolVariable, name: string): string {
  return `(declare-fun ${name} (${Array(variable.arity).fill("Int").join(" ")}) ${sortOf(variable)})`;
}

class Writer {
  readonly symbols = new Set<string>();

  /** Its value after the step, if it is among those `changed`. */
  variable(name: string, changed: readonly string[] = []): string {
    return quoted(changed.includes(name) ? "next " : "$", name);
  }

  term(term: ProtocolTerm, changed: readonly string[] = [], any = ""): string {
    const args = t.operandsOf(term).map((arg) => this.term(arg, changed, any));
    switch (term.op) {
      case "const":
        return this.value(term.value);
      case "size":
        return "N";
      case "any":
        return any;
      case "bound":
        return quoted("?", term.name);
      case "read":
        return list(this.variable(term.variable, changed), ...args);
      case "some":
        return `(exists ((${quoted("?", term.name)} Int)) (and (thread ${quoted("?", term.name)}) ${args[0]}))`;
      case "case":
        return args.reduceRight((rest, arg, at) => (at % 2 === 0 ? `(ite ${arg} ${args[at + 1]} ${rest})` : rest));
      default:
        return list(OPERATORS[term.op] ?? term.op, ...args);
    }
  }

  inDomain({ arity, domain }: ProtocolVariable, name: string): string {
    if (domain.kind === "bool") return "true";
    const index = upTo(arity).map((at) => `x${at}`);
    const element = list(name, ...index);
    const is = (value: Value): string => `(= ${element} ${this.value(value)})`;
    let options: string[];
    if (domain.kind === "int") options = [`(<= ${this.value(domain.min)} ${element} ${this.value(domain.max)})`];
    else if (domain.kind === "enum") options = domain.values.map(is);
    else options = [`(thread ${element})`, ...domain.others.map(is), ...(domain.end ? [`(= ${element} N)`] : [])];
    const fact = `(or false ${options.join(" ")})`;
    return arity === 0 ? fact : `(forall (${index.map((each) => `(${each} Int)`).join(" ")}) ${fact})`;
  }

  step({ parameters, guard, updates }: Rule, { variables }: Protocol): string[] {
    const threads = parameters.map((name) => quoted("?", name));
    const assignments = updates.flatMap(({ variable: name, index, value }) => {
      const variable = variables.find((each) => each.name === name)!;
      const formal = index.map((each, at) => (parameters.includes(each) ? `x${at}` : quoted("?", each)));
      const written = index.map((each, at) =>
        parameters.includes(each) ? `(= x${at} ${quoted("?", each)})` : `(thread ${formal[at]})`,
      );
      const any = quoted("any ", name);
      const choice = [...t.subterms([value])].some(({ op }) => op === "any")
        ? [declare(variable, any), `(assert ${this.inDomain(variable, any)})`]
        : [];
      const next = `(ite (and true ${written.join(" ")}) ${this.term(value, [], list(any, ...formal))} ${list(this.variable(name), ...formal)})`;
      const signature = `(${formal.map((each) => `(${each} Int)`).join(" ")}) ${sortOf(variable)}`;
      return [...choice, `(define-fun ${this.variable(name, [name])} ${signature} ${next})`];
    });
    return [
      ...threads.flatMap((name) => [`(declare-const ${name} Int)`, `(assert (thread ${name}))`]),
      `(assert ${this.term(guard)})`,
      ...assignments,
    ];
  }

  private value(value: Value): string {
    if (typeof value === "number" && value < 0) return `(- ${-value})`;
    if (typeof value !== "string") return String(value);
    this.symbols.add(value);
    return quoted("#", value);
  }
}
