// Lays the machines out as a model's variables and processes.
import { ExpressionTable } from "../../model/expression-table";
import { spell } from "../../model/paths";
import { checkSize } from "../../model/size";
import type { Assignment, ExprId, Path, Process, Site, Step, Variable, Visit } from "../../model/types";
import type { Analysis } from "../analyse/analyse";
import type { Node } from "../graph";
import type { Cell, Handle } from "../heap";
import type { Origin } from "../origin";
import { Algebra, type Slot } from "./algebra";
import { copier } from "./copier";
import { Names } from "./names";
import { Machine, type Move } from "./steps";
import { PublicSlots } from "./storage";

/** One thread in the model. */
export interface Member {
  readonly index: number;
  readonly handle: Handle;
  readonly machine: Machine;
  readonly counter: number;
  readonly copy: (id: ExprId) => ExprId;
}

export class System {
  readonly algebra = new Algebra();
  readonly table = new ExpressionTable();
  readonly shared: PublicSlots;
  readonly names = new Names();
  readonly variables: Variable[] = [];
  readonly members = new Map<Handle, Member>();
  readonly processes: readonly Process[];
  readonly sites: readonly Site[];
  /** Copies an expression over public slots. */
  readonly copy: (id: ExprId) => ExprId;
  private readonly indices = new Map<Slot, number>();
  private readonly siteIndices: ReadonlyMap<Origin, number>;

  constructor(readonly analysis: Analysis) {
    const { algebra, table } = this;
    this.shared = new PublicSlots(algebra, analysis);
    const machines = analysis.program.threads.map((graph) => Machine.of(graph, algebra, analysis, this.shared));
    const total = (size: (machine: Machine) => number): number =>
      machines.reduce((sum, machine) => sum + size(machine) * machine.graph.handles.length, 0);
    const steps = total(({ moves }) => moves.length);
    checkSize("steps", steps);
    checkSize("variables", this.shared.slots.size + total(({ locals }) => locals.length + 1));
    const mirrors = new Map<Slot, Cell>();
    for (const [cell, slot] of this.shared.slots) if (cell.mirror) mirrors.set(slot, cell);
    this.copy = copier(algebra, table, (slot) => {
      const mirror = mirrors.get(slot)?.mirror;
      return mirror
        ? this.isAt(this.members.get(mirror.handle)!, mirror.label)
        : table.variable(this.indices.get(slot)!);
    });
    const globals = [...this.shared.slots].filter(([cell]) => !cell.mirror || analysis.usage.isShared(cell));
    globals.forEach(([, slot], index) => this.indices.set(slot, index));
    const globalNames = globals.map(([cell]) => this.names.claim(nameOf(cell)));
    this.variables.length = globals.length;
    const sites = sitesOf(machines, analysis);
    this.siteIndices = new Map(sites.map((origin, index) => [origin, index]));
    this.sites = sites.map((origin) => ({
      place: origin.place,
      ...(origin.label !== undefined && { label: origin.label }),
    }));
    this.processes = machines.flatMap((machine) =>
      machine.graph.handles.map((handle) => this.addThread(machine, handle)),
    );
    globals.forEach(([cell, slot], index) => (this.variables[index] = this.global(cell, slot, globalNames[index])));
  }

  /** That the thread is inside the label or, without one, has finished. */
  isAt({ machine, counter }: Member, label: string | undefined, position = this.table.variable(counter)): ExprId {
    const { table } = this;
    const values = machine.valuesAt(label).map((value) => table.constant(value));
    if (values.length === 0 || values.length === machine.stops.size) return table.constant(values.length > 0);
    return table.apply(values.length > 1 ? "in" : "eq", [position, table.apply("set", values)]);
  }

  private global(cell: Cell, { domain, init }: Slot, name: string): Variable {
    const { mirror } = cell;
    if (mirror) {
      const member = this.members.get(mirror.handle)!;
      const isThere = this.isAt(member, mirror.label, this.variables[member.counter].init);
      return { name, domain, init: isThere, temporary: true };
    }
    const owner = this.analysis.usage.ownerOf(cell)?.handles[0];
    const path = pathField(name, cell, cell.home?.handles[0]);
    const variable = { name, ...path, domain, init: this.copy(init!), place: cell.origin.place };
    return owner ? { ...variable, owner: this.members.get(owner)!.index } : variable;
  }

