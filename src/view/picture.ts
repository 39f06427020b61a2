import type { Diagram } from "./diagram/diagram";
import { diagramToSvg } from "./diagram/svg";
import { plotToSvg } from "./chart/svg";
import type { Plot, Theme } from "./chart/types";
import { checkVersion } from "./arguments";
import { hasFormat } from "./shapes";

export type Picture = Plot | Diagram;

export function isPicture(value: unknown): value is Picture {
  return hasFormat<Plot>(value, "tmmc-plot") || hasFormat<Diagram>(value, "tmmc-diagram");
}

export function pictureToSvg(picture: Picture, theme?: Theme): Promise<string> {
  checkVersion(picture);
  return picture.format === "tmmc-plot" ? plotToSvg(picture, theme) : diagramToSvg(picture, theme);
}
