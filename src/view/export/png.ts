import type { Resvg } from "@resvg/resvg-js";
import { InputError } from "../../support/errors";
import { palettePng } from "./palette-png";

const MOST_PIXELS = 2e8;
const MOST_PREVIEW_PIXELS = 2e6;
const FALLBACK_FAMILY = "KaTeX_SansSerif";
const FALLBACK_FILES = ["SansSerif-Regular", "SansSerif-Bold", "Main-Regular"];

/** On a machine without fonts resvg would leave the text out, so the fonts that KaTeX ships stand by. */
export async function typeset(svg: string, scale = 1, loadSystemFonts = true): Promise<Resvg> {
  const { Resvg } = await import("@resvg/resvg-js");
  const fontFiles = FALLBACK_FILES.map((name) => require.resolve(`katex/dist/fonts/KaTeX_${name}.ttf`));
  const font = { loadSystemFonts, fontFiles, defaultFontFamily: FALLBACK_FAMILY, sansSerifFamily: FALLBACK_FAMILY };
  return new Resvg(svg, { font, fitTo: { mode: "zoom", value: scale } });
}

export async function rasterise(svg: string, scale: number, loadSystemFonts = true): Promise<Uint8Array> {
  const image = await typeset(svg, scale, loadSystemFonts);
  const [width, height] = [image.width, image.height].map((side) => Math.round(side * scale));
  if (width * height > MOST_PIXELS)
    throw new InputError(`A PNG of ${width} × ${height} pixels is too large. Give a smaller scale, or use SVG.`);
  return image.render().asPng();
}

/** A small PNG in base64, for a notebook to show where it does not trust SVG. A huge picture is scaled down. */
export async function previewPng(svg: string): Promise<string> {
  const whole = await typeset(svg);
  const scale = Math.sqrt(MOST_PREVIEW_PIXELS / (whole.width * whole.height));
  const { pixels, width, height } = (scale < 1 ? await typeset(svg, scale) : whole).render();
  return palettePng(pixels, width, height).toString("base64");
}
