import type { PropertyKind } from "./properties";
import { DEFAULT_FAIRNESS, type Fairness } from "./temporal";
import type { Model, Process } from "./types";

/** The steps of a process or, with `step`, one of them. */
export interface Mover {
  readonly process: number;
  readonly step?: number;
}

/** The fairness under which a kind of property is read. NuSMV's CTL and COMPUTE take no notice of compassion. */
export function fairnessFor({ fairness = DEFAULT_FAIRNESS }: Model, kind: PropertyKind): Fairness {
  const ignores = kind !== "ltl" && fairness.deadEnds === "discard" && fairness.compassion?.length;
  return ignores ? { ...fairness, compassion: [] } : fairness;
}

/** The processes and steps that are scheduled fairly. */
export function fairMovers(model: Model, fairness: Fairness): (Mover & { readonly strength: "weak" | "strong" })[] {
  const { processes: strength, steps = [] } = fairness;
  return [...(strength === "none" ? [] : model.processes.map((_, process) => ({ process, strength }))), ...steps];
}

/** Whether the model's text alone shows that a fair path starts in every state. A scheduler can always be fair. */
export function isFairEverywhere(model: Model, { deadEnds, justice = [], compassion = [] }: Fairness): boolean {
  const isTrue = (id: number): boolean => {
    const node = model.expressions[id];
    return node.op === "const" && node.value === true;
  };
  const neverBlocks = ({ steps }: Process): boolean =>
    steps.some(({ guard, constraints = [] }) => isTrue(guard) && constraints.length === 0);
  return (
    compassion.length === 0 &&
    justice.every(
      (often) => often.op === "moves" && often.step === undefined && neverBlocks(model.processes[often.process]),
    ) &&
    (deadEnds === "stay" || model.processes.some(neverBlocks))
  );
}

const MOST_NAMED = 3;

/** In words that can follow "Fairness assumed:". */
export function describeFairness(model: Model, kind: PropertyKind): string {
  const { processes, steps = [], justice = [], compassion = [] } = fairnessFor(model, kind);
  const counted = (count: number, what: string): string[] =>
    count === 0 ? [] : [`${count} ${what} constraint${count === 1 ? "" : "s"}`];
  const ofSteps = (["weak", "strong"] as const).flatMap((wanted) => {
    const names = steps
      .filter(({ strength }) => strength === wanted)
      .map(({ process, step }) => `${model.processes[process].name}.${model.processes[process].steps[step].name}`);
    if (names.length <= 1) return names.map((name) => `step ${name} is ${wanted}ly fair`);
    const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
    return `steps ${names.slice(0, MOST_NAMED).join(", ")}${more} are ${wanted}ly fair`;
  });
  const parts = [
    ...(processes === "none" ? [] : [`each process is ${processes}ly fair`]),
    ...ofSteps,
    ...counted(justice.length, "justice"),
    ...counted(compassion.length, "compassion"),
  ];
  const isIgnored = compassion.length < (model.fairness?.compassion?.length ?? 0);
  return (parts.join("; ") || "none") + (isIgnored ? " (as in NuSMV, compassion counts only in LTL)" : "");
}
