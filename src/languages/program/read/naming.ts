// Cells are named for the way that the program gets to them.
import { isAggregate, memberName, type Cell } from "../../../cfg/heap";
import { thingOf, type Term } from "../../../cfg/terms";
import type { Frame, Scope } from "./frame";

/** Gives an array or record that has no name yet that of the variable it is put in. */
export function nameContents(frame: Frame, name: string, value: Term, member?: Cell): void {
  const pending: [string, Term | undefined, Cell | undefined][] = [[name, value, member]];
  for (const [path, term, holder] of pending) {
    const thing = thingOf(term);
    if (!isAggregate(thing) || thing.name !== undefined) continue;
    Object.assign(thing, { name: path, holder });
    for (const [key, cell] of thing.cells) {
      cell.name = memberName(thing, key)!;
      pending.push([cell.name, cell.initial ?? frame.code.here.known.get(cell), cell]);
    }
  }
}

/**
 * Once the top of a program has run, names all that its variables lead to after the first of them that does. So what
 * a helper made is `locks[1].held`, whatever the helper called it.
 */
export function nameShared(innermost: Scope): void {
  const scopes: Scope[] = [];
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) scopes.unshift(scope);
  const named = new Set<unknown>(scopes);
  const isNew = (item: unknown): boolean => !named.has(item) && Boolean(named.add(item));
  for (const [root, binding] of scopes.flatMap(({ bindings }) => [...bindings])) {
    const pending = [{ path: root, holder: root, term: binding.value ?? binding.cell?.initial, cell: binding.cell }];
    const reach = (path: string, holder: string, cell: Cell | undefined, term = cell?.initial): void => {
      if (cell) cell.name = path;
      pending.push({ path, holder, term, cell });
    };
    for (const { path, holder, term, cell } of pending) {
      const thing = thingOf(term);
      if (isAggregate(thing) && isNew(thing)) {
        Object.assign(thing, { name: path, holder: cell?.member && cell });
        for (const [key, cell] of thing.cells) {
          const member = memberName(thing, key)!;
          reach(member, thing.kind === "record" ? path : member, cell);
        }
      }
      if (thing?.kind !== "closure") continue;
      for (let scope: Scope | undefined = thing.scope; scope && isNew(scope); scope = scope.parent) {
        // A parameter's value is known by another name.
        for (const [name, { cell, value, isConstant }] of scope.bindings) {
          if (name !== "this" && (cell || isConstant)) reach(`${holder}.${name}`, holder, cell, value);
        }
      }
    }
  }
}
