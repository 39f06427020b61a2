import { createHash } from "node:crypto";
import { VERSION } from "../../src/support/version";
import { STEPPER } from "../../src/view/trace/stepper";
import type { Cell, Notebook } from "../notebook";
import { escapeHtml, escapeScript } from "./escape";
import { highlight } from "./highlight";
import { chartLibraries, DRAW_CHARTS, mathStyle } from "./libraries";
import { MarkdownRenderer } from "./markdown";
import { OutputRenderer } from "./outputs";
import { STYLE } from "./style";

/** An executed notebook as one HTML page that needs nothing else. Its pictures are found from `folder`. */
export function notebookPage({ cells }: Notebook, name: string, folder: string): string {
  const markdown = new MarkdownRenderer(folder);
  const outputs = new OutputRenderer(markdown);
  const body = cells.map((cell) => cellHtml(cell, markdown, outputs));
  const libraries = [...outputs.charts].flatMap(chartLibraries);
  const stepper = body.some((html) => html.includes(STEPPER.marker)) ? STEPPER : undefined;
  const charts = libraries.length > 0 ? [...libraries, DRAW_CHARTS] : [];
  // A browser hashes a script after it has turned CRLF into LF.
  const scripts = [...charts, ...(stepper ? [stepper.script] : [])].map((script) =>
    escapeScript(script).replace(/\r\n?/g, "\n"),
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${securityPolicy(scripts)}">
<title>${escapeHtml(title(cells) ?? name)}</title>
<link rel="icon" href="data:,">
<style>${markdown.usedMath ? mathStyle() : ""}${STYLE}${stepper?.style ?? ""}</style>
</head>
<body>
<main>
${body.join("\n")}
</main>
<footer>Run with tmmc ${VERSION} on Node.js ${process.versions.node}.</footer>
${scripts.map((script) => `<script>${script}</script>`).join("\n")}
</body>
</html>
`;
}

function cellHtml(cell: Cell, markdown: MarkdownRenderer, outputs: OutputRenderer): string {
  if (cell.source.trim() === "") return "";
  switch (cell.cell_type) {
    case "markdown":
      return `<section class="markdown">${markdown.render(cell.source, cell.attachments)}</section>`;
    case "raw":
      return `<pre>${escapeHtml(cell.source)}</pre>`;
    case "code": {
      const source = `<pre class="source"><code>${highlight(cell.source, "typescript")}</code></pre>`;
      const shown = (cell.outputs ?? []).map((output) => `<div class="output">${outputs.render(output)}</div>`);
      return `<section>${source}${shown.join("")}</section>`;
    }
  }
}

function title(cells: readonly Cell[]): string | undefined {
  return /^# +(.+)/m.exec(cells.find((cell) => cell.cell_type === "markdown")?.source ?? "")?.[1];
}

/** Forbids every request, and every script but ours. Vega compiles its expressions, hence `unsafe-eval`. */
function securityPolicy(scripts: readonly string[]): string {
  const hashes = scripts.map((script) => `'sha256-${createHash("sha256").update(script).digest("base64")}'`);
  const script = hashes.length > 0 ? `; script-src ${hashes.join(" ")} 'unsafe-eval'` : "";
  const embedded = "style-src 'unsafe-inline'; img-src data: blob:; font-src data:";
  return `default-src 'none'; base-uri 'none'; form-action 'none'; ${embedded}${script}`;
}
