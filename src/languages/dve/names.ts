import { checkSize } from "../../model/size";
import type { ExprId, Variable } from "../../model/types";
import type { SourceText } from "../../support/source-text";
import { suggestion } from "../../support/suggest";
import type { Name } from "./syntax";

/** A variable or a constant. A scalar has one element. */
export interface Storage {
  readonly type: "byte" | "int";
  readonly isArray: boolean;
  /** Each is a constant or reads a variable. */
  readonly elements: readonly ExprId[];
}

/** Things of one kind, by name. */
export class Names<T> {
  private readonly known = new Map<string, T>();

  constructor(
    private readonly what: string,
    private readonly outer?: Names<T>,
  ) {}

  declare(source: SourceText, { text, at }: Name, value: T): T {
    if (this.known.has(text)) throw source.error(at, `"${text}" is declared twice`);
    this.known.set(text, value);
    return value;
  }

  /** With `isOwn`, the outer names are not searched. */
  find(source: SourceText, { text, at }: Name, isOwn = false): T {
    const outer = isOwn ? undefined : this.outer;
    const found = this.known.get(text) ?? outer?.known.get(text);
    if (found !== undefined) return found;
    const advice = suggestion(text, [...this.known.keys(), ...(outer?.known.keys() ?? [])]);
    throw source.error(at, `"${text}" is not ${this.what}${advice}`);
  }
}

export interface ProcessNames {
  /** The variable that holds its state. A property process has none. */
  readonly control: number | undefined;
  readonly states: Names<number>;
  readonly storage: Names<Storage>;
}

/** Everything that a file declares. */
export class Declared {
  readonly variables: Variable[] = [];
  readonly globals = new Names<Storage>("declared");
  readonly processes = new Names<ProcessNames>("a process");
  readonly warnings = new Set<string>();

  addVariable(variable: Variable): number {
    checkSize("variables", this.variables.length + 1, variable.place);
    return this.variables.push(variable) - 1;
  }
}
