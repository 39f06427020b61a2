import { domainSize, positionOf } from "../../model/domain";
import { offers, partsOf, type Offer } from "../../model/evaluator";
import { nodesUnder, rootsOf } from "../../model/graph";
import { inDependencyOrder } from "../../model/successors";
import type { Assignment, Domain, ExprId, Model, Step } from "../../model/types";
import { Trait, Typing } from "../../model/typing";
import { ExpressionCode, nextWord, Surroundings } from "./expression-code";
import { Layout } from "./layout";

/** Steps are gathered into functions of about this much text, since V8 does not optimise a very long one. */
const FUNCTION_LENGTH = 6000;
const BATCH_WORDS = 8192;

/** Who takes the states that a machine makes. */
export interface Consumer {
  /** `made` holds records up to `end`: a state's words, the tag of the state it came from, and the step's number. */
  take(made: Int32Array, end: number): void;
  /** Called now and then during a long enumeration. */
  tick(): void;
}

interface Compiled {
  /** Makes the initial states. */
  start(): void;
  /** Makes the successors of `state`, and marks them with `tag`. */
  expand(tag: number): void;
  /** Hands over what is made so far. */
  flush(): void;
  /** For each of the model's invariants, whether `state` satisfies it. */
  holds: (() => boolean)[];
}

/** A model compiled to JavaScript that enumerates its states. */
export class Machine {
  readonly layout: Layout;
  /** The state that the code reads. */
  readonly state: Int32Array;
  /** The positions of the inputs' values, while a state is being made. */
  readonly inputs: number[];
  /** All steps, by number. */
  readonly steps: readonly { readonly process: string; readonly step: Step }[];
  private readonly seen: Uint8Array;
  private readonly watched = new Map<Step, Map<ExprId | undefined, number>>();
  private marks = 0;
  private readonly around = new Surroundings();
  private readonly traits: Uint8Array;
  private readonly source: string;

  constructor(private readonly model: Model) {
    const layout = (this.layout = new Layout(model.variables));
    this.state = new Int32Array(layout.words);
    this.inputs = model.inputs.map(() => 0);
    this.steps = model.processes.flatMap(({ name, steps }) => steps.map((step) => ({ process: name, step })));
    this.traits = new Typing(model).traits;
    this.source = this.write();
    this.seen = new Uint8Array(this.marks);
  }

  /** With `eager`, each state is handed over as soon as it is made. */
  connect(consumer: Consumer, eager = false): Compiled {
    const record = this.layout.words + 2;
    const full = eager ? record : record * Math.ceil(BATCH_WORDS / record);
    const { state, inputs, seen } = this;
    const given = {
      consumer,
      full,
      made: new Int32Array(full + record),
      state,
      inputs,
      seen,
      data: this.around.data,
      offers,
      positionsOf,
    };
    return new Function("given", `"use strict";const {${Object.keys(given)}}=given;${this.source}`)(given);
  }

  /** Whether the step has been taken, in a state that meets the condition if there is one. */
  hasRun(step: Step, when?: ExprId): boolean {
    return this.seen[this.watched.get(step)!.get(when)!] === 1;
  }

  private write(): string {
    const { model, layout, around } = this;
    const { words } = layout;
    const code = new ExpressionCode(model, layout, around, (word) => `state[${word}]`);
    const copy =
      words > 8
        ? "made.set(state,at);"
        : Array.from({ length: words }, (_, k) => `${nextWord(k)}=state[${k}];`).join("");
    const groups = [""];
    this.steps.forEach(({ step }, number) => {
      if (groups.at(-1)!.length > FUNCTION_LENGTH) groups.push("");
      const done = `${this.watch(code, step)}made[at+${words}]=tag;made[at+${words + 1}]=${number};`;
      const moves = this.moves(code, this.inputsOf(step), step.assignments, step.constraints ?? [], "next", done);
      groups[groups.length - 1] += `if(${code.text(step.guard)}){${copy}${moves}}\n`;
    });
    const starting = new ExpressionCode(model, layout, around, nextWord);
    const inits = model.variables.map(({ init }, variable) => ({ variable, value: init }));
    const start = this.moves(starting, [], inits, model.initial, "var", `made[at+${words}]=-1;`);
    const holds = model.invariants.map(({ condition }) => `()=>(moment++,${code.text(condition)})`);
    return `
      let at=0,moment=0,fuel=0;
      function flush(){const end=at;at=0;consumer.take(made,end)}
      function keep(){const from=at;at+=${words + 2};if(at===full)flush();made.copyWithin(at,from,from+${words})}
      function tick(){moment++;if((++fuel&65535)===0)consumer.tick()}
      ${around.functions.join("\n")}
      ${groups.map((group, k) => `function steps${k}(tag){${group}}`).join("\n")}
      return{flush,holds:[${holds}],start(){made.fill(0);${start}},expand(tag){moment++;${groups.map((_, k) => `steps${k}(tag);`).join("")}}}`;
  }

