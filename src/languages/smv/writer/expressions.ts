import { usesUnder } from "../../../model/graph";
import { Trait } from "../../../model/typing";
import type { ExprId, Operator, Value, ExprNode } from "../../../model/types";
import { remembered } from "../../../support/remembered";
import { variableOf } from "../graph";
import { MAIN } from "./names";
import type { Plan } from "./plan";

/** How tightly a text holds together. */
export const Binds = { choice: 0, or: 1, and: 2, comparison: 3, in: 4, range: 5, sum: 6, product: 7, atom: 8 } as const;

const SIGNS = { add: "+", sub: "-", mul: "*", div: "/", mod: "mod" };

/** Deeper expressions are cut up by DEFINEs. */
const DEEPEST = 12;

interface Text {
  readonly text: string;
  readonly binds: number;
  readonly depth: number;
}

/** What a module is handed by `main`. */
export interface Parameter {
  readonly name: string;
  readonly argument: (main: ExpressionWriter) => string;
}

/** Writes the expressions of one module, in text of linear size: what is large and used twice gets a DEFINE. */
export class ExpressionWriter {
  readonly defines: string[] = [];
  readonly parameters = new Map<string, Parameter>();
  /** The expressions among them. */
  readonly imported: ExprId[] = [];
  private readonly texts = new Map<ExprId, Text>();

  /** `roots` lists each use that the module will make of an expression. */
  constructor(
    private readonly plan: Plan,
    private readonly module: number,
    roots: readonly ExprId[],
  ) {
    for (const [id, uses] of usesUnder(plan.model.expressions, roots, (id) => plan.isImported(id, module))) {
      if (plan.typeOf(id) !== 0) this.texts.set(id, this.write(id, uses));
    }
  }

  /** `type` is what the context wants, for an expression that is always a fault and so has no type of its own. */
  text(id: ExprId, binds: number = Binds.choice, type: number = Trait.boolean): string {
    const written = this.texts.get(id);
    if (written) return written.binds >= binds ? written.text : `(${written.text})`;
    return this.fault(type);
  }

  /** That a variable or its next value is `id`, or among `id`. */
  equation(target: string, id: ExprId, type: number): string {
    if (this.plan.typeOf(id) !== 0 && !(this.plan.typeOf(id) & type)) return this.fault(Trait.boolean);
    return `${target} ${this.plan.typing.has(id, Trait.set) ? "in" : "="} ${this.text(id, Binds.range, type)}`;
  }

  value(value: Value): string {
    if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
    return typeof value === "number" ? String(value) : this.plan.names.symbol(value);
  }

  variable(variable: number): string {
    const { names } = this.plan;
    const home = names.homeOf(variable);
    const name = names.variables[variable];
    if (home === this.module) return name;
    if (this.module === MAIN) return `${names.processes[home]}.${name}`;
    return this.parameter(`v${variable}`, name, (main) => main.variable(variable));
  }

  input(input: number): string {
    const name = this.plan.names.inputs[input];
    return this.module === MAIN ? name : this.parameter(`i${input}`, name, () => name);
  }

  define(title: string, text: string): string {
    const name = this.plan.names.space(this.module).claim(title);
    this.defines.push(`${name} := ${text};`);
    return name;
  }

  /** A `case` with no true condition, which is how SMV says that there is no value. */
  private fault(type: number): string {
    if (type & Trait.boolean) return "case FALSE : TRUE; esac";
    if (type & Trait.integer) return "case FALSE : 0; esac";
    this.plan.spareSymbols.add("none");
    return `case FALSE : ${this.value("none")}; esac`;
  }

  private parameter(key: string, title: string, argument: Parameter["argument"]): string {
    const claim = (): Parameter => ({ name: this.plan.names.space(this.module).claim(title), argument });
    return remembered(this.parameters, key, claim).name;
  }

