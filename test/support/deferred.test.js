const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { deferred } = require("../../dist/src/support/deferred");
const { launch, ROOT, scratchFolder } = require("../experiment/support");

describe("deferred imports", () => {
  const folder = scratchFolder();

  it("load once, when a name is first read, and again after a failure", () => {
    const file = path.join(folder, "late.cjs");
    const standIn = deferred(file);
    assert.throws(() => standIn.one, /Cannot find module/);
    fs.writeFileSync(file, "exports.one = 1; exports.two = 2;");
    assert.equal(standIn.one, 1);
    delete require.cache[file];
    fs.rmSync(file);
    assert.deepEqual([standIn.two, standIn.three], [2, undefined]);
  });

  it("keep every package out of a bare import, whose names are all there", async () => {
    const main = path.join(ROOT, "dist/src/index.js");
    const script = `import * as tmmc from ${JSON.stringify(pathToFileURL(main))};
      import { createRequire } from "node:module";
      const loaded = Object.keys(createRequire(${JSON.stringify(main)}).cache);
      console.log(JSON.stringify([
        loaded.filter((file) => file.slice(${ROOT.length}).includes("node_modules")),
        Object.keys(tmmc.default).filter((name) => tmmc[name] === undefined),
      ]));`;
    const { stdout } = await launch(process.execPath, ["--input-type=module", "-e", script]).ended;
    assert.deepEqual(JSON.parse(stdout), [[], []]);
  });
});
