// A program with n left open, as a protocol.
import { Outside, type Protocol, type ProtocolTerm, type ProtocolVariable } from "../../model/protocol";
import type { Rule, Safety, Update } from "../../model/protocol";
import * as t from "../../model/terms";
import type { Value } from "../../model/types";
import { isMany, type Graph, type Node } from "../graph";
import type { Cell } from "../heap";
import { NO_ERRORS, type OpenProgram } from "../program";
import { withoutCounts } from "./counting";
import { Execution } from "./execution";
import { Sharing } from "./sharing";
import { Sorts, type Assignment } from "./sorts";
import { Steps } from "./steps";
import { indexNames, ME, Values, type Store } from "./values";
import { Variables } from "./variables";
import type { Way } from "./ways";

/** A protocol crosses to a worker as JSON, which writes a shared term out each time. */
const MOST_TERMS = 1_000_000;
const ANY: ProtocolTerm = { op: "any" };

/** An initial value. */
type Start = Update & { readonly when: ProtocolTerm };

/** For each choice of the `own` ids, the values of exactly one of the ways. */
interface Beginning {
  readonly own: readonly string[];
  readonly ways: readonly (readonly Start[])[];
}

export class Translation {
  readonly protocol: Protocol;
  readonly variables: Variables;
  /** The sizes on both sides of each number that the program compares with n, an id or a count. */
  readonly thresholds: readonly number[];
  readonly values: Values;
  private readonly sharing: Sharing;
  private readonly threads: readonly Steps[];

  /** It is for n from `least` up. */
  constructor(
    name: string,
    private readonly program: OpenProgram,
    least: number,
  ) {
    const values = (this.values = new Values(least));
    const sharing = (this.sharing = new Sharing(program));
    const [{ store: top }] = this.run(program.top, true);
    for (const [cell, content] of top) {
      if (cell.writers.size === 0 && values.cellsIn([content]).length === 0) values.constants.set(cell, content);
    }
    this.threads = program.threads.map((graph) => new Steps(graph, values, sharing));
    const variables = (this.variables = new Variables(this.threads, values, sharing));
    const rules = this.threads.flatMap((steps) => this.rulesOf(steps));
    const [properties, unread] = this.properties(rules);
    const beginnings = this.beginnings(top);
    const starts = beginnings.flatMap(({ ways }) => ways.flat());

    const choices = variables.cells.flatMap((cell) =>
      (cell.options ?? []).map((_, option): Assignment => [variables.nameOf(cell), t.constant(option)]),
    );
    const assignments = [...starts, ...rules.flatMap(({ updates }) => updates)].map(
      ({ variable, value }): Assignment => [variable, value],
    );
    const conditions = [
      ...starts.map(({ when }) => when),
      ...rules.map(({ guard }) => guard),
      ...properties.map(({ violation }) => violation),
    ];
    refuseIfHuge([...assignments.map(([, value]) => value), ...conditions]);
    const sorts = new Sorts([...choices, ...assignments], conditions);
    const finish = (term: ProtocolTerm): ProtocolTerm => withoutCounts(term, (rest) => sorts.valuesOf(rest));
    const test = (term: ProtocolTerm): ProtocolTerm => sorts.unshifted(finish(term));
    const update = (each: Update): Update => ({ ...each, value: sorts.assigned(each.variable, finish(each.value)) });
    const compared = values.comparisons.map((pair) => pair.map(variables.named));
    const counted = program.threads.some(isMany) ? compared.flatMap((pair) => sorts.sizesCounted(pair)) : [];
    this.thresholds = [...new Set([...compared.flatMap((pair) => sorts.sizesAround(pair)), ...counted])];
    const declared = variables.declarations((variable) => sorts.domainOf(variable));
    const misfits: ProtocolTerm[] = [];
    const holds = (start: Start, own: readonly string[]): ProtocolTerm => {
      const variable = declared.find(({ name }) => name === start.variable)!;
      const [isSet, misfit] = this.initially({ ...update(start), when: test(start.when) }, variable);
      misfits.push(t.some(start.index, misfit));
      const others = start.index.filter((name) => !own.includes(name));
      return t.all(others, t.or(isSet, misfit));
    };
    const initial = beginnings.map(({ own, ways }) =>
      t.all(own, t.or(...ways.map((way) => t.and(...way.map((start) => holds(start, own)))))),
    );
    this.protocol = {
      name,
      unread,
      variables: declared,
      initial: t.and(...initial),
      rules: rules.map((rule) => ({ ...rule, guard: test(rule.guard), updates: rule.updates.map(update) })),
      properties: properties.map(({ name, violation }) => ({ name, violation: t.or(test(violation), ...misfits) })),
    };
  }

