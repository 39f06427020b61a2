/** A `Map` or a `WeakMap`. */
type Memory<K, V> = Pick<Map<K, V>, "has" | "get"> & { set(key: K, value: V): unknown };

/** The value under a key, which is made and entered if there is none. */
export function remembered<K, V>(known: Memory<K, V>, key: K, make: () => V): V {
  if (!known.has(key)) known.set(key, make());
  return known.get(key)!;
}

/** A function that works out its result once for each argument. */
export function memoized<K, V>(make: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => (known.has(key) ? known : known.set(key, make(key))).get(key)!;
}
