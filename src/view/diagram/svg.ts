import { FONT, THEMES } from "../chart/style";
import type { Theme } from "../chart/types";
import type { Diagram } from "./diagram";
import { INK } from "./dot";

export async function diagramToSvg({ dot }: Diagram, theme: Theme = "auto"): Promise<string> {
  const { Graphviz } = await import("@hpcc-js/wasm-graphviz");
  const svg = (await Graphviz.load()).layout(dot, "svg", "dot");
  const { background, ink } = THEMES[theme];
  const backdrop = theme === "auto" ? "" : `<rect width="100%" height="100%" fill="${background}"/>`;
  return svg
    .slice(svg.indexOf("<svg"))
    .replace(/<!--.*?-->|<title>.*?<\/title>|\n(?! )/gs, "")
    .replace(/<[^>]+>/g, (tag) =>
      tag.replace(/ (?:id|class|font-family|xml:space)="[^"]*"/g, "").replaceAll(`"${INK}"`, `"${ink}"`),
    )
    .replace(/^<svg[^>]*/, (tag) => `${tag.replace(/\n|pt(?=")/g, "")} font-family="${FONT}" xml:space="preserve"`)
    .replace(">", `>${backdrop}`);
}
