// The layers of src/, from the top down. docs/architecture.md says what each is for.
const LAYERS = [
  "cli",
  "view",
  "experiment",
  "run",
  "explore",
  "parametric",
  "engines",
  "symbolic",
  "certificate",
  "families",
  "languages",
  "cfg",
  "passes",
  "traces",
  "model",
  "bdd",
  "support",
];

const folders = (names) => `^src/(${names.join("|")})/`;
const rule = (name, from, to) => ({ name, severity: "error", from, to });

module.exports = {
  forbidden: [
    ...LAYERS.map((layer, at) =>
      rule(
        `${layer}-imports-only-from-below`,
        { path: folders([layer]) },
        { path: "^(src|kernel)/", pathNot: folders(LAYERS.slice(at)) },
      ),
    ),
    rule("every-file-is-in-a-layer", { path: "^src/", pathNot: [folders(LAYERS), "^src/index.ts$"] }, {}),
    rule(
      "no-language-imports-another",
      { path: "^src/languages/([^/]+)/" },
      { path: "^src/languages/", pathNot: "^src/languages/$1/" },
    ),
    rule(
      "models-and-the-checker-have-no-bdds",
      { path: folders(["certificate", "families", "languages", "cfg", "passes", "traces", "model"]) },
      { path: "^src/bdd/" },
    ),
    rule("no-circles", {}, { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } }),
  ],
  options: { includeOnly: "^(src|kernel)/", tsPreCompilationDeps: true },
};
