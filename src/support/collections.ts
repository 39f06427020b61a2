/** Adds a value to the list under a key. */
export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** Tells apart things of one name: the second becomes `name #2`. */
export function numbered<T extends { readonly name: string }>(things: readonly T[]): T[] {
  const uses = new Map<string, number>();
  return things.map((thing) => {
    const use = (uses.get(thing.name) ?? 0) + 1;
    uses.set(thing.name, use);
    return use === 1 ? thing : { ...thing, name: `${thing.name} #${use}` };
  });
}

/** A copy without these optional fields. */
export function omit<T extends object>(whole: T, ...fields: (keyof T)[]): T {
  const copy = { ...whole };
  for (const field of fields) delete copy[field];
  return copy;
}
