import { InputError } from "../support/errors";
import type { Manager } from "./manager";

/** Names for a manager's variables: `x` for a bit's current value, and `x'` for its next. */
export class Names {
  private readonly bitOf = new Map<string, number>();
  private readonly names: string[] = [];

  constructor(private readonly manager: Manager) {}

  /** A new name goes to the bottom of the order. */
  declare(name: string): number {
    const base = baseOf(name);
    if (!this.bitOf.has(base)) {
      this.bitOf.set(base, this.manager.addBits(1));
      this.names.push(base);
    }
    return this.variable(name);
  }

  variable(name: string): number {
    const bit = this.bitOf.get(baseOf(name));
    if (bit === undefined) throw new InputError(`the BDD variable "${name}" has not been declared`);
    return bit * 2 + Number(name.endsWith("'"));
  }

  variables(names: readonly string[]): number[] {
    if (!Array.isArray(names)) throw new InputError("expected an array of BDD variable names");
    return [...new Set(names.map((name: string) => this.variable(name)))];
  }

  name(variable: number): string {
    return this.names[variable >> 1] + (variable & 1 ? "'" : "");
  }
}

function baseOf(name: string): string {
  if (typeof name !== "string" || !/[^']'?$/.test(name)) {
    throw new InputError(`a BDD variable is a name with at most one ' after it, not ${JSON.stringify(name)}`);
  }
  return name.replace(/'$/, "");
}
