// What in a program's model for one size stands for each element of its protocol. Both were read by one reader, so a
// cell or a node is the same if it was made by the same code, on the same route. An element is unknown where the model
// does not have it, as with a local that is out of use.
import { ExpressionTable } from "../../model/expression-table";
import { tuples, type ProtocolVariable } from "../../model/protocol";
import type { ExprId } from "../../model/types";
import { elementKey, KNOWN, symbolCode, type Instance } from "../../passes/instance";
import { append } from "../../support/collections";
import type { Analysis } from "../analyse/analyse";
import { firstOf, sizeOf } from "../analyse/ranges";
import type { Slot } from "../emit/algebra";
import { emitModel } from "../emit/model";
import { System, type Member } from "../emit/system";
import { isMany, type Node } from "../graph";
import type { Cell } from "../heap";
import { EVERY_ROUND, type Route } from "../origin";
import { isThing, type Known } from "../terms";
import type { Steps } from "./steps";
import type { Translation } from "./translation";

/** The value of each counter of the loops over all ids that a route goes through. */
type Rounds = Map<Cell, number>;

/** Nothing, unless the route with n open stands for the one at a size. */
function roundsOn(sized: Route | undefined, open: Route | undefined): Rounds | undefined {
  if (!sized || !open) return sized === open ? new Map() : undefined;
  const isOneOfAll = open.round === EVERY_ROUND && typeof sized.round === "number";
  if (sized.via !== open.via || (sized.round !== open.round && !isOneOfAll)) return undefined;
  const rounds = roundsOn(sized.parent, open.parent);
  return isOneOfAll && open.id ? rounds?.set(open.id, sized.round as number) : rounds;
}

/** Which element of the open cell the other is, if it is one. */
function indexIn(sized: Cell, open: Cell): number[] | undefined {
  const [made, also] = [sized, open].map((cell) => cell.member?.of ?? cell);
  const rounds = made.origin === also.origin && made.route ? roundsOn(made.route, also.route) : undefined;
  if (!rounds || !sized.member !== !open.member) return undefined;
  const { of, key } = open.member ?? {};
  if (of?.kind === "wide" && !of.kept) rounds.set(open.ids.at(-1)!, Number(sized.member!.key));
  else if (open.member ? key !== sized.member!.key : open.name === undefined || sized.name === undefined)
    return undefined;
  return open.ids.every((id) => rounds.has(id)) ? open.ids.map((id) => rounds.get(id)!) : undefined;
}

/** Where the protocol's thread stands when the model's stands here, unless it may run past that place. */
function counterpart(stop: Node, { names }: Steps): Node | undefined {
  const stops = [...names.keys()];
  const isEdge = ({ op }: Node): boolean => op === "enter" || op === "leave";
  const label = stop.labels.at(-1);
  // A label's edge is a stop only for a thread that has not stood inside it, and with n open more accesses are stops.
  if (isEdge(stop) && stops.some((other) => !isEdge(other) && other.labels.at(-1) === label)) return undefined;
  if (stop.op === "loop" || (stop.op === "fail" && stop.isInexact)) return undefined;
  const isLike = (other: Node): boolean =>
    other.op === stop.op &&
    other.origin === stop.origin &&
    (other.op !== "assign" || stop.op !== "assign" || !other.isFresh === !stop.isFresh) &&
    (other.op === "fail" ? other.labels.at(-1) === label : roundsOn(stop.route, other.route) !== undefined);
  const [own, another] = stops.filter(isLike);
  return another ? undefined : own;
}

