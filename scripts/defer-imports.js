// Rewrites the compiled code in dist/src, so that each import is loaded when one of its names is first used.
// Node's own modules, `import * as` and imports without names stay as they are. So does every line's number.
const fs = require("node:fs");
const path = require("node:path");

const COMPILED = path.join(__dirname, "..", "dist", "src");
const HELPER = path.join(COMPILED, "support", "deferred.js");
const IMPORT = /^(const|var) (\w+_\d+) = ((?:__importDefault\()?require\("(?!node:)[^"]+"\)\)?);$/gm;

function rewrite(file) {
  if (fs.statSync(file).isDirectory()) return fs.readdirSync(file).forEach((name) => rewrite(path.join(file, name)));
  if (!file.endsWith(".js")) return;
  const code = fs.readFileSync(file, "utf8");
  const deferred = code.replace(IMPORT, "$1 $2 = __deferred(() => $3);");
  if (deferred === code) return;
  const helper = `./${path.relative(path.dirname(file), HELPER).replaceAll(path.sep, "/")}`;
  fs.writeFileSync(file, deferred.replace('"use strict";', `$& const __deferred = require("${helper}").deferred;`));
}

rewrite(COMPILED);
