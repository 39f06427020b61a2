import path from "node:path";

/** The folder of the library's compiled code. */
export const LIBRARY = path.resolve(__dirname, "..", "..", "..") + path.sep;

/** Ours, or the JavaScript of a package. */
export function isLibrary(file: string): boolean {
  return file.startsWith(LIBRARY) || (/[\\/]node_modules[\\/]/.test(file) && !/(?<!\.d)\.[cm]?ts$/.test(file));
}

/** Whether the call of `fn` now running is written in one of our families. It costs far less than reading a source. */
export function isCalledByFamily(fn: (...args: never[]) => unknown): boolean {
  const probe = { stack: "" };
  Error.captureStackTrace(probe, fn);
  return (
    String(probe.stack)
      .split("\n", 2)[1]
      ?.includes(path.join(LIBRARY, "src", "families")) === true
  );
}
