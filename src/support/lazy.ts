type Callable = ((...args: never[]) => unknown) | (new (...args: never[]) => unknown);

/** A module's functions and classes. Its other exports cannot be stood in for. */
type Functions<Module> = { [Name in keyof Module as Module[Name] extends Callable ? Name : never]: Module[Name] };

/**
 * Stand-ins for a module's functions and classes, which load it on their first call. Loading is most of a small check,
 * so what a run may not need is imported this way.
 *
 * @example const { replay } = lazy<typeof import("./replay")>(() => require("./replay"));
 */
export function lazy<Module>(load: () => Module): Functions<Module> {
  const loaded = once(load);
  const standIn = (name: keyof Module): Callable =>
    function (...args: unknown[]): unknown {
      const target = loaded()[name] as Callable;
      return new.target ? Reflect.construct(target, args) : Reflect.apply(target, undefined, args);
    };
  return new Proxy({} as Functions<Module>, { get: (_, name) => standIn(name as keyof Module) });
}

/** Makes a value when it is first asked for, and keeps it. */
export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}