  /** Runs the top or a condition, which nothing interrupts. */
  private run(graph: Graph, isTop = false): Way[] {
    const start = { node: graph.nodes[0], conditions: [], store: new Map() };
    return new Execution(graph, this.values, this.sharing, isTop).run([start], ({ op }) => op === "done");
  }

  private chosenIn(terms: readonly ProtocolTerm[]): string[] {
    return [...this.values.chosen].filter((name) => terms.some((term) => t.mentions(term, name)));
  }

  private update(cell: Cell, value: ProtocolTerm): Update {
    const { variables } = this;
    const index = this.sharing.isGlobal(cell) || !cell.home ? indexNames(cell.ids.length) : ownIndex(cell.home);
    return { variable: variables.nameOf(cell), index, value: variables.translate(value) };
  }

  private beginnings(top: Store): Beginning[] {
    const { values, variables, sharing } = this;
    const beginnings = this.threads.map((steps): Beginning => {
      const ways = steps.starts.map(({ node, conditions, store }) => {
        const when = variables.translate(t.and(...conditions));
        const kept = [...store].filter(([cell]) => sharing.isGlobal(cell) || steps.liveAt(node).has(cell));
        const updates = [this.arrival(steps, node), ...kept.map(([cell, value]) => this.update(cell, value))];
        return updates.map((update) => ({ ...update, when }));
      });
      return { own: ownIndex(steps.graph), ways };
    });
    // The list grows, as one initial value may rest on another.
    for (const cell of variables.cells) {
      if (!top.has(cell)) continue;
      beginnings.push({ own: [], ways: [[{ ...this.update(cell, values.contentOf(top, cell)), when: t.TRUE }]] });
    }
    return beginnings;
  }

  private arrival({ graph, names }: Steps, stop: Node): Update {
    return { variable: this.variables.counterOf(graph), index: ownIndex(graph), value: t.constant(names.get(stop)!) };
  }

  /** That the variable starts with its value, and that this is one which its domain lacks. */
  private initially({ index, value, when }: Start, { name, domain }: ProtocolVariable): [ProtocolTerm, ProtocolTerm] {
    const fits = (leaf: ProtocolTerm): ProtocolTerm => {
      const isAmong = (values: readonly Value[]): ProtocolTerm =>
        t.or(...values.map((each) => t.eq(leaf, t.constant(each))));
      if (domain.kind !== "id") return domain.kind === "enum" ? isAmong(domain.values) : t.TRUE;
      const isId = [
        this.values.compare("le", t.constant(0), leaf),
        this.values.compare(domain.end ? "le" : "lt", leaf, t.SIZE),
      ];
      return t.or(isAmong(domain.others), typeof t.valueOf(leaf) === "string" ? t.FALSE : t.and(...isId));
    };
    const leaves = t.leaves(value, when);
    const misfit = t.or(...leaves.map(([where, leaf]) => t.and(where, t.not(fits(leaf)))));
    const isSet = t.or(...leaves.map(([where, leaf]) => t.and(where, t.eq(t.read(name, index.map(t.bound)), leaf))));
    return [isSet, misfit];
  }

  private rulesOf(steps: Steps): Rule[] {
    const { variables, sharing } = this;
    const { graph } = steps;
    const own = ownIndex(graph);
    const standsAt = (stop: Node): ProtocolTerm => variables.standsAt(graph, own.map(t.bound), (each) => each === stop);
    return [...steps.ways].flatMap(([stop, ways]) =>
      ways.flatMap(({ conditions, store, node: end }) => {
        const live = steps.liveAt(end);
        const changes = [...store].filter(([cell]) => sharing.isGlobal(cell) || live.has(cell));
        // A local that falls out of use takes any value, so that no clause can come to depend on it.
        const inUse = new Set([...live].map((cell) => variables.nameOf(cell)));
        for (const cell of steps.liveAt(stop)) if (!inUse.has(variables.nameOf(cell))) changes.push([cell, ANY]);
        return this.alternatives([t.and(...conditions), ...changes.map(([, value]) => value)]).flatMap(
          (terms): Rule | [] => {
            const condition = variables.translate(terms[0]);
            if (t.valueOf(condition) === false) return [];
            return {
              name: `${graph.handles[0].name} at ${steps.names.get(stop)}`,
              parameters: [...own, ...this.chosenIn(terms)],
              guard: t.and(standsAt(stop), condition),
              updates: [this.arrival(steps, end), ...changes.map(([cell], at) => this.update(cell, terms[at + 1]))],
              place: stop.origin.place,
            };
          },
        );
      }),
    );
  }

