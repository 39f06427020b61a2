import type { Row, SweepProgress } from "./row";
import type { PlannedRun } from "./sweep-plan";

/** What a sweep has finished and skipped. Rows stand in the order of the plan, whatever order they came in. */
export class FinishedRuns {
  /** Progress reports share this list, so it is only ever added to or replaced. */
  private rows: Row[] = [];
  /** The run of each row. */
  private runs: PlannedRun[] = [];
  private finished = 0;
  private skipped = 0;

  constructor(private readonly total: number) {}

  add(run: PlannedRun, rows: readonly Row[]): void {
    if (!isWanted(run)) return;
    const at = this.runs.findLastIndex((other) => other.position < run.position) + 1;
    const [laterRows, laterRuns] = [this.rows.slice(at), this.runs.splice(at)];
    if (laterRows.length > 0) this.rows = this.rows.slice(0, at);
    for (const row of [...rows, ...laterRows]) this.rows.push(row);
    for (const owner of [...rows.map(() => run), ...laterRuns]) this.runs.push(owner);
    this.finished++;
    if (rows.some((row) => row.verdict === "limit")) this.skipBeyond(run, laterRuns);
  }

  /** Runs that overtook a smaller size's limit are dropped, so that the rows do not depend on timing. */
  private skipBeyond({ series, instance }: PlannedRun, later: readonly PlannedRun[]): void {
    this.skipped += series.sizes.filter((n) => n > instance.n && n <= series.limitAt).length;
    series.limitAt = instance.n;
    const dropped = new Set(later.filter((run) => !isWanted(run)));
    if (dropped.size === 0) return;
    this.finished -= dropped.size;
    this.rows = this.rows.filter((_, index) => isWanted(this.runs[index]));
    this.runs = this.runs.filter(isWanted);
  }

  /** The rows are copied only if they are asked for. */
  report(running: SweepProgress["running"] = []): SweepProgress {
    const { total, finished, skipped, rows: shared } = this;
    const { length } = shared;
    let copy: Row[] | undefined;
    return {
      total,
      finished,
      skipped,
      running,
      get rows() {
        return (copy ??= shared.slice(0, length));
      },
    };
  }
}

export function isWanted({ instance, series }: PlannedRun): boolean {
  return instance.n <= series.limitAt;
}
