const assert = require("node:assert/strict");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { deferred } = require("../../dist/src/support/deferred");
const { launch, ROOT } = require("../experiment/support");

describe("deferred imports", () => {
  it("load once, when a name is first read, and again after a failure", () => {
    let loads = 0;
    const standIn = deferred(() => (++loads === 1 ? null.field : { one: 1, two: 2 }));
    assert.equal(loads, 0);
    assert.throws(() => standIn.one, TypeError);
    assert.deepEqual([standIn.one, standIn.two, standIn.three, loads], [1, 2, undefined, 2]);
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
