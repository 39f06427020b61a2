// A certificate names its model by a hash that covers the specifications which were skipped when it was made.
import { modelHash } from "../../model/hash";
import type { Invariant, Model, Skipped, ExprId } from "../../model/types";
import type { Specification } from "./syntax";

type Named = Pick<Specification, "logic" | "formula"> & { readonly name: string };

/** How version 1 certificates saw a file's specifications. Its texts are part of the hash, so they never change. */
export class FormerSpecifications {
  private readonly invariants: Invariant[] = [];
  private readonly skipped: Skipped[] = [];

  constructor(
    private readonly isFair: boolean,
    private readonly mayDeadEnd: boolean,
  ) {}

  addInvariant({ name, logic }: Named, condition: ExprId): void {
    const causes = [
      this.isFair && "this model has fairness constraints",
      this.mayDeadEnd && "its TRANS or INVAR may leave dead ends",
    ].filter(Boolean);
    const paths = this.isFair ? "fair, infinite" : "infinite";
    const caveat = `Checked as an invariant, over all reachable states. NuSMV reads ${logic} over ${paths} paths only, and ${causes.join(" and ")}, so it may call this specification true.`;
    this.invariants.push({ name, condition, ...(logic !== "invariant" && causes.length > 0 && { caveat }) });
  }

  addStepInvariant(property: string, readsNext: boolean): void {
    const read = readsNext ? "next()" : "an input";
    this.skipped.push({ property, reason: `it reads ${read}, so it speaks of steps and not of states` });
  }

  addOther({ name: property, logic, formula }: Named): void {
    let reason = `${logic} is checked only in the form ${logic === "CTL" ? "AG" : "G"} p, with no temporal operator in p`;
    if (!formula) reason = `it cannot be read as NuSMV's ${logic}`;
    if (logic === "PSL") reason = "PSL is not checked";
    if (logic === "COMPUTE") reason = "COMPUTE asks for the length of a path, which is not an invariant";
    this.skipped.push({ property, reason });
  }

  /** Absent when it is the model's own hash. Expressions must still have the ids that they were read with. */
  hashOf(model: Model): { formerHash?: string } {
    const { invariants, skipped } = this;
    if (skipped.length === 0 && !invariants.some(({ caveat }) => caveat)) return {};
    return { formerHash: modelHash({ ...model, invariants, skipped, temporal: undefined }) };
  }
}
