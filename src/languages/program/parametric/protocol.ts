// A program's threads and properties as a protocol.
import {
  Outside,
  type Protocol,
  type ProtocolVariable,
  type Rule,
  type Safety,
  type Term,
  type Update,
} from "../../../model/protocol";
import * as t from "../../../model/terms";
import { Names } from "../../../cfg/emit/names";
import { NO_ERRORS } from "../../../cfg/program";
import { placeOf } from "../syntax";
import { contentOf, type Node } from "./code";
import { withoutCounts } from "./counting";
import type { Source } from "./read";
import { mentions } from "./scans";
import { type Assignment, Sorts } from "./sorts";
import type { Path } from "./steps";
import { ME } from "./tools";
import { type Cell, type Group, indexNames, outside, UNDEFINED } from "./values";

/** A protocol crosses to a worker as JSON, which writes a shared term out each time. */
const MOST_TERMS = 1_000_000;
const ANY: Term = { op: "any" };

export class Translation {
  readonly protocol: Protocol;
  /** The protocol's name for each cell that it keeps, and for each group's program counter. */
  readonly names = new Map<Cell | Group, string>();
  private readonly taken = new Names();

  constructor(
    name: string,
    readonly source: Source,
  ) {
    const groups = [...source.threads.keys()];
    for (const group of groups) this.names.set(group, this.taken.claim(`${group.name}.pc`));
    const rules = groups.flatMap((group) => this.rulesOf(group));
    const properties = this.properties(rules);
    const starts = groups.flatMap((group) => this.startOf(group));
    const cells = (): Cell[] => [...this.names.keys()].filter((each) => "key" in each);
    for (const cell of cells()) {
      if (cell.initial)
        starts.push({
          variable: this.nameOf(cell),
          index: indexNames(cell.arity),
          value: this.translate(cell.initial),
        });
    }

    const choices = cells().flatMap((cell) =>
      Array.from({ length: cell.options ?? 0 }, (_, option): Assignment => [this.nameOf(cell), t.constant(option)]),
    );
    const assignments = [...starts, ...rules.flatMap(({ updates }) => updates)].map(
      ({ variable, value }): Assignment => [variable, value],
    );
    const conditions = [...rules.map(({ guard }) => guard), ...properties.map(({ violation }) => violation)];
    refuseIfHuge([...assignments.map(([, value]) => value), ...conditions]);
    const sorts = new Sorts([...choices, ...assignments], conditions);
    const finish = (term: Term): Term => withoutCounts(term, (rest) => sorts.valuesOf(rest));
    const test = (term: Term): Term => sorts.unshifted(finish(term));
    const update = (each: Update): Update => ({ ...each, value: sorts.assigned(each.variable, finish(each.value)) });
    const initially = ({ variable, index, value }: Update): Term => {
      const element = t.read(variable, index.map(t.bound));
      return t.all(
        index,
        t.or(...t.leaves(value).map(([when, leaf]) => t.and(when, leaf === ANY ? t.TRUE : t.eq(element, leaf)))),
      );
    };
    // A condition that was not read may have errors of its own.
    const unread = [...source.unread].flatMap(([{ name: property }, { reason }]) => [
      { property, reason },
      { property: NO_ERRORS, reason },
    ]);
    this.protocol = {
      name,
      unread,
      variables: [
        ...groups.map((group) => this.counterOf(group)),
        ...cells()
          .sort((a, b) => a.order - b.order)
          .filter((cell, at, all) => all.findIndex((other) => this.nameOf(other) === this.nameOf(cell)) === at)
          .map((cell) => this.variableOf(cell, sorts)),
      ],
      initial: t.and(...starts.map(update).map(initially)),
      rules: rules.map((rule) => ({ ...rule, guard: test(rule.guard), updates: rule.updates.map(update) })),
      properties: properties.map((property) => ({ ...property, violation: test(property.violation) })),
    };
  }

  private nameOf(cell: Cell): string {
    const twin = this.names.has(cell) ? undefined : [...this.names.values()].find((name) => this.mayShare(cell, name));
    if (twin !== undefined) this.names.set(cell, twin);
    if (!this.names.has(cell)) {
      const plain = (cell.name ?? "tmp").replace(/\[\$\d\]/g, "[]");
      this.names.set(cell, this.taken.claim(cell.owner ? `${cell.owner.name}.${plain}` : plain));
    }
    return this.names.get(cell)!;
  }

