/**
 * Stands in for a module until one of its names is first read. Loading is most of a small check, so the build puts this
 * around every import: see scripts/defer-imports.js. From then on the names are plain properties, at no cost.
 */
export function deferred(load: () => object): object {
  const get = (_: object, name: PropertyKey): unknown => {
    Object.defineProperties(standIn, Object.getOwnPropertyDescriptors(load()));
    return Object.setPrototypeOf(standIn, Object.prototype)[name];
  };
  const standIn: object = Object.create(new Proxy({}, { get }));
  return standIn;
}
