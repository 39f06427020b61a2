// Rewrites the compiled code in dist/src, so that each import by name is loaded when one of its names is first used.
// Node's own modules, default imports and `import * as` stay as they are. So does every line's number.
const fs = require("node:fs");
const path = require("node:path");

const COMPILED = path.join(__dirname, "..", "dist", "src");
const HELPER = path.join(COMPILED, "support", "deferred.js");
const IMPORT = /^((?:const|var) \w+_\d+) = require\("(?!node:)([^"]+)"\);$/gm;

const pathBetween = (from, to) => `./${path.relative(path.dirname(from), to).replaceAll(path.sep, "/")}`;

function rewrite(file) {
  if (fs.statSync(file).isDirectory()) return fs.readdirSync(file).forEach((name) => rewrite(path.join(file, name)));
  if (!file.endsWith(".js")) return;
  const code = fs.readFileSync(file, "utf8");
  const deferred = code.replace(IMPORT, (_, declaration, name) => {
    const own = [".js", "/index.js"].map((end) => path.join(file, "..", name + end)).find(fs.existsSync);
    const target = name.startsWith(".") ? pathBetween(HELPER, own ?? path.join(file, "..", name)) : name;
    return `${declaration} = __deferred("${target}");`;
  });
  if (deferred === code) return;
  const helper = `const __deferred = require("${pathBetween(file, HELPER)}").deferred;`;
  fs.writeFileSync(file, deferred.replace('"use strict";', `$& ${helper}`));
}

rewrite(COMPILED);