  /** The terms of a step, for each way that its `choose`s can go. */
  private alternatives(terms: readonly ProtocolTerm[]): (readonly ProtocolTerm[])[] {
    const { cells } = this.values;
    const choice = this.values.cellsIn(terms).find(({ options, home }) => options && home);
    if (!choice) return [terms];
    const isChoice = (term: ProtocolTerm): boolean => term.op === "read" && cells.get(term.variable) === choice;
    return choice.options!.flatMap((_, option) =>
      this.alternatives(terms.map((root) => t.rewrite(root, (term) => (isChoice(term) ? t.constant(option) : term)))),
    );
  }

  /** That some thread stands at such a place. */
  private someAt(isThere: (stop: Node, steps: Steps) => boolean): ProtocolTerm {
    const each = this.threads.map((steps) => {
      const own = ownIndex(steps.graph);
      const stands = this.variables.standsAt(steps.graph, own.map(t.bound), (stop) => isThere(stop, steps));
      return t.some(own, stands);
    });
    return t.or(...each);
  }

  /** Where a condition is false, and where working it out goes wrong. */
  private condition(graph: Graph): { isFalse: ProtocolTerm; fails: ProtocolTerm } {
    const unread = this.program.unread.get(graph);
    if (unread) throw unread;
    const [falses, failures]: ProtocolTerm[][] = [[], []];
    for (const { node, conditions, store } of this.run(graph)) {
      const answer = node.op === "done" ? this.values.reader(store, node.origin)(graph.result!.term, true) : t.FALSE;
      const term = t.and(...conditions, t.not(answer));
      (node.op === "done" ? falses : failures).push(t.some(this.chosenIn([term]), this.variables.translate(term)));
    }
    return { isFalse: t.or(...falses, ...failures), fails: t.or(...failures) };
  }

  private properties(rules: readonly Rule[]): [Safety[], NonNullable<Protocol["unread"]>] {
    const unsupported = this.someAt((stop, steps) => stop === steps.unsupported);
    const error = this.someAt((stop, steps) => stop.op === "fail" && stop !== steps.unsupported);
    const stuck = (): ProtocolTerm =>
      t.and(
        t.not(error),
        this.someAt(({ op }) => op !== "done"),
        ...rules.map(({ parameters, guard }) => t.not(t.some(parameters, guard))),
      );
    const stated: Safety[] = [];
    const failures: ProtocolTerm[] = [];
    const unread: { property: string; reason: string }[] = [];
    for (const property of this.program.properties) {
      const { name, kind } = property;
      try {
        const graphs =
          kind === "leadsTo" ? [property.trigger, property.response] : kind === "invariant" ? [property.condition] : [];
        const conditions = graphs.map((graph) => this.condition(graph));
        failures.push(...conditions.map(({ fails }) => fails));
        if (kind !== "leadsTo") stated.push({ name, violation: conditions[0]?.isFalse ?? stuck() });
      } catch (cause) {
        if (!(cause instanceof Outside)) throw cause;
        // A condition that was not read may have errors of its own.
        unread.push({ property: name, reason: cause.reason }, { property: NO_ERRORS, reason: cause.reason });
      }
    }
    if (unread.length === 0) stated.push({ name: NO_ERRORS, violation: t.or(error, ...failures) });
    return [stated.map(({ name, violation }) => ({ name, violation: t.or(violation, unsupported) })), unread];
  }
}

const ownIndex = (graph: Graph): string[] => (isMany(graph) ? [ME] : []);

function refuseIfHuge(roots: readonly ProtocolTerm[]): void {
  const sizes = new Map<ProtocolTerm, number>();
  const total = (terms: readonly ProtocolTerm[]): number => terms.reduce((sum, term) => sum + sizes.get(term)!, 1);
  for (const term of t.subterms(roots)) sizes.set(term, total(t.operandsOf(term)));
  if (total(roots) > MOST_TERMS) throw new Outside("the program's steps are too large to be read for every n");
}
