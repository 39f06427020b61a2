import vm from "node:vm";

type Evaluate = (code: string) => unknown;

/** Strict, so that V8 knows where each name lives: around a sloppy `eval` it would search every scope on every use. */
const EVALUATOR = '(function () { "use strict"; return eval(arguments[0]); })';

/**
 * The notebook's top-level variables. Each name has one variable for good, so a function sees what later cells define,
 * and none is a global, so a cell's `process` or `Map` cannot break the library.
 */
export class NotebookScope {
  /** Runs code that sees every variable declared so far. */
  evaluate: Evaluate = vm.runInThisContext(EVALUATOR);
  private readonly variables = new Map<string, readonly [get: () => unknown, set: (value: unknown) => void]>();

  has(name: string): boolean {
    return this.variables.has(name);
  }

  /** Until a new variable is assigned, it holds the global that it hides. */
  declare(names: readonly string[]): void {
    const fresh = [...new Set(names)].filter((name) => !this.has(name));
    if (fresh.length === 0) return;
    const accessors = fresh.map((name) => `[() => ${name}, function () { ${name} = arguments[0]; }]`);
    const [evaluate, ...made] = this.evaluate(`let ${fresh}; [${EVALUATOR}, ${accessors}]`) as [Evaluate, ...never[]];
    this.evaluate = evaluate;
    for (const [at, name] of fresh.entries()) {
      this.variables.set(name, made[at]);
      this.set(name, Reflect.get(globalThis, name));
    }
  }

  get(name: string): unknown {
    return this.variables.get(name)?.[0]();
  }

  set(name: string, value: unknown): void {
    this.declare([name]);
    this.variables.get(name)![1](value);
  }
}
