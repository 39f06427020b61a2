import { positionOf } from "../../model/domain";
import { bottomUp } from "../../model/graph";
import type { Domain, ExprId, ExprNode, Model, Value } from "../../model/types";
import type { Field, Layout } from "./layout";

/** A longer text becomes a function that is evaluated at most once in a state, so the code stays linear in size. */
const LONGEST_INLINE = 600;
const INFIX = { and: "&&", or: "||", eq: "===", lt: "<", le: "<=", add: "+", sub: "-", mul: "*", mod: "%" } as const;

/** What the generated code has around it. Only numbers go into its text: the model's strings are among `data`. */
export class Surroundings {
  readonly data: unknown[] = [];
  readonly functions: string[] = [];
  private readonly names = new Map<unknown, string>();

  /** The name under which the code finds a value, which is made only once for a key. */
  name(key: unknown, make: () => unknown = () => key): string {
    if (!this.names.has(key)) this.names.set(key, `data[${this.data.push(make()) - 1}]`);
    return this.names.get(key)!;
  }

  /** `moment` changes whenever anything that an expression can read does. */
  remembered(text: string): string {
    const id = this.functions.length;
    this.functions.push(
      `let t${id}=-1,v${id};function f${id}(){if(t${id}!==moment){v${id}=${text};t${id}=moment}return v${id}}`,
    );
    return `f${id}()`;
  }
}

/**
 * Writes expressions as JavaScript over packed states. A fault gives some value, which is sound because a model is only
 * searched if no fault can decide anything.
 */
export class ExpressionCode {
  /** A set is an array of values and of `{ min, max }`. */
  readonly text: (root: ExprId) => string;

  /** `present` spells a word of the state that `var` reads. */
  constructor(
    private readonly model: Model,
    private readonly layout: Layout,
    private readonly around: Surroundings,
    private readonly present: (word: number) => string,
  ) {
    this.text = bottomUp<string>(model.expressions, (node, operands) => {
      const text = this.spell(node, operands);
      return text.length > LONGEST_INLINE ? around.remembered(text) : text;
    });
  }

  /** The position of a value in a domain, which is out of range or undefined if it has none. */
  position(value: string, domain: Domain): string {
    if (domain.kind === "bool") return `(${value}?1:0)`;
    if (domain.kind === "int") return domain.min === 0 ? value : `(${value}-(${domain.min}))`;
    const positions = this.around.name(domain, () => new Map(domain.values.map((each, at) => [each, at])));
    return `${positions}.get(${value})`;
  }

  private spell(node: ExprNode, operands: readonly string[]): string {
    switch (node.op) {
      case "const":
        return this.literal(node.value);
      case "fault":
        return "0";
      case "range":
        return this.around.name(node);
      case "var":
      case "next":
      case "input":
        return this.valueAt(this.stored(node)!);
    }
    const [a, b] = operands;
    switch (node.op) {
      case "not":
        return `!${a}`;
      case "count":
        return `(${operands.map((operand) => `(${operand}?1:0)`).join("+") || 0})`;
      case "div":
        return `((${a}-${a}%${b})/${b})`;
      case "min":
      case "max":
        return `Math.${node.op}(${a},${b})`;
      case "set":
        return `[${operands.join()}]`;
      case "in":
        return `offers(${b},${a})`;
      case "case":
        return this.cases(operands);
      default:
        if (operands.length === 0) return String(node.op === "and");
        return (node.op === "eq" && this.comparedByPosition(node.args)) || `(${operands.join(INFIX[node.op])})`;
    }
  }

  /** Cut into pieces, since the parser recurses on a chain of conditionals. */
  private cases(parts: readonly string[]): string {
    let rest = parts.at(-1)!;
    for (let at = parts.length - 3; at >= 0; at -= 2) {
      if (rest.length > 4 * LONGEST_INLINE) rest = this.around.remembered(rest);
      rest = `${parts[at]}?${parts[at + 1]}:${rest}`;
    }
    return `(${rest})`;
  }

  private comparedByPosition(args: readonly ExprId[]): string | undefined {
    const [left, right] = args.map((operand) => this.model.expressions[operand]);
    const stored = this.stored(left);
    if (!stored || right.op !== "const") return undefined;
    return `(${stored.position}===${positionOf(stored.domain, right.value)})`;
  }

  private stored(node: ExprNode): { position: string; domain: Domain } | undefined {
    if (node.op === "input") return { position: `inputs[${node.input}]`, domain: this.model.inputs[node.input].domain };
    if (node.op !== "var" && node.op !== "next") return undefined;
    const field = this.layout.fields[node.variable];
    const word = node.op === "var" ? this.present(field.word) : nextWord(field.word);
    return { position: extract(word, field), domain: this.model.variables[node.variable].domain };
  }

  private valueAt({ position, domain }: { position: string; domain: Domain }): string {
    if (domain.kind === "bool") return `(${position}===1)`;
    if (domain.kind === "enum") return `${this.around.name(domain.values)}[${position}]`;
    return domain.min === 0 ? position : `(${position}+(${domain.min}))`;
  }

  private literal(value: Value): string {
    return typeof value === "string" ? this.around.name(value) : `(${value})`;
  }
}

/** A word of the state being made. */
export const nextWord = (word: number): string => `made[at+${word}]`;

const extract = (word: string, { shift, mask }: Field): string => `(${word}>>${shift}&${mask})`;
