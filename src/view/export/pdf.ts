import { existsSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { typeset } from "./png";

/** Fonts with Helvetica's widths, regular and bold, where Linux, macOS and Windows keep them. */
const FONTS = [
  ...["truetype/liberation", "truetype/liberation2", "liberation-sans", "liberation"].map((folder) =>
    ["Regular", "Bold"].map((weight) => `/usr/share/fonts/${folder}/LiberationSans-${weight}.ttf`),
  ),
  ["Arial", "Arial Bold"].map((name) => `/System/Library/Fonts/Supplemental/${name}.ttf`),
  ["arial", "arialbd"].map((name) => `C:/Windows/Fonts/${name}.ttf`),
];

/** Anything but the Latin, Greek, Cyrillic and signs that all of those have. */
const RARE_CHARACTER = /[^\s -\u017fΑ-Ωα-ωА-я–—‘’“”…←→−≈≠≤≥]|&#x|&#\d{3}/u;

/**
 * One page the size of the picture. Publishers want every font embedded, so the text is set in one that is or, where
 * that lacks a character, drawn as outlines.
 */
export async function svgToPdf(svg: string): Promise<Uint8Array> {
  const [{ default: Document }, { default: draw }] = await Promise.all([import("pdfkit"), import("svg-to-pdfkit")]);
  const image = await typeset(svg);
  const { width, height } = image;
  const fonts = RARE_CHARACTER.test(svg) ? undefined : FONTS.find((files) => files.every((file) => existsSync(file)));
  const page = new Document({ size: [width, height], margin: 0, info: { Creator: "tmmc" } });
  const fontCallback = fonts && ((_: string, bold: boolean): string => fonts[Number(bold)]);
  draw(page, fonts ? svg : image.toString(), 0, 0, { width, height, assumePt: true, fontCallback });
  page.end();
  return buffer(page);
}
