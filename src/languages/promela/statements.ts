import type { ExprId } from "../../model/types";
import type { Action } from "./actions";
import { printExpressions } from "./expressions";
import type { Names } from "./names";
import { bitsToChoose, type Choice, MOST_LISTED, type Target } from "./target";

/** SPIN refuses a `d_step` of 2,048 statements. */
const LONGEST_D_STEP = 1000;

/** What an action does once its choices are made. The assignments are subject to the condition, if there is one. */
interface Body {
  readonly before: string[];
  readonly condition?: string;
  readonly assignments: string[];
  readonly after: string[];
}

/** Writes actions as Promela statements, each of which is one transition for SPIN. */
export class Statements {
  /** How many temporaries the statements so far need. */
  temporaries = 0;

  constructor(
    readonly target: Target,
    readonly names: Names,
  ) {}

  /** With `done`, the action ends by storing there whether its condition held. */
  action(action: Action, done?: string): string {
    const { entry, rest } = this.splitGuard(action);
    const body = this.body(action, rest, done);
    const test = entry === this.target.true ? [] : [printExpressions(this, [entry]).texts.get(entry)!];
    const isLong = body.before.length + body.assignments.length + body.after.length > LONGEST_D_STEP;
    const statements = sequence(body, isLong ? inDSteps : (all) => all);
    if (action.choices.length === 0 && !isLong) return dStep([...test, ...statements]);
    const work = isLong ? statements : [dStep(statements)];
    return `atomic { ${[...test, ...action.choices.flatMap(choose), ...work].join("; ")} }`;
  }

  /** Only what fits in one expression can hold the action back. Where the rest is false, the action changes nothing. */
  private splitGuard({ guard }: Action): { entry: ExprId; rest: ExprId } {
    const { target } = this;
    const fits = (id: ExprId): boolean => printExpressions(this, [id]).temporaries.length === 0;
    if (guard.fault !== target.false) {
      const entry = target.or([guard.fault, guard.value]);
      return { entry: fits(entry) ? entry : target.true, rest: guard.value };
    }
    if (fits(guard.value)) return { entry: guard.value, rest: target.true };
    const node = target.nodes[guard.value];
    const parts = node.op === "and" ? node.args : [guard.value];
    const entry = target.and(parts.filter(fits));
    if (!fits(entry)) return { entry: target.true, rest: guard.value };
    return { entry, rest: target.and(parts.filter((part) => !fits(part))) };
  }

  private body(action: Action, restOfGuard: ExprId, done?: string): Body {
    const { target, names } = this;
    const sound = target.not(target.or([action.guard.fault, target.and([restOfGuard, action.fault])]));
    const condition = target.and([restOfGuard, action.condition]);
    const changes = [...action.values].filter(([variable, value]) => value !== target.variable(variable));
    const isConstant = ([, value]: [number, ExprId]): boolean => target.constantOf(value) !== undefined;
    // The assignments are simultaneous: all but the first must be worked out before any is made.
    const computed = changes.filter((change) => !isConstant(change));
    const early = new Set(computed.slice(1).map(([, value]) => value));
    const isTested = condition !== target.true && (changes.length > 0 || done !== undefined);
    const roots = [sound, ...(isTested ? [condition] : []), ...changes.map(([, value]) => value)];
    const { temporaries, texts } = printExpressions(this, roots, early);
    this.temporaries = Math.max(this.temporaries, temporaries.length);

    const assignments = [...computed, ...changes.filter(isConstant)].map(
      ([variable, value]) => `${names.variables[variable]} = ${texts.get(value)}`,
    );
    if (done) assignments.push(`${done} = true`);
    const before = temporaries.map((text, index) => `tmp${index} = ${text}`);
    if (sound !== target.true) before.push(`assert(${texts.get(sound)})`);
    // Scratch values are cleared, so that they tell no states apart. Hiding them would rule out breadth-first search.
    const after = temporaries.map((_, index) => `tmp${index} = 0`);
    for (const { register } of action.choices) after.push(`choice${register} = 0`);
    return { before, condition: isTested ? texts.get(condition) : undefined, assignments, after };
  }
}

function sequence({ before, condition, assignments, after }: Body, group: (all: string[]) => string[]): string[] {
  const made = group(assignments);
  const effect = condition ? [`if :: ${condition} -> ${made.join("; ")} :: else -> skip fi`] : made;
  const statements = [...group(before), ...effect, ...group(after)];
  // SPIN objects to a loop on `skip` alone.
  return statements.length > 0 ? statements : ["assert(true)"];
}

const dStep = (statements: string[]): string => `d_step { ${statements.join("; ")} }`;

function inDSteps(statements: string[]): string[] {
  const length = Math.ceil(statements.length / LONGEST_D_STEP);
  return Array.from({ length }, (_, i) => dStep(statements.slice(i * LONGEST_D_STEP, (i + 1) * LONGEST_D_STEP)));
}

function choose({ register, options }: Choice): string[] {
  const name = `choice${register}`;
  if (options <= MOST_LISTED)
    return [`if ${Array.from({ length: options }, (_, i) => `:: ${name} = ${i}`).join(" ")} fi`];
  return Array.from({ length: bitsToChoose(options) }, (_, bit) => `if :: skip :: ${name} = ${name} + ${2 ** bit} fi`);
}
