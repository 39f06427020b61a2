// Compiles each language's grammar.peggy into dist, beside the code that loads it.
const fs = require("node:fs");
const path = require("node:path");
const peggy = require("peggy");

const LANGUAGES = path.join("src", "languages");

process.chdir(path.join(__dirname, ".."));
for (const language of fs.readdirSync(LANGUAGES)) {
  const source = path.join(LANGUAGES, language, "grammar.peggy");
  if (!fs.existsSync(source)) continue;
  const options = { grammarSource: source, output: "source", format: "commonjs", allowedStartRules: ["*"] };
  const parser = peggy.generate(fs.readFileSync(source, "utf8"), options);
  fs.writeFileSync(path.join("dist", LANGUAGES, language, "grammar.js"), parser);
}
