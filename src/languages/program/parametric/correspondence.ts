// What in a program's model for one size stands for each element of its protocol. Where the model does not say, as for
// a local that is out of use, the element is unknown.
import { domainSize, valueAt } from "../../../model/domain";
import { ExpressionTable } from "../../../model/expression-table";
import { elementKey, type Instance, KNOWN, symbolCode } from "../../../passes/instance";
import { elementName, type ProtocolVariable, tuples } from "../../../model/protocol";
import type { ExprId, Value } from "../../../model/types";
import type { Analysis } from "../../../cfg/analyse/analyse";
import { firstOf, sizeOf } from "../../../cfg/analyse/ranges";
import { emitModel } from "../../../cfg/emit/model";
import { type Member, System } from "../../../cfg/emit/system";
import { writesOf, type Node as SizedNode } from "../../../cfg/graph";
import { type Syntax, syntaxOf, unitOf } from "../syntax";
import type { Node } from "./code";
import type { Translation } from "./protocol";
import type { Steps } from "./steps";
import type { Cell, Group } from "./values";

type Arm = readonly [when: ExprId, value: ExprId];

const isSame = (a: Syntax, b: Syntax): boolean =>
  a.start === b.start && a.end === b.end && unitOf(a).text === unitOf(b).text;

export function instanceOf({ protocol, names, source }: Translation, analysis: Analysis, n: number): Instance {
  const system = new System(analysis);
  const model = emitModel(protocol.name, analysis);
  const table = new ExpressionTable(model.expressions);
  const slots = new Map(model.variables.map(({ name }, slot) => [name, slot]));
  const members = new Map([...system.members.values()].map((member) => [member.handle.name, member]));
  const constant = (value: Value): ExprId =>
    table.constant(typeof value === "string" ? symbolCode(protocol, value) : value);
  const is = (slot: number, value: Value): ExprId => table.apply("eq", [table.variable(slot), table.constant(value)]);

  /** A variable of the model as a boolean or a number. */
  const valueOf = (slot: number, { domain: own }: ProtocolVariable): ExprId | undefined => {
    const { domain } = model.variables[slot];
    if ((domain.kind === "bool") !== (own.kind === "bool")) return undefined;
    const values = Array.from({ length: domain.kind === "enum" ? domainSize(domain) : 0 }, (_, at) =>
      valueAt(domain, at),
    );
    const id =
      values.length > 0
        ? table.apply("case", [...values.flatMap((value) => [is(slot, value), constant(value)]), constant(0)])
        : table.variable(slot);
    return own.kind === "id" && own.shift ? table.apply("sub", [id, constant(own.shift)]) : id;
  };

  const threadArms = (key: Cell | Group, variable: ProtocolVariable, member: Member, steps: Steps): Arm[] =>
    [...member.machine.stops].flatMap(([stop, name]): Arm[] => {
      const own = counterpart(stop, member, steps, analysis);
      if (!own) return [];
      const when = is(member.counter, name);
      if (!("key" in key)) return [[when, constant(steps.names.get(own)!)]];
      const alike = [...analysis.usage.liveAt(stop)].filter(
        (cell) => cell.home && isSame(syntaxOf(cell.origin), key.syntax),
      );
      if (
        alike.length !== 1 ||
        key.syntax.type !== "Identifier" ||
        !steps.liveAt(own).has(key) ||
        alike[0].name !== key.name
      )
        return [];
      const range = analysis.inference.at(stop, alike[0]);
      const local = member.machine.locals.findIndex(({ cells }) => cells.get(stop) === alike[0]);
      const only =
        sizeOf(range) === 1 && variable.domain.kind === "id" && !variable.domain.shift ? firstOf(range) : undefined;
      const value =
        local >= 0
          ? valueOf(member.counter + 1 + local, variable)
          : typeof only === "number"
            ? constant(only)
            : undefined;
      return value === undefined ? [] : [[when, value]];
    });

  const armsOf = (key: Cell | Group, variable: ProtocolVariable, index: readonly number[]): Arm[] => {
    const group = "key" in key ? key.owner : key;
    const member = group && members.get(group.name + index.join(""));
    if (group) return member ? threadArms(key, variable, member, source.threads.get(group)!) : [];
    const slot = slots.get(elementName(variable, index));
    const isUnique = protocol.variables.every((other) => other === variable || other.notation !== variable.notation);
    const value = slot !== undefined && isUnique && !(key as Cell).options ? valueOf(slot, variable) : undefined;
    return value === undefined ? [] : [[table.constant(true), value]];
  };

  const elements: Record<string, ExprId> = {};
  for (const variable of protocol.variables) {
    const keys = [...names].filter(([, name]) => name === variable.name).map(([key]) => key);
    for (const index of tuples(n, variable.arity)) {
      const arms = keys.flatMap((key) => armsOf(key, variable, index));
      const otherwise = constant(variable.domain.kind === "bool" ? false : 0);
      elements[elementKey(variable.name, index)] = table.apply("case", [...arms.flat(), otherwise]);
      elements[elementKey(KNOWN + variable.name, index)] = table.or(arms.map(([when]) => when));
    }
  }
  return { n, model, expressions: table.nodes, elements };
}

/** Where the protocol's thread stands when the model's stands here, if that is certain. */
function counterpart(stop: SizedNode, { machine }: Member, steps: Steps, { usage }: Analysis): Node | undefined {
  const doing = (node: SizedNode): string => {
    if (node.op === "assign") return writesOf(node).some((cell) => usage.isPublic(cell)) ? "write" : "read";
    return node.op === "atomic" ? node.tool : node.op;
  };
  const labels = (node: SizedNode | Node): string =>
    node.labels.map((label) => ("start" in label ? label : syntaxOf(label)).start).join();
  const isLike = (other: SizedNode | Node, word: string): boolean =>
    word === doing(stop) &&
    (word === "done" || isSame("syntax" in other ? other.syntax : syntaxOf(other.origin), syntaxOf(stop.origin))) &&
    labels(other) === labels(stop);
  const candidates = [...steps.names.keys()].filter((own) =>
    isLike(own, own.op === "access" ? own.word.split(" ")[0] : own.op),
  );
  // At a label's edge, the model's thread may have run past accesses that no other thread can see at this size.
  const mayHavePassed = [...steps.names.keys()].some((own) => own.op === "access" && labels(own) === labels(stop));
  if ((stop.op === "enter" || stop.op === "leave") && mayHavePassed) return undefined;
  // Code that is read more than once, as a helper's is, has a stop for each time.
  const twins = [...machine.stops.keys()].filter((other) => isLike(other, doing(other)));
  return candidates.length === 1 && (twins.length === 1 || stop.op === "fail") ? candidates[0] : undefined;
}
