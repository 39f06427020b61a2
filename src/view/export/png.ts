import { InputError } from "../../support/errors";

const MOST_PIXELS = 2e8;
const FALLBACK_FAMILY = "KaTeX_SansSerif";
const FALLBACK_FILES = ["SansSerif-Regular", "SansSerif-Bold", "Main-Regular"];

/** On a machine without fonts resvg would leave the text out, so the fonts that KaTeX ships stand by. */
export async function rasterise(svg: string, scale: number, loadSystemFonts = true): Promise<Uint8Array> {
  const { Resvg } = await import("@resvg/resvg-js");
  const fontFiles = FALLBACK_FILES.map((name) => require.resolve(`katex/dist/fonts/KaTeX_${name}.ttf`));
  const font = { loadSystemFonts, fontFiles, defaultFontFamily: FALLBACK_FAMILY, sansSerifFamily: FALLBACK_FAMILY };
  const image = new Resvg(svg, { font, fitTo: { mode: "zoom", value: scale } });
  const [width, height] = [image.width, image.height].map((side) => Math.round(side * scale));
  if (width * height > MOST_PIXELS)
    throw new InputError(`A PNG of ${width} × ${height} pixels is too large. Give a smaller scale, or use SVG.`);
  return image.render().asPng();
}
