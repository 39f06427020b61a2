import { checkSize, SIZE_LIMITS } from "../../model/size";
import type { Draft } from "./draft";

const MEASURES = ["variables", "steps", "expressions"] as const;
/** A node takes about as much memory as so many operands. */
const OPERANDS_PER_NODE = 8;
/** A forecast waits for this share of a limit to be used, and refuses only what would be so many times the limit. */
const [EVIDENCE, MARGIN] = [1 / 100, 2];

type Size = Record<(typeof MEASURES)[number], number>;

/** Keeps a model that is being built within the limits on size. */
export class Growth {
  steps = 0;
  private operands = 0;
  private counted = 0;

  constructor(private readonly draft: Draft) {}

  check(): Size {
    const { nodes } = this.draft.table;
    for (; this.counted < nodes.length; this.counted++) {
      const node = nodes[this.counted];
      if ("args" in node && node.args.length > 2) this.operands += node.args.length;
    }
    const expressions = nodes.length + this.operands / OPERANDS_PER_NODE;
    const size = { variables: this.draft.variables.length, steps: this.steps, expressions };
    for (const measure of MEASURES) checkSize(measure, size[measure]);
    return size;
  }

  /**
   * Builds `count` processes, and stops early if even the smallest so far, repeated, would be far too large. That is
   * what makes the refusal quick when each process mentions all the others.
   */
  repeat<T>(count: number, build: (index: number) => T): T[] {
    const least = { variables: Infinity, steps: Infinity, expressions: Infinity };
    const start = this.check();
    let before = start;
    return Array.from({ length: count }, (_, index) => {
      const built = build(index);
      const size = this.check();
      for (const measure of MEASURES) {
        least[measure] = Math.min(least[measure], size[measure] - before[measure]);
        if (index === 0 || size[measure] - start[measure] < SIZE_LIMITS[measure] * EVIDENCE) continue;
        checkSize(measure, (least[measure] * count) / MARGIN);
      }
      before = size;
      return built;
    });
  }
}
