import type { Model } from "../../../model/types";
import { remembered } from "../../../support/remembered";
import { RESERVED, RESERVED_ELSEWHERE } from "../keywords";

const IDENTIFIER = /^[A-Za-z_][\w$#]*(-[\w$#]+)*$/;
const PATH_PART = /\[(?:0|-?[1-9]\d{0,8})\]|\.?[^.[]+/gy;

const isIdentifier = (text: string): boolean =>
  IDENTIFIER.test(text) && !RESERVED.has(text) && !RESERVED_ELSEWHERE.has(text);

/** The nearest thing to a text that SMV takes as a name. */
function identifier(text: string): string {
  if (isIdentifier(text)) return text;
  const plain =
    text.normalize("NFKD").replace(/\p{M}/gu, "").slice(0, 60).replace(/\W+/g, "_").replace(/^_|_$/g, "") || "name";
  return /^\d/.test(plain) ? `_${plain}` : isIdentifier(plain) ? plain : `${plain}_`;
}

/** Text that is safe in a comment. */
export const commentText = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, " ").slice(0, 200);

/** The names declared in one module. */
export class Namespace {
  private readonly whole = new Set<string>();
  /** The `a` of a name like `a.b` or `a[0]`. */
  private readonly prefixes = new Set<string>();
  private readonly lastSuffix = new Map<string, number>();

  /** `avoided` may grow later. Every part of every name is added to `words`. */
  constructor(
    private readonly avoided: ReadonlySet<string> = new Set(),
    private readonly words = new Set<string>(),
  ) {}

  /** A new identifier, as like `wanted` as it can be. */
  claim(wanted: string): string {
    const stem = identifier(wanted);
    let name = stem;
    while (this.whole.has(name) || this.prefixes.has(name) || this.avoided.has(name)) {
      const suffix = (this.lastSuffix.get(stem) ?? 1) + 1;
      this.lastSuffix.set(stem, suffix);
      name = `${stem}_${suffix}`;
    }
    this.whole.add(name);
    this.words.add(name);
    return name;
  }

  /** Like `claim`, but a path such as `buffer[0].full` stays as it is, where it can. */
  claimPath(wanted: string): string {
    const parts = wanted.match(PATH_PART) ?? [];
    const isPart = (part: string, k: number): boolean =>
      k === 0 ? isIdentifier(part) : part[0] === "[" || (part[0] === "." && isIdentifier(part.slice(1)));
    if (parts.length < 2 || parts.length > 20 || parts.join("") !== wanted || !parts.every(isPart))
      return this.claim(wanted);
    const paths = parts.map((_, k) => parts.slice(0, k + 1).join(""));
    const words = parts.map((part) => part.replace(".", ""));
    const isTaken = this.prefixes.has(wanted) || paths.some((path) => this.whole.has(path));
    if (isTaken || words.some((word) => this.avoided.has(word))) return this.claim(wanted);
    this.whole.add(paths.pop()!);
    for (const path of paths) this.prefixes.add(path);
    for (const word of words) this.words.add(word);
    return wanted;
  }
}

/** The module `main`, where a process's index stands for its own module. */
export const MAIN = -1;

/** An SMV name for everything in a model. A symbol may equal no other name anywhere, and a process's name is a symbol. */
export class Names {
  /** By process; `main` for the one, if any, that is written in the module `main`. */
  readonly processes: string[];
  readonly mainProcess: number;
  /** As declared, without the process's name. */
  readonly variables: string[];
  readonly inputs: string[];
  private readonly symbols = new Map<string, string>();
  private readonly allSymbols = new Set(["main"]);
  private readonly allNames = new Set<string>();
  private readonly symbolSpace = new Namespace(this.allNames, this.allSymbols);
  private readonly spaces = new Map<number, Namespace>();

  constructor(private readonly model: Model) {
    this.mainProcess = model.processes.findIndex(({ name }) => name === "main");
    this.symbolSpace.claim("main");
    this.processes = model.processes.map(({ name }, process) =>
      process === this.mainProcess ? "main" : this.symbolSpace.claim(name),
    );
    this.variables = model.variables.map(({ name, owner }, variable) => {
      const prefix = owner === undefined ? "" : `${model.processes[owner].name}.`;
      return this.space(this.homeOf(variable)).claimPath(name.startsWith(prefix) ? name.slice(prefix.length) : name);
    });
    this.inputs = model.inputs.map(({ name }) => this.space(MAIN).claimPath(name));
  }

  /** The module that declares a variable. */
  homeOf(variable: number): number {
    const { owner = this.mainProcess } = this.model.variables[variable];
    return owner === this.mainProcess ? MAIN : owner;
  }

  space(module: number): Namespace {
    return remembered(this.spaces, module, () => new Namespace(this.allSymbols, this.allNames));
  }

  symbol(text: string): string {
    return remembered(this.symbols, text, () => this.symbolSpace.claim(text));
  }
}
