import { InputError } from "../../src/support/errors";
import { hasTag, INJECTED, type Cell, type Notebook } from "../notebook";
import { parse, ts } from "../typescript";

/** As papermill does, adds a cell after the one tagged `parameters` that declares the given ones again. */
export function injectParameters(notebook: Notebook, assignments: readonly string[]): Notebook {
  const cells = notebook.cells.filter((cell) => !hasTag(cell, INJECTED));
  const index = cells.findIndex((cell) => cell.cell_type === "code" && hasTag(cell, "parameters"));
  if (index < 0) throw new InputError('--param needs a code cell tagged "parameters", and this notebook has none');
  const declarations = declarationsOf(cells[index].source);
  const statements = new Map<string, string>();
  for (const assignment of assignments) {
    const [, name, value] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(assignment) ?? [];
    if (name === undefined) throw new InputError(`--param takes name=value, not "${assignment}"`);
    const declaration = declarations.get(name);
    if (!declaration) {
      const known = [...declarations.keys()].join(", ") || "nothing";
      throw new InputError(`there is no parameter "${name}": the cell tagged "parameters" declares ${known}`);
    }
    statements.set(name, redeclare(name, declaration, value));
  }
  const injected: Cell = {
    cell_type: "code",
    ...(notebook.nbformat_minor >= 5 ? { id: INJECTED } : {}),
    metadata: { tags: [INJECTED] },
    source: ["// Parameters", ...statements.values()].join("\n"),
  };
  return { ...notebook, cells: [...cells.slice(0, index + 1), injected, ...cells.slice(index + 1)] };
}

function declarationsOf(source: string): Map<string, ts.VariableDeclaration> {
  const declarations = parse(source)
    .statements.filter(ts.isVariableStatement)
    .flatMap((statement) => [...statement.declarationList.declarations]);
  return new Map(declarations.filter(({ name }) => ts.isIdentifier(name)).map((d) => [d.name.getText(), d]));
}

/** The declaration with a new value, keeping its annotation or `as`, on which later cells' types depend. */
function redeclare(name: string, { parent, type, initializer }: ts.VariableDeclaration, text: string): string {
  const cast = initializer && ts.isAsExpression(initializer) ? initializer : undefined;
  const value = readValue(name, text, cast?.expression ?? initializer, type !== undefined);
  const keyword = parent.flags & ts.NodeFlags.Const ? "const" : "let";
  const annotation = type ? `: ${type.getText()}` : "";
  return `${keyword} ${name}${annotation} = ${JSON.stringify(value)}${cast ? ` as ${cast.type.getText()}` : ""};`;
}

/** Reads `text` as the same kind of value as the default. With an annotation, the compiler judges the kind. */
function readValue(name: string, text: string, example: ts.Expression | undefined, annotated: boolean): unknown {
  const value = parseLoosely(text);
  if (!example) return value;
  if (ts.isStringLiteralLike(example)) return typeof value === "string" ? value : text;
  if (ts.isArrayLiteralExpression(example) && !Array.isArray(value)) {
    const items = text.trim().replace(/^\[(.*)\]$/s, "$1");
    return items === ""
      ? []
      : items.split(",").map((item) => readValue(name, item.trim(), example.elements[0], annotated));
  }
  const kind = typeof parseLoosely(example.getText().replaceAll("_", ""));
  if (!annotated && (kind === "number" || kind === "boolean") && typeof value !== kind) {
    throw new InputError(`--param ${name}: "${text}" is not ${kind === "number" ? "a number" : "true or false"}`);
  }
  return value;
}

function parseLoosely(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text.replace(/^'(.*)'$/s, "$1");
  }
}
