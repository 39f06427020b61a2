const assert = require("node:assert/strict");
const path = require("node:path");
const ts = require("typescript");
const { ROOT } = require("./support");

// In a cell, a declaration that the compiler cannot read silently becomes `any`.
describe("the public declarations", () => {
  it("suit the compiler that cells use, and need no types but Node's", () => {
    const library = path.join(ROOT, "dist", "src");
    const program = ts.createProgram([path.join(library, "index.d.ts")], {
      target: ts.ScriptTarget.ES2022,
      lib: ["lib.es2023.d.ts"],
      moduleResolution: ts.ModuleResolutionKind.Node10,
      types: [path.dirname(require.resolve("@types/node/package.json"))],
    });
    const isOurs = ({ fileName }) => path.resolve(fileName).startsWith(library);
    const ours = program.getSourceFiles().filter(isOurs);
    assert.ok(ours.length > 10);
    const problems = ours
      .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
      .map(({ file, messageText }) => `${file.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`);
    assert.deepEqual(problems, []);
    const imports = ours.flatMap((file) => ts.preProcessFile(file.text).importedFiles.map(({ fileName }) => fileName));
    assert.deepEqual(
      imports.filter((name) => !/^(\.|node:)/.test(name)),
      [],
    );
  });
});