  /** A thread's locals of one name share a variable if they are never in use at once. */
  private mayShare(cell: Cell, variable: string): boolean {
    const steps = cell.owner && cell.name !== undefined && this.source.threads.get(cell.owner);
    if (!steps) return false;
    const isApart = (other: Cell): boolean =>
      [...steps.paths.keys()].every((stop) => !steps.liveAt(stop).has(cell) || !steps.liveAt(stop).has(other));
    const isAlike = (other: Cell): boolean =>
      other.owner === cell.owner && other.name === cell.name && other.isBoolean === cell.isBoolean;
    return [...this.names].every(
      ([other, name]) => name !== variable || ("key" in other && isAlike(other) && isApart(other)),
    );
  }

  /** How clauses write a thread. Its group goes without saying if there is no other of n threads. */
  private threadOf({ name, isMany }: Group): string {
    if (!isMany) return name;
    return [...this.source.threads.keys()].filter((group) => group.isMany).length > 1 ? `${name}[$0]` : "$0";
  }

  private counterOf(group: Group): ProtocolVariable {
    const { names } = this.source.threads.get(group)!;
    const labels = new Set([...names.keys()].flatMap((stop) => stop.labels.map(({ label }) => label.name)));
    const inside = (label: string): string[] =>
      [...names].filter(([stop]) => isIn(stop, label) && !/^(fail|doubt)$/.test(stop.op)).map(([, name]) => name);
    return {
      name: this.names.get(group)!,
      arity: Number(group.isMany),
      domain: { kind: "enum", values: [...names.values()] },
      control: { thread: this.threadOf(group), labels: [...labels].map((label) => [label, inside(label)]) },
    };
  }

  private variableOf(cell: Cell, sorts: Sorts): ProtocolVariable {
    const { owner, name = "tmp", isBoolean } = cell;
    return {
      name: this.nameOf(cell),
      arity: cell.arity + Number(owner?.isMany ?? false),
      domain: isBoolean ? { kind: "bool" } : sorts.domainOf(this.nameOf(cell)),
      notation: owner ? `${this.threadOf(owner)}${this.nameOf(cell).slice(owner.name.length)}` : name,
    };
  }

  private standsAt(group: Group, id: readonly Term[], isThere: (stop: Node) => boolean): Term {
    const stops = [...this.source.threads.get(group)!.names].filter(([stop]) => isThere(stop));
    return t.or(...stops.map(([, name]) => t.eq(t.read(this.names.get(group)!, id), t.constant(name))));
  }

  /** That some thread stands at such a place. */
  private someAt(isThere: (stop: Node) => boolean): Term {
    const each = [...this.source.threads.keys()].map((group) =>
      t.some(ownIndex(group), this.standsAt(group, ownIndex(group).map(t.bound), isThere)),
    );
    return t.or(...each);
  }

  private translate(root: Term): Term {
    return t.rewrite(root, (term) => {
      if (term.op !== "read") return term;
      const cell = this.source.reading.cells.get(term.variable)!;
      if (cell.unset)
        return cell.unset.isBoolean ? outside(cell.syntax, "a boolean may be read before it has a value") : UNDEFINED;
      if (!cell.mirror) return t.read(this.nameOf(cell), cell.owner ? ownIndex(cell.owner).map(t.bound) : term.args);
      const { group, label } = cell.mirror;
      return this.standsAt(group, term.args, (stop) => (label === undefined ? stop.op === "done" : isIn(stop, label)));
    });
  }

  private chosenIn(terms: readonly Term[]): string[] {
    return this.source.reading.chosen.filter((name) => terms.some((term) => mentions(term, name)));
  }

  private startOf(group: Group): Update[] {
    const steps = this.source.threads.get(group)!;
    const byPath = (valueOf: (path: Path) => Term): Term =>
      steps.starts.reduceRight(
        (rest, path) => t.ite(this.translate(t.and(...path.conditions)), valueOf(path), rest),
        valueOf(steps.starts.at(-1)!),
      );
    const live = new Set(steps.starts.flatMap(({ end }) => [...steps.liveAt(end)]));
    const index = ownIndex(group);
    return [
      { variable: this.names.get(group)!, index, value: byPath(({ end }) => t.constant(steps.names.get(end)!)) },
      ...[...live].map((cell) => ({
        variable: this.nameOf(cell),
        index,
        value: byPath(({ end, store }) => (steps.liveAt(end).has(cell) ? this.translate(contentOf(store, cell)) : ANY)),
      })),
    ];
  }