export function instanceOf({ protocol, variables, values }: Translation, analysis: Analysis, n: number): Instance {
  const system = new System(analysis);
  const model = emitModel(protocol.name, analysis);
  const table = new ExpressionTable(model.expressions);
  const declared = new Map(protocol.variables.map((variable) => [variable.name, variable]));
  const is = (index: number, value: string | number): ExprId =>
    table.apply("eq", [table.variable(index), table.constant(value)]);
  const shiftOf = ({ domain }: ProtocolVariable): number => (domain.kind === "id" && domain.shift) || 0;

  /** A value as the protocol's variable has it, with a number for a symbol. */
  const constant = (value: Known, variable: ProtocolVariable): ExprId => {
    if (variable.domain.kind === "bool") return table.constant(value === true);
    if (typeof value === "number") return table.constant(value - shiftOf(variable));
    return table.constant(symbolCode(protocol, values.symbols.of(value)));
  };
  const held = ({ form, range }: Slot, id: ExprId, variable: ProtocolVariable): ExprId => {
    const { variable: index } = system.table.nodes[id] as { variable: number };
    const own = table.variable(index);
    if (form === "int") return table.apply("sub", [own, table.constant(shiftOf(variable))]);
    if (form === "bool") return table.apply("case", [own, constant(true, variable), constant(false, variable)]);
    const integers = Array.from({ length: sizeOf(range) - range.atoms.length }, (_, more) => range.low + more);
    const arms = [...range.atoms, ...integers].flatMap((value) => [
      is(index, typeof value === "number" ? value : system.algebra.symbols.of(value)),
      constant(value, variable),
    ]);
    return table.apply("case", [...arms, constant(0, variable)]);
  };

  /** By element: each condition under which it is known, and then its value. */
  const arms = new Map<string, (readonly [when: ExprId, value: ExprId])[]>();
  // The two readings each have their own arrays, records and functions.
  const comparable = variables.cells.filter(({ holds }) => ![...holds].some(isThing));
  const variableOf = (cell: Cell): ProtocolVariable => declared.get(variables.nameOf(cell))!;

  for (const open of comparable.filter((cell) => !cell.home)) {
    for (const [sized, slot] of system.shared.slots) {
      const index = sized.mirror ? undefined : indexIn(sized, open);
      if (!index) continue;
      const value = held(slot, system.copy(slot.id), variableOf(open));
      append(arms, elementKey(variables.nameOf(open), index), [table.constant(true), value]);
    }
  }

  const localAt = (stop: Node, own: Node, open: Cell, { machine, copy }: Member): ExprId | undefined => {
    const round = roundsOn(stop.route, own.route)?.get(open);
    if (round !== undefined) return constant(round, variableOf(open));
    const sized = [...analysis.usage.liveAt(stop)].find((cell) => indexIn(cell, open));
    const local = sized && machine.locals.find(({ cells }) => cells.get(stop) === sized);
    if (local) return held(local.slot, copy(local.slot.id), variableOf(open));
    const range = sized && analysis.inference.at(stop, sized);
    return range && sizeOf(range) === 1 ? constant(firstOf(range), variableOf(open)) : undefined;
  };
  for (const member of system.members.values()) {
    const { name, group } = member.handle;
    const isOwn = ({ graph }: Steps): boolean => graph.handles[0].name === (isMany(graph) ? group?.name : name);
    const steps = [...variables.threads.values()].find(isOwn)!;
    const index = isMany(steps.graph) ? [group!.index] : [];
    for (const [stop, position] of member.machine.stops) {
      const own = counterpart(stop, steps);
      if (!own) continue;
      const when = is(member.counter, position);
      const code = table.constant(symbolCode(protocol, steps.names.get(own)!));
      append(arms, elementKey(variables.counterOf(steps.graph), index), [when, code]);
      for (const open of comparable.filter((cell) => steps.liveAt(own).has(cell))) {
        const value = localAt(stop, own, open, member);
        if (value !== undefined) append(arms, elementKey(variables.nameOf(open), index), [when, value]);
      }
    }
  }

  const elements: Record<string, ExprId> = {};
  for (const variable of protocol.variables) {
    for (const index of tuples(n, variable.arity)) {
      const known = arms.get(elementKey(variable.name, index)) ?? [];
      elements[elementKey(variable.name, index)] = table.apply("case", [...known.flat(), constant(0, variable)]);
      elements[elementKey(KNOWN + variable.name, index)] = table.or(known.map(([when]) => when));
    }
  }
  return { n, model, expressions: table.nodes, elements };
}
