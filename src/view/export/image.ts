import { type Picture, isPicture, pictureToSvg } from "../picture";
import { THEME } from "../chart/finish";
import type { Theme } from "../chart/types";
import * as is from "../../support/rules";
import { wrongArgument } from "../arguments";
import { svgToPdf } from "./pdf";
import { rasterise } from "./png";

export interface ImageOptions {
  /** Default: the theme that a plot was given, or else `light`, which is dark ink on white. */
  readonly theme?: Theme;
  /** Pixels of a PNG for each pixel on screen. Default: 2. */
  readonly scale?: number;
}

/** A plot or a diagram as the text of an SVG file. */
export async function toSvg(picture: Picture, options: ImageOptions = {}): Promise<string> {
  return draw("toSvg", picture, options);
}

/** A plot or a diagram as the bytes of a PNG file. */
export async function toPng(picture: Picture, options: ImageOptions = {}): Promise<Uint8Array> {
  return rasterise(await draw("toPng", picture, options), options.scale ?? 2);
}

/** A plot or a diagram as the bytes of a PDF file: one page of its size, with its fonts embedded. */
export async function toPdf(picture: Picture, options: ImageOptions = {}): Promise<Uint8Array> {
  return svgToPdf(await draw("toPdf", picture, options));
}

function draw(caller: string, picture: unknown, options: ImageOptions): Promise<string> {
  if (!isPicture(picture)) throw wrongArgument(caller, "a plot or a diagram", picture);
  is.checkFields(options, { theme: THEME, scale: is.between(0.1, 10) }, caller);
  const own = "theme" in picture && picture.theme !== "auto" ? picture.theme : "light";
  return pictureToSvg(picture, options.theme ?? own);
}