  private rulesOf(group: Group): Rule[] {
    const steps = this.source.threads.get(group)!;
    const own = ownIndex(group);
    return [...steps.paths].flatMap(([stop, paths]) =>
      paths.flatMap(({ conditions, store, end }) => {
        const live = steps.liveAt(end);
        const changes = [...store].filter(([cell]) => !cell.owner || live.has(cell));
        // A local that falls out of use takes any value, so that no clause can come to depend on it.
        const dead = [...steps.liveAt(stop)]
          .filter((cell) => ![...live].some((other) => this.nameOf(other) === this.nameOf(cell)))
          .map((cell): [Cell, Term] => [cell, ANY]);
        const cells = [...changes, ...dead].map(([cell]) => cell);
        const name = steps.names.get(stop)!;
        return this.alternatives([t.and(...conditions), ...[...changes, ...dead].map(([, value]) => value)]).flatMap(
          (terms): Rule | [] => {
            const [condition, ...values] = terms.map((term) => this.translate(term));
            if (t.valueOf(condition) === false) return [];
            const updates = cells.map((cell, position): Update => {
              return {
                variable: this.nameOf(cell),
                index: cell.owner ? own : indexNames(cell.arity),
                value: values[position],
              };
            });
            return {
              name: `${group.name} at ${name}`,
              parameters: [...own, ...this.chosenIn(terms)],
              guard: t.and(
                this.standsAt(group, own.map(t.bound), (each) => each === stop),
                condition,
              ),
              updates: [
                { variable: this.names.get(group)!, index: own, value: t.constant(steps.names.get(end)!) },
                ...updates,
              ],
              place: placeOf(stop.syntax),
            };
          },
        );
      }),
    );
  }

  /** The terms of a step, for each way that its `choose`s can go. */
  private alternatives(terms: readonly Term[]): (readonly Term[])[] {
    const reads = [...t.subterms(terms)].flatMap((term) =>
      term.op === "read" ? this.source.reading.cells.get(term.variable)! : [],
    );
    const choice = reads.find(({ options, owner }) => options && owner);
    if (!choice) return [terms];
    const decided = (option: number): Term[] =>
      terms.map((root) =>
        t.rewrite(root, (term) => (term.op === "read" && term.variable === choice.key ? t.constant(option) : term)),
      );
    return Array.from({ length: choice.options! }, (_, option) => this.alternatives(decided(option))).flat();
  }

  private properties(rules: readonly Rule[]): Safety[] {
    const closed = (term: Term): Term => t.some(this.chosenIn([term]), this.translate(term));
    const doubt = this.someAt(({ op }) => op === "doubt");
    const error = this.someAt(({ op }) => op === "fail");
    const stuck = (): Term =>
      t.and(
        t.not(error),
        this.someAt(({ op }) => op !== "done"),
        ...rules.map(({ parameters, guard }) => t.not(t.some(parameters, guard))),
      );
    const stated = [...this.source.conditions].flatMap(([{ name, kind }, [condition]]) =>
      kind === "temporal" ? [] : { name, violation: kind === "deadlock" ? stuck() : closed(condition.fails) },
    );
    const failures = [...this.source.conditions.values()]
      .flat()
      .flatMap((condition) => condition.failures.map(({ when }) => closed(when)));
    const noErrors = { name: NO_ERRORS, violation: t.or(error, ...failures) };
    const all = this.source.unread.size > 0 ? stated : [...stated, noErrors];
    return all.map(({ name, violation }) => ({ name, violation: t.or(violation, doubt) }));
  }
}

const ownIndex = ({ isMany }: Group): string[] => (isMany ? [ME] : []);
export const isIn = ({ labels }: Pick<Node, "labels">, name: string): boolean =>
  labels.some(({ label }) => label.name === name);

function refuseIfHuge(roots: readonly Term[]): void {
  const sizes = new Map<Term, number>();
  const total = (terms: readonly Term[]): number => terms.reduce((sum, term) => sum + sizes.get(term)!, 1);
  for (const term of t.subterms(roots)) sizes.set(term, total(t.operandsOf(term)));
  if (total(roots) > MOST_TERMS) throw new Outside("the program's steps are too large to be read for every n");
}
