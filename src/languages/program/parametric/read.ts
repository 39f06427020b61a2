// Reads a program with n left open. The compiler for one size has accepted it, so whatever is not understood here is
// no mistake: it is outside the method.
import { Outside, type Term } from "../../../model/protocol";
import * as t from "../../../model/terms";
import type { Syntax, Unit } from "../syntax";
import { type Failure, Graph, Instant } from "./code";
import { call, evaluate } from "./expressions";
import { Frame, type Property, type Reading, Scope } from "./frame";
import { importValue } from "./members";
import { Steps } from "./steps";
import { exists, TOOLS } from "./tools";
import { type Closure, type Group, outside } from "./values";

export interface Condition {
  readonly fails: Term;
  readonly failures: readonly Failure[];
}

export interface Source {
  readonly reading: Reading;
  readonly threads: ReadonlyMap<Group, Steps>;
  readonly conditions: ReadonlyMap<Property, readonly Condition[]>;
  readonly unread: ReadonlyMap<Property, Outside>;
}

/** It takes each of the top's cells for a constant until it sees a write to it, and then starts again. */
export function readSource(unit: Unit, params: object | undefined): Source {
  for (const written = new Set<string>(); ;) {
    const known = written.size;
    try {
      const source = readOnce(unit.root, params, written);
      if (written.size === known) return source;
    } catch (error) {
      if (!(error instanceof Outside) || written.size === known) throw error;
    }
  }
}

function readOnce(root: Unit["root"], params: object | undefined, written: Set<string>): Source {
  const reading: Reading = {
    cells: new Map(),
    groups: [],
    properties: [],
    chosen: [],
    written,
    names: 0,
    evaluate,
    call,
  };
  const top = new Instant();
  const program: Closure = { kind: "closure", syntax: root, scope: new Scope() };
  new Frame(reading, top).with({ isSetUp: true }).call(program, [TOOLS, t.SIZE, importValue(params, root)], root);
  for (const { syntax } of top.failures) outside(syntax, "for some n, the top of the program may fail");
  for (const [cell, initial] of top.flow?.store ?? []) cell.initial = initial;

  const graphs = reading.groups.map((group) => {
    const { syntax } = group.body;
    const graph = new Graph(syntax);
    const frame = new Frame(reading, graph).with({ group });
    const [present, missing] = frame.branch(exists(group, group.args[0]), syntax);
    frame.join(present, syntax);
    frame.call(group.body, group.args, syntax);
    frame.join(missing, syntax);
    graph.emit({ op: "done" }, frame.at(syntax));
    return graph;
  });
  const unread = new Map<Property, Outside>();
  const conditions = reading.properties.flatMap((property) => {
    try {
      return [[property, property.conditions.map((each) => readCondition(reading, each))] as const];
    } catch (error) {
      if (!(error instanceof Outside)) throw error;
      unread.set(property, error);
      return [];
    }
  });
  const threads = reading.groups.map((group, at) => [group, new Steps(graphs[at].entry, reading.cells)] as const);
  return { reading, threads: new Map(threads), conditions: new Map(conditions), unread };
}

function readCondition(reading: Reading, condition: Closure): Condition {
  const syntax: Syntax = condition.syntax;
  const code = new Instant();
  const frame = new Frame(reading, code).with({ group: { name: "", isMany: false, body: condition, args: [] } });
  frame.join(frame.branch(frame.call(condition, [], syntax), syntax)[1], syntax);
  return { fails: t.or(code.reached, ...code.failures.map(({ when }) => when)), failures: code.failures };
}
