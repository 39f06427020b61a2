import { InputError } from "../../support/errors";
import { printStep } from "../../model/print";
import type { Model, Process, Value } from "../../model/types";
import { distinct, groupBy, listSome, plural, shorten } from "../format";
import * as is from "../../support/rules";
import { wrongArgument } from "../arguments";
import { hasFormat } from "../shapes";
import { controlVariable } from "./control-variable";
import { type Diagram, type DiagramOptions, type Drawing, LIMIT, finishDiagram } from "./diagram";
import { FILLS, arrow, entryArrow, label } from "./dot";
import { flowOf, type Move } from "./flow";

export interface ProcessDiagramOptions extends DiagramOptions {
  /** The variable whose values are the locations. Default: the program counter, or the one that the steps test most. */
  readonly control?: string;
}

const LOCATIONS = 40;
const ARROWS_PER_LOCATION = 3;
/** In characters, summed over the arrows: past this the labels make the picture too wide to read. */
const MOST_LABEL_WIDTHS = 700;
const MOST_EFFECTS = 4;

/**
 * Draws the control flow of a process, by default the first that has one: a node for each location (40 unless `limit` says
 * otherwise), and an arrow for each step with its guard and effects.
 */
export function drawProcess(model: Model, process?: string, options: ProcessDiagramOptions = {}): Diagram {
  if (!hasFormat<Model>(model, "tmmc-model")) throw wrongArgument("drawProcess", "a model", model);
  if (process !== undefined && typeof process !== "string")
    throw wrongArgument("drawProcess", "a process's name after the model", process);
  is.checkFields(options, { limit: LIMIT, control: is.text }, "drawProcess");
  const { limit = LOCATIONS } = options;
  const chosen =
    process === undefined
      ? (model.processes.find((candidate) => controlVariable(model, candidate) !== undefined) ?? model.processes[0])
      : model.processes[indexByName(model, model.processes, "process", process)];
  const control =
    options.control === undefined
      ? controlVariable(model, chosen)
      : indexByName(model, model.variables, "variable", options.control);
  const title = `${shorten(model.name, 60)}: control flow of ${shorten(chosen.name, 40)}`;
  const drawing = control === undefined ? stepList(model, chosen, limit) : flowGraph(model, chosen, control, limit);
  return finishDiagram({ title, ...drawing });
}

function indexByName(model: Model, items: readonly { readonly name: string }[], kind: string, name: string): number {
  const index = items.findIndex((item) => item.name === name);
  if (index >= 0) return index;
  const known = listSome(items, 8, (item) => item.name);
  throw new InputError(`drawProcess: ${model.name} has no ${kind} "${name}". It has ${known}.`);
}

function flowGraph(model: Model, process: Process, control: number, limit: number): Omit<Drawing, "title"> {
  const { initial, locations, moves, partial } = flowOf(model, process, control, limit);
  const id = (location?: Value): string => (location === undefined ? "other" : `n${locations.indexOf(location)}`);
  // Inside a process its own name goes without saying, unless a global is then named the same.
  const prefix = `${process.name}.`;
  const names = new Set(model.variables.map(({ name }) => name));
  const ambiguous = [...names].some((name) => name.startsWith(prefix) && names.has(name.slice(prefix.length)));
  const own = new RegExp(`(?<![\\w.$#\\]-])${prefix.replace(/[^\w]/g, "\\$&")}`, "g");
  const local = (text: string): string => (ambiguous ? text : text.replace(own, ""));
  const words = ({ condition, effects }: Move): string[] =>
    [
      ...(condition === undefined ? [] : [`[${condition}]`]),
      ...effects.slice(0, MOST_EFFECTS),
      ...(effects.length > MOST_EFFECTS ? [`and ${plural(effects.length - MOST_EFFECTS, "more assignment")}`] : []),
    ].map(local);
  const name = (move: Move): { text: string; bold: true }[] =>
    process.steps.length > 1 && move.step !== move.from ? [{ text: shorten(move.step, 40), bold: true }] : [];
  const volume = moves.reduce((sum, move) => sum + Math.max(10, ...words(move).map((text) => text.length)), 0);
  const detailed = volume <= MOST_LABEL_WIDTHS;
  const arrows = detailed ? moves.map((move) => [move]) : groupBy(moves, ({ from, to }) => `${id(from)} ${id(to)}`);
  const shown = arrows.slice(0, ARROWS_PER_LOCATION * limit);
  const labelOf = (group: Move[]): string => {
    if (detailed) return label([...name(group[0]), ...words(group[0])], "left");
    const steps = shorten(listSome(distinct(group.map(({ step }) => step)), 2), 30);
    return label(process.steps.length > 1 ? [steps] : [], "left");
  };
  return {
    notes: [
      `Locations are the values of ${shorten(model.variables[control].name, 60)}.`,
      partial && `At most ${limit} locations are drawn; … stands for the others.`,
      !detailed && "There are too many guards and effects to write them.",
      shown.length < arrows.length && `Only ${shown.length} of ${arrows.length} arrows are drawn.`,
    ],
    statements: [
      `graph [ranksep=0.2 nodesep=0.4]`,
      `node [shape=box style="filled,rounded" fillcolor="${FILLS.plain}"]`,
      ...initial.flatMap((location) => entryArrow(id(location))),
      ...locations.map((location) => `${id(location)} [label=${label([shorten(String(location), 40)])}]`),
      ...(shown.some(([{ to }]) => to === undefined) ? [`other [label="…" fillcolor="${FILLS.quiet}"]`] : []),
      ...shown.map((group) => {
        const { from, to } = group[0];
        const distance = to === undefined ? Infinity : locations.indexOf(to) - locations.indexOf(from);
        return arrow(id(from), id(to), distance < 0, [distance === 1 && "weight=10", `label=${labelOf(group)}`]);
      }),
    ],
    lines: shown.map(([move]) => {
      const told = [move.step, detailed && words(move).join(", ")].filter(Boolean).join(": ");
      return `${move.from} → ${move.to ?? "…"}  ${told}`;
    }),
  };
}

function stepList(model: Model, { steps }: Process, limit: number): Omit<Drawing, "title"> {
  const lines = steps.slice(0, limit).map((step) => shorten(`${step.name}: ${printStep(model, step, 48)}`, 120));
  return {
    notes: [
      "No variable acts as a program counter, so there is one location.",
      lines.length < steps.length && `Only ${lines.length} of ${steps.length} steps are drawn.`,
    ],
    statements: [
      ...entryArrow("n0"),
      `n0 [shape=circle label="" fillcolor="${FILLS.plain}"]`,
      ...(lines.length > 0 ? [`n0 -> n0 [label=${label(lines, "left")}]`] : []),
    ],
    lines,
  };
}
