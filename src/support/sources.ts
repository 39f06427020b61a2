// Leads from a function back to the text that the user typed, and to the values of the names that it uses.
import path from "node:path";
import { fileURLToPath } from "node:url";
import { once } from "./once";
import type { Place } from "./place";
import { SourceText } from "./source-text";
import { isLibrary, LIBRARY } from "./sources/library";
import { Lines } from "./sources/lines";
import { loadedScript, reflect, type Reflection } from "./sources/reflection";

/** Gives the place, as typed, of an offset in JavaScript that may have been compiled from something else. */
export type PlaceAt = (offset: number) => Place;

export interface Source {
  /** One JavaScript expression: an arrow function, a `function` (which a method is respelt as) or a class. */
  readonly text: string;
  readonly placeAt: PlaceAt;
  /**
   * What a name that the function uses but does not declare stood for when `sourceOf` was called: a variable of an
   * enclosing function, a module or a cell, an import, or a global. Undefined if there is none.
   */
  lookUp(name: string): { readonly value: unknown; readonly isGlobal: boolean } | undefined;
  /** Whether it is part of this library or of an installed package. */
  isLibrary(): boolean;
}

export interface StackFrame {
  readonly script: string;
  readonly line: number;
  readonly column: number;
}

interface Script {
  readonly isLibrary?: boolean;
  readonly lines: Lines;
  readonly placeAt: PlaceAt;
}

const METHOD_HEAD =
  /^(?!(?:async\s+)?function\b|async\s*\()(async\s+)?(\*\s*)?(?:[gs]et\s+)?(?:[#\p{ID_Continue}$]+|"[^"]*"|'[^']*'|\[[^\]]*\])\s*(?=\()/u;

/** What the kernel and the module loader have compiled, by its name in stack traces, oldest first. */
const registered: [name: string, script: Script][] = [];
/** What Node has loaded itself, by script id. */
const loaded = new Map<string, Script | undefined>();

/** Records `code`, exactly as it is given to V8 under this name. */
export function registerScript(name: string, code: string, placeAt: PlaceAt): void {
  registered.push([name, { lines: new Lines(code), placeAt }]);
}

/** It grows whenever a cell or a file may have defined something anew. */
export function scriptCount(): number {
  return registered.length;
}

export function framesOf(error: Error): StackFrame[] {
  const frames = String(error.stack).matchAll(/^ {4}at (?:.*? \((?=.*\)$))?(?:async )?(.+):(\d+):(\d+)\)?$/gm);
  return Array.from(frames, ([, script, line, column]) => ({ script, line: Number(line), column: Number(column) }));
}

/** The place as typed of a stack frame, if its script is registered. */
export function placeOfFrame({ script: name, line, column }: StackFrame): Place | undefined {
  const script = registered.findLast(([known]) => known === name)?.[1];
  return script?.placeAt(script.lines.offsetOf(line - 1, column - 1));
}

/** Undefined for a function with no source: a native or a bound one. */
export function sourceOf(fn: object): Source | undefined {
  const own: string = Function.prototype.toString.call(fn);
  if (/\{\s*\[native code\]\s*\}$/.test(own)) return undefined;
  const text = own.replace(METHOD_HEAD, "$1function$2");
  const reflection = reflect(fn);
  const located = once(() => locate(own, reflection));
  return {
    text,
    placeAt: (offset) => located().placeAt(Math.max(0, offset + own.length - text.length)),
    isLibrary: () => located().isLibrary === true,
    lookUp(name) {
      const scope = reflection?.scopes.find((variables) => variables !== globalThis && Object.hasOwn(variables, name));
      if (scope) return { value: Reflect.get(scope, name), isGlobal: false };
      return name in globalThis ? { value: Reflect.get(globalThis, name), isGlobal: true } : undefined;
    },
  };
}

/** A path that means the same on a colleague's machine, where there is one. */
export function shortPath(file: string): string {
  if (file.startsWith(LIBRARY)) return path.join("tmmc", path.relative(path.dirname(LIBRARY), file));
  return /.*[\\/]node_modules[\\/](.*)/.exec(file)?.[1] ?? path.relative(".", file);
}

function locate(text: string, reflection: Reflection | undefined): Omit<Script, "lines"> {
  if (reflection) {
    const { scriptId, lineNumber, columnNumber = 0 } = reflection.location;
    const within = (script: Script | undefined): Script | undefined => {
      if (!script) return undefined;
      const parameters = script.lines.offsetOf(lineNumber, columnNumber);
      const start = script.lines.text.lastIndexOf(text, parameters);
      return start >= 0 && parameters < start + text.length
        ? { ...script, placeAt: (offset) => script.placeAt(start + offset) }
        : undefined;
    };
    const found = within(registered.findLast(([, script]) => within(script))?.[1]) ?? within(scriptOf(scriptId));
    if (found) return found;
  }
  return { placeAt: placesIn(text, "<function>") };
}

function placesIn(code: string, file: string): PlaceAt {
  const source = new SourceText(code, file);
  // The source text has its line ends made uniform, which shifts the offsets.
  return (offset) =>
    source.place(code.includes("\r") ? new SourceText(code.slice(0, offset), file).text.length : offset);
}

function scriptOf(id: string): Script | undefined {
  if (!loaded.has(id)) {
    const script = loadedScript(id);
    const url = script?.url ?? "";
    const file = url.startsWith("file:") ? fileURLToPath(url) : undefined;
    const placeAt = placesIn(script?.code ?? "", file ? shortPath(file) : url || "<eval>");
    loaded.set(id, script && { lines: new Lines(script.code), placeAt, isLibrary: isLibrary(file ?? "") });
  }
  return loaded.get(id);
}
