/**
 * Stands in for a module until one of its names is first read. Loading is most of a small check, so the build puts this
 * in place of every import: see scripts/defer-imports.js. From then on the names are plain properties, at no cost.
 * The path is from this file, which lets Node resolve each module once, and not once for every folder that imports it.
 */
export function deferred(path: string): object {
  const get = (_: object, name: PropertyKey): unknown => {
    Object.defineProperties(standIn, Object.getOwnPropertyDescriptors(require(path)));
    return Object.setPrototypeOf(standIn, Object.prototype)[name];
  };
  const standIn: object = Object.create(new Proxy({}, { get }));
  return standIn;
}