  private addThread(machine: Machine, handle: Handle): Process {
    const { table, variables } = this;
    const [index, counter] = [this.members.size, variables.length];
    const locals = [{ slot: machine.counter, name: "pc", cells: new Map<Node, Cell>() }, ...machine.locals];
    const own = new Map(locals.map(({ slot }, at) => [slot, counter + at]));
    const indexOf = (slot: Slot): number => own.get(slot) ?? this.indices.get(slot)!;
    const copy = copier(this.algebra, table, (slot) => table.variable(indexOf(slot)));
    const member = { index, handle, machine, counter, copy };
    this.members.set(handle, member);
    for (const { slot, name, cells } of locals) {
      const [[cell], fullName] = [cells.values(), this.names.claim(`${handle.name}.${name ?? "tmp"}`)];
      const path = pathField(fullName, cell, handle);
      const variable = { name: fullName, ...path, domain: slot.domain, owner: index, init: copy(slot.init!) };
      variables.push(name === undefined ? { ...variable, temporary: true } : variable);
    }
    const steps = machine.moves.map((move) => this.step(member, move, indexOf));
    checkSize("expressions", table.nodes.length);
    return { name: handle.name, steps, programCounter: counter, ...(handle.group && { group: handle.group.name }) };
  }

  private step(
    member: Member,
    { name, from, guard, assignments: changes, visits: run }: Move,
    indexOf: (slot: Slot) => number,
  ): Step {
    const { copy, handle, machine } = member;
    const assignments = Array.from(changes, ([slot, value]): Assignment => ({
      variable: indexOf(slot),
      value: copy(value),
    }));
    const position = changes.get(machine.counter);
    for (const [label, cell] of position === undefined ? [] : handle.mirrors) {
      const variable = this.indices.get(this.shared.slots.get(cell)!);
      if (variable === undefined) continue;
      const value = this.isAt(member, label, copy(position!));
      const old = this.isAt(member, label, this.table.constant(machine.stops.get(from)!));
      if (value !== old) assignments.push({ variable, value });
    }
    const visits: Visit[] = [];
    for (const [origin, when] of run) {
      const site = this.siteIndices.get(origin);
      if (site !== undefined) visits.push(this.algebra.table.constantOf(when) ? { site } : { site, when: copy(when) });
    }
    return { name, guard: copy(guard), assignments, site: this.siteIndices.get(from.site), visits };
  }
}

function nameOf({ name, home, mirror, options }: Cell): string {
  const plain = name ?? (options ? "choice" : "value");
  return home && !mirror ? `${home.handles[0].name}.${plain}` : plain;
}

/** Of an element or a field, unless its variable had to take another name. */
function pathField(name: string, cell: Cell | undefined, thread: Handle | undefined): Pick<Variable, "path"> {
  const pathTo = ({ name = "", member }: Pick<Cell, "name" | "member">): Path => {
    if (!member) return thread ? [thread.name, name] : [name];
    const { of, key } = member;
    return [...pathTo(of.holder ?? { name: of.name }), of.kind === "array" ? Number(key) : key];
  };
  const path = cell?.member && pathTo(cell);
  return path && spell(path) === name ? { path } : {};
}

/** A statement that runs before any step has no site, unless a step needs it, for no step would cover it. */
function sitesOf(machines: readonly Machine[], { program }: Analysis): Origin[] {
  const sites = new Set(program.statements);
  for (const { runAtOnce } of machines) for (const origin of runAtOnce) sites.delete(origin);
  for (const { moves } of machines)
    for (const { from } of moves) for (const origin of [from.site, ...from.labels]) sites.add(origin);
  return [...sites].sort((a, b) => {
    const [one, other] = [a.place, b.place];
    return one.file.localeCompare(other.file) || one.line - other.line || one.column - other.column;
  });
}
