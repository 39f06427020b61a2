import { textWidth } from "./text";
import { pixelsAlong, type Rulers, valueAt } from "./ticks";
import type { Chart, Panel } from "./types";

const LINE_PIXELS = 15;
const MARKER_RADIUS = 5;
/** How far a caption may move to get off a line. */
const DETOUR = 45;
/** From the end of a curve to its caption. */
export const CAPTION_GAP = 9;

interface Box {
  readonly left: number;
  readonly right: number;
  readonly middle: number;
  readonly half: number;
}

/** Where each curve's caption goes, by curve: as near the height of its last point as whatever is there allows. */
export function captionHeights({ curves }: Panel, { x, y }: Rulers, { width, height }: Chart): number[] {
  const paths = curves.map(({ points }) =>
    points.map((at) => [pixelsAlong(x, at.x, width), pixelsAlong(y, at.y, height)] as const),
  );
  const taken = paths
    .flatMap((path, index) => (curves[index].source === "fit" ? [] : path))
    .map(([at, middle]): Box => ({ left: at - MARKER_RADIUS, right: at + MARKER_RADIUS, middle, half: MARKER_RADIUS }));
  const lines = paths.flatMap((path, index) =>
    boxesAlong(path.filter((_, i) => curves[index].points[i].outcome !== "limit")),
  );
  const half = LINE_PIXELS / 2;
  const places = Array.from({ length: Math.floor(height - LINE_PIXELS) }, (_, step) => half + step);
  const heights: number[] = [];
  const ends = curves.flatMap(({ caption, points }, index) => (caption ? { index, caption, end: points.at(-1)! } : []));
  for (const { index, caption, end } of ends.sort((a, b) => a.end.y - b.end.y)) {
    const left = pixelsAlong(x, end.x, width) + CAPTION_GAP;
    const right = left + textWidth(caption.base + caption.exponent, 11, true);
    const wish = pixelsAlong(y, end.y, height);
    const near = (boxes: Box[]): Box[] => boxes.filter((box) => box.left < right && left < box.right);
    const [solid, crossing] = [near(taken), near(lines)];
    const meets = (boxes: Box[], at: number): boolean =>
      boxes.some((box) => Math.abs(box.middle - at) < box.half + half);
    const cost = (at: number): number => Math.abs(at - wish) + (meets(crossing, at) ? DETOUR : 0);
    const [middle = wish] = places.filter((at) => !meets(solid, at)).sort((a, b) => cost(a) - cost(b));
    taken.push({ left, right, middle, half });
    heights[index] = Number(valueAt(y, middle, height).toPrecision(5));
  }
  return heights;
}

function boxesAlong(path: readonly (readonly [number, number])[]): Box[] {
  return path.slice(1).flatMap(([x1, y1], i) => {
    const [x0, y0] = path[i];
    const pieces = Math.ceil(Math.abs(x1 - x0) / MARKER_RADIUS);
    const [run, rise] = [(x1 - x0) / pieces, (y1 - y0) / pieces];
    return Array.from({ length: pieces }, (_, piece) => {
      const left = x0 + run * piece;
      return { left, right: left + run, middle: y0 + rise * (piece + 0.5), half: Math.abs(rise) / 2 };
    });
  });
}