  private write(id: ExprId, uses: number): Text {
    const { plan } = this;
    const atom = (text: string): Text => ({ text, binds: Binds.atom, depth: 0 });
    if (plan.isImported(id, this.module)) {
      this.imported.push(id);
      return atom(this.parameter(`e${id}`, plan.titleOf(id), (main) => main.text(id)));
    }
    const node = plan.model.expressions[id];
    if (node.op === "range") return { text: `${node.min}..${node.max}`, binds: Binds.range, depth: 1 };
    if (!("args" in node)) return { text: this.leaf(node), binds: Binds.atom, depth: 1 };
    const [text, binds] = this.operation(node.op, node.args, plan.typeOf(id));
    const depth = node.args.reduce((most, operand) => Math.max(most, this.texts.get(operand)?.depth ?? 0), 0) + 1;
    const needsName = depth > DEEPEST || (uses > 1 && !plan.isSmall(id));
    return needsName ? atom(this.define(plan.titleOf(id), text)) : { text, binds, depth };
  }

  /** Never a fault, which has no type and so no text of its own. */
  private leaf(node: ExprNode): string {
    if (node.op === "const") return this.value(node.value);
    if (node.op === "input") return this.input(node.input);
    const name = this.variable(variableOf(node));
    return node.op === "next" ? `next(${name})` : name;
  }

  private operation(op: Operator, args: readonly ExprId[], type: number): [string, number] {
    const list = (separator: string, binds: number, wanted: number): string =>
      args.map((arg) => this.text(arg, binds, wanted)).join(separator);
    const [a, b] = args;
    if (op === "not") return this.negation(a);
    if (op === "and") return [list(" & ", Binds.comparison, Trait.boolean) || "TRUE", Binds.and];
    if (op === "or") return [list(" | ", Binds.comparison, Trait.boolean) || "FALSE", Binds.or];
    if (op === "count") return [`count(${list(", ", Binds.choice, Trait.boolean) || "FALSE"})`, Binds.atom];
    if (op === "min" || op === "max") return [`${op}(${list(", ", Binds.choice, Trait.integer)})`, Binds.atom];
    if (op === "set") return [`{${list(", ", Binds.choice, type)}}`, Binds.range];
    if (op === "case") return this.cases(args, type);
    if (op === "eq" || op === "in") return this.comparison(op === "eq" ? "=" : "in", a, b);
    if (op === "lt" || op === "le") {
      if (this.plan.graph.constantOf(a) === undefined) return this.comparison(op === "lt" ? "<" : "<=", a, b);
      return this.comparison(op === "lt" ? ">" : ">=", b, a);
    }
    if ((op === "div" || op === "mod") && this.plan.isAlwaysZero(b)) return [this.fault(type), Binds.atom];
    const binds = op === "add" || op === "sub" ? Binds.sum : Binds.product;
    // The precedence of mod has changed between versions of SMV, so it is always made plain.
    const left = this.text(a, op === "mod" ? Binds.atom : binds, Trait.integer);
    return [`${left} ${SIGNS[op]} ${this.text(b, binds + 1, Trait.integer)}`, op === "mod" ? Binds.range : binds];
  }

  private negation(id: ExprId): [string, number] {
    const node = this.plan.model.expressions[id];
    if (node.op === "eq" && this.plan.isSmall(id)) return this.comparison("!=", node.args[0], node.args[1]);
    return [`!${this.text(id, Binds.atom)}`, Binds.atom];
  }

  private comparison(sign: string, left: ExprId, right: ExprId): [string, number] {
    const [a, b] = [this.plan.typeOf(left), this.plan.typeOf(right)];
    // SMV refuses to compare values that could never be equal.
    if (a !== 0 && b !== 0 && !(a & b)) return [this.value(sign === "!="), Binds.atom];
    const type = a || b || Trait.integer;
    return [`${this.text(left, Binds.range, type)} ${sign} ${this.text(right, Binds.range, type)}`, Binds.comparison];
  }

  private cases(args: readonly ExprId[], type: number): [string, number] {
    const last = args[args.length - 1];
    const result = (id: ExprId): string => this.text(id, Binds.or, type);
    const arms: string[] = [];
    for (let k = 0; k + 1 < args.length; k += 2) arms.push(`${this.text(args[k], Binds.or)} : ${result(args[k + 1])};`);
    if (this.plan.typeOf(last) !== 0) {
      if (arms.length === 1)
        return [`${this.text(args[0], Binds.or)} ? ${result(args[1])} : ${result(last)}`, Binds.choice];
      arms.push(`TRUE : ${result(last)};`);
    }
    return [`case ${arms.join(" ")} esac`, Binds.atom];
  }
}
