import type { Progress } from "../engines/types";
import type { Activity, RunsProgress } from "../run/activity";
import type { MimeBundle } from "../run/host";
import { line, note, strong } from "./blocks";
import { blocksBundle, blocksToHtml } from "./blocks-html";
import { formatCount, listSome } from "./format";
import { printable } from "../support/printable";
import { isRow } from "./shapes";
import { rowsBlocks } from "./tables/rows";

const LATEST_ROWS = 6;

export function activityBundle(activity: Activity): MimeBundle {
  if (activity.kind === "sweep") return progressBundle(activity.progress);
  return checkProgressBundle(activity.model, activity.engine, activity.progress);
}

/** The text is one line, so that a terminal can redraw it in place. */
export function progressBundle({ total, finished, skipped, running, rows }: RunsProgress): MimeBundle {
  const count = `${finished} of ${total} runs${skipped > 0 ? `, ${skipped} skipped after a limit` : ""}`;
  const runs = running.map(({ model, n, label, phase }) => `${label} on ${model} ${n}${phase ? ` (${phase})` : ""}`);
  const now = runs.length > 0 ? `; running ${listSome(runs, 3)}` : "";
  const latest = rowsBlocks(rows.slice(-LATEST_ROWS).filter(isRow)).filter((block) => block.kind === "table");
  const earlier = rows.length > LATEST_ROWS ? [note(`The latest ${LATEST_ROWS} results:`)] : [];
  const bar = `<progress value="${finished + skipped}" max="${Math.max(total, 1)}" style="width:24em"></progress>`;
  return {
    "text/plain": printable(count + now),
    "text/html": bar + blocksToHtml([line(strong(count), now), ...earlier, ...latest]),
  };
}

export function checkProgressBundle(model: string, engine: string, { phase, seconds, nodes }: Progress): MimeBundle {
  const figures = `${seconds.toFixed(1)} s, ${formatCount(nodes)} nodes`;
  return blocksBundle([line("Checking ", strong(model), ` with ${engine}: ${phase} (${figures})`)]);
}