  private watch(code: ExpressionCode, step: Step): string {
    const marks = this.watched.get(step) ?? new Map<ExprId | undefined, number>();
    this.watched.set(step, marks);
    for (const when of [undefined, ...(step.visits ?? []).map((visit) => visit.when)]) {
      if (!marks.has(when)) marks.set(when, this.marks++);
    }
    const lines = Array.from(marks, ([when, mark]) =>
      when === undefined ? `seen[${mark}]=1;` : `if(seen[${mark}]===0&&${code.text(when)})seen[${mark}]=1;`,
    );
    return lines.join("");
  }

  private inputsOf(step: Step): number[] {
    if (this.model.inputs.length === 0) return [];
    return [...nodesUnder(this.model.expressions, rootsOf(step))].flatMap((node) =>
      node.op === "input" ? node.input : [],
    );
  }

  /** Loops over every choice of inputs and values. Each condition is tested as soon as all that it reads is chosen. */
  private moves(
    code: ExpressionCode,
    inputs: readonly number[],
    assignments: readonly Assignment[],
    conditions: readonly ExprId[],
    reads: "var" | "next",
    done: string,
  ): string {
    const { model } = this;
    const ordered = inDependencyOrder(model, assignments, reads);
    const placeOf = new Map(ordered.map(({ variable }, at) => [variable, at + 1]));
    const tests = Array.from({ length: ordered.length + 1 }, (): string[] => []);
    const chosen = (root: ExprId): number[] =>
      [...nodesUnder(model.expressions, [root])].flatMap((node) =>
        node.op === reads ? (placeOf.get(node.variable) ?? []) : [],
      );
    for (const id of conditions) tests[chosen(id).reduce((a, b) => Math.max(a, b), 0)].push(code.text(id));
    let readsChoices = conditions.length > 0;
    for (const { variable, value } of assignments) {
      if (value === undefined) continue;
      readsChoices ||= chosen(value).length > 0;
      // An assignment that closes a cycle tries every value, and is then a condition.
      if (ordered[placeOf.get(variable)! - 1].value === undefined)
        tests.at(-1)!.push(this.agrees(code, variable, value));
    }

    const loops = inputs.map(
      (input) =>
        `for(inputs[${input}]=0;inputs[${input}]<${domainSize(model.inputs[input].domain)};inputs[${input}]++){tick();`,
    );
    let text = loops.join("");
    let open = loops.length;
    for (const [at, conditionsHere] of tests.entries()) {
      if (at > 0) {
        const [setting, isLoop] = this.setting(code, ordered[at - 1]);
        text += setting + (readsChoices && !isLoop ? "moment++;" : "");
        open += Number(isLoop);
      }
      if (conditionsHere.length > 0)
        text += `if(!(${conditionsHere.join("&&")}))${open > 0 ? "continue" : "break move"};`;
    }
    const next = open > 0 ? "keep();" : `at+=${this.layout.words + 2};if(at===full)flush();`;
    return `move:{${readsChoices ? "moment++;" : ""}${text}${done}${next}${"}".repeat(open)}}`;
  }

  /** The code that gives a variable its value, and whether that opens a loop. */
  private setting(code: ExpressionCode, { variable, value }: Assignment): [string, boolean] {
    const { domain } = this.model.variables[variable];
    const { word, shift, mask } = this.layout.fields[variable];
    const store = (position: string | number): string =>
      `${nextWord(word)}=${nextWord(word)}&${~(mask << shift)}|(${position}&${mask})<<${shift};`;
    if (value === undefined) return [`for(let k=0;k<${domainSize(domain)};k++){${store("k")}tick();`, true];
    if (this.traits[value] & Trait.set) {
      const domains = this.around.name(this.model.variables);
      return [
        `for(const k of positionsOf(${code.text(value)},${domains}[${variable}].domain)){${store("k")}tick();`,
        true,
      ];
    }
    const node = this.model.expressions[value];
    return [
      store(node.op === "const" ? `(${positionOf(domain, node.value)})` : code.position(code.text(value), domain)),
      false,
    ];
  }

  private agrees(code: ExpressionCode, variable: number, value: ExprId): string {
    const { word, shift, mask } = this.layout.fields[variable];
    const domain = `${this.around.name(this.model.variables)}[${variable}].domain`;
    return `[...positionsOf(${code.text(value)},${domain})].includes(${nextWord(word)}>>${shift}&${mask})`;
  }
}

function* positionsOf(offer: Offer, domain: Domain): Generator<number> {
  for (const part of partsOf(offer)) {
    const [first, last] = typeof part === "object" ? [part.min, part.max] : [0, 0];
    for (let value = first; value <= last; value++) {
      const position = positionOf(domain, typeof part === "object" ? value : (part as number));
      if (position >= 0) yield position;
    }
  }
}
