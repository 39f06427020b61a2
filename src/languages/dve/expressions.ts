import { checkSize } from "../../model/size";
import type { ExprId } from "../../model/types";
import type { SourceText } from "../../support/source-text";
import type { Declared, Names, Storage } from "./names";
import type { Continuation, Expr, Infix, Name, Reference } from "./syntax";
import type { Operators } from "./operators";

// prettier-ignore
const STRENGTH: Record<Infix, number> = {
  imply: 0, "||": 1, "&&": 2, "|": 3, "^": 4, "&": 5, "==": 6, "!=": 6, "<": 7, "<=": 7, ">": 7, ">=": 7,
  "<<": 8, ">>": 8, "+": 9, "-": 9, "*": 10, "/": 10, "%": 10,
};

/** DiVinE's parser ranks the operators of each group alike. */
const ALIKE = [/^(\|\||&&)$/, /^[|^&]$/];

/** Reads expressions and runs effects, each of which sees what those before it wrote. */
export class ExpressionReader {
  /** New values by variable, in terms of the state before the transition. */
  readonly written = new Map<number, ExprId>();

  constructor(
    private readonly source: SourceText,
    private readonly operators: Operators,
    private readonly declared: Declared,
    private readonly scope: Names<Storage>,
  ) {}

  condition(expr: Expr): ExprId {
    return this.operators.truth(this.read(expr));
  }

  read(expr: Expr): ExprId {
    if (expr.kind === "number") return this.operators.table.constant(expr.value);
    if (expr.kind === "prefix") return this.operators.prefix(expr.op, this.read(expr.operand));
    if (expr.kind === "run") return this.run(expr.first, expr.rest);
    return expr.kind === "state" ? this.inState(expr.process, expr.state) : this.element(expr);
  }

  assign(target: Reference, expr: Expr): void {
    const { operators, source } = this;
    const { table } = operators;
    const { storage, candidates, outside } = this.select(target);
    if (table.constantOf(storage.elements[0]) !== undefined) {
      throw source.error(target.name.at, `"${target.name.text}" is a constant, so it cannot be assigned`);
    }
    const value = operators.stored(this.read(expr), storage.type);
    for (const [position, { when, element }] of candidates.entries()) {
      const parts = [when, value, this.current(element)];
      // One element carries the fault of an index that selects none.
      if (position === 0 && outside !== undefined) {
        parts.splice(2, 0, table.not(table.or(candidates.map((candidate) => candidate.when))), outside);
      }
      this.written.set((table.nodes[element] as { variable: number }).variable, table.apply("case", parts));
    }
  }

  inState(process: Name, state: Name): ExprId {
    const { source, operators } = this;
    const { control, states } = this.declared.processes.find(source, process);
    states.find(source, state);
    if (control === undefined) throw source.error(process.at, "the state of a property process cannot be read");
    return operators.equals(this.current(operators.table.variable(control)), state.text);
  }

  private run(first: Expr, rest: readonly Continuation[]): ExprId {
    const operands = [this.read(first)];
    const pending: Continuation[] = [];
    const applyDownTo = (strength: number): void => {
      while (pending.length > 0 && STRENGTH[pending.at(-1)!.op] >= strength) {
        const { op, at } = pending.pop()!;
        const [left, right] = operands.splice(-2);
        operands.push(this.operators.infix(op, left, right, () => this.source.place(at)));
      }
    };
    for (const next of rest) {
      applyDownTo(STRENGTH[next.op]);
      if (pending.length > 0) this.warnOfRank(pending.at(-1)!.op, next);
      pending.push(next);
      operands.push(this.read(next.operand));
    }
    applyDownTo(0);
    return operands[0];
  }

  private warnOfRank(looser: Infix, { op, at }: Continuation): void {
    if (!ALIKE.some((group) => group.test(looser) && group.test(op))) return;
    const reason = `"${op}" binds more tightly than "${looser}" here, as in C, but DiVinE's parser ranks them alike; parentheses would settle it`;
    if (![...this.declared.warnings].some((warning) => warning.endsWith(reason))) {
      this.declared.warnings.add(this.source.warning(at, reason));
    }
  }

  private element(reference: Reference): ExprId {
    const { candidates, outside } = this.select(reference);
    const parts = candidates.flatMap(({ when, element }) => [when, this.current(element)]);
    return this.operators.table.apply("case", [...parts, outside ?? parts.at(-1)!]);
  }

  private current(element: ExprId): ExprId {
    const node = this.operators.table.nodes[element];
    return (node.op === "var" ? this.written.get(node.variable) : undefined) ?? element;
  }

  /** The elements that a reference may mean, and the fault for when it means none, unless it always means one. */
  private select({ process, name, index }: Reference): Selection {
    const { source, operators } = this;
    const { table } = operators;
    const scope = process ? this.declared.processes.find(source, process).storage : this.scope;
    const storage = scope.find(source, name, process !== null);
    const { elements, isArray } = storage;
    const mistake = isArray ? "is an array, so it needs an index" : "is not an array";
    if (isArray !== (index !== null)) throw source.error(name.at, `"${name.text}" ${mistake}`);
    checkSize("expressions", table.nodes.length + elements.length, source.place(name.at));
    const position = index ? operators.number(this.read(index)) : table.constant(0);
    const { low, high } = operators.bounds.of(position);
    const last = elements.length - 1;
    const [from, to] = [low, high].map((bound) => Math.max(0, Math.min(last, bound)));
    const candidates = elements
      .slice(from, Math.max(from, to) + 1)
      .map((element, offset) => ({ element, when: operators.equals(position, from + offset) }));
    if (low >= 0 && high <= last && low <= high) return { storage, candidates };
    const reason = `an index of ${name.text} is outside 0..${last}`;
    return { storage, candidates, outside: table.add({ op: "fault", reason, place: source.place(name.at) }) };
  }
}

interface Selection {
  readonly storage: Storage;
  readonly candidates: readonly { readonly element: ExprId; readonly when: ExprId }[];
  readonly outside?: ExprId;
}
