import { raiseExponent, textWidth } from "./text";
import type { Plot, Theme } from "./types";
import { themeConfig } from "./vega-lite";

const DEFAULT_VALUES =
  / (?:(?:opacity|stroke-width)="1"|stroke-dasharray="1,0"|[xy]2="0"|text-anchor="start"|transform="translate\(0,0\)")/g;

export async function plotToSvg(plot: Plot, theme: Theme = plot.theme): Promise<string> {
  const [vega, vegaLite] = await Promise.all([import("vega"), import("vega-lite")]);
  // Vega marks the data it is given, so it gets a copy.
  const spec = JSON.parse(
    JSON.stringify(theme === plot.theme ? plot.spec : { ...plot.spec, config: themeConfig(theme) }),
  );
  const view = new vega.View(vega.parse(vegaLite.compile(spec).spec), { renderer: "none" });
  // Without a canvas Vega takes every character for a wide one, which leaves wide margins.
  const { textMetrics } = vega as unknown as { textMetrics: { width: (item: TextItem, text: unknown) => number } };
  const guess = textMetrics.width;
  textMetrics.width = measure;
  try {
    return withExponents(slim(await view.toSVG()));
  } finally {
    if (guess !== measure) textMetrics.width = guess;
    view.finalize();
  }
}

interface TextItem {
  readonly fontSize?: number;
  readonly fontWeight?: string | number;
  readonly limit?: number;
}

function measure({ fontSize = 11, fontWeight, limit }: TextItem, text: unknown): number {
  return Math.min(textWidth(String(text ?? ""), fontSize, fontWeight === "bold"), limit || Infinity);
}

function withExponents(svg: string): string {
  return svg.replace(/(?<=>)[^<]+(?=<\/text>)/g, (text) =>
    raiseExponent(text, '<tspan dy="-4" font-size="8px">', "</tspan>"),
  );
}

/** Drops what only a live chart needs, and digits no one can see: about half the size. */
function slim(svg: string): string {
  const font = / font-family="[^"]*"/.exec(svg)?.[0] ?? "";
  return svg
    .replace(/<path class="(?:back|fore)ground"(?:(?! (?:fill|stroke)="(?!none|transparent))[^>])*\/>/g, "")
    .replace(/<[^>]+>/g, (tag) =>
      tag
        .replace(/ (?:class|role|aria-[a-z]+|pointer-events)="[^"]*"/g, "")
        .replace(DEFAULT_VALUES, "")
        .replace(font, "")
        .replace(/(\.\d\d)\d+/g, (digits, kept: string) => (tag.startsWith("<svg") ? digits : kept)),
    )
    .replace("<svg", () => `<svg${font}`);
}
