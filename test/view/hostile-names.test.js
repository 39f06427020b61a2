const assert = require("node:assert/strict");
const { Resvg } = require("@resvg/resvg-js");
const { drawBdd, drawProcess, drawStates, drawTrace } = require("../../dist/src/view/diagram");
const { muxSem } = require("../../dist/src/families");
const { explain, paperTable, plot, plotRounds, toMimeBundle } = require("../../dist/src/view");
const { progressBundle } = require("../../dist/src/view/progress");
const { verificationText } = require("../../dist/src/view/text");
const { drawnItems, parseMarkup } = require("./helpers");
const { rounds, row, verification } = require("./samples");

const NAMES = [
  "<img src=x onerror=f()>",
  "=1+1",
  `"]; a -> b ['`,
  "&lt; &amp; &nope; &#60;",
  "\\N \\G \\n \\",
  "$x$ $& %{y} --> ]]>",
  "'+datum.x+' 1.23456",
  "__proto__",
  "constructor",
];

/** One of everything, with the name in every place that takes a name. */
function valuesNamed(name) {
  const base = muxSem(2);
  const rename = (items) => items.map((item, i) => (i === 0 ? { ...item, name } : item));
  const processes = rename(base.processes.map((process) => ({ ...process, steps: rename(process.steps) })));
  const model = { ...base, name, processes, variables: rename(base.variables), invariants: rename(base.invariants) };
  const trace = [{ state: { [name]: 0 } }, { process: name, step: name, state: { [name]: name } }];
  const result = verification({ property: name, verdict: "fail", trace, rounds: rounds() }, { model: name });
  const rows = [1, 2, 3].map((n) => row({ n, model: name, label: name, property: name, params: { [name]: name } }));
  const bdd = {
    toGraph: () => ({ format: "tmmc-bdd", root: 2, nodes: [{ variable: name, level: 0, low: 0, high: 1 }] }),
  };
  const tables = [model, trace, result, explain(result), rows, paperTable(rows)];
  const pictures = [drawProcess(model), drawStates(model), drawTrace(result), drawBdd(bdd), plotRounds(result)];
  return { rows, values: [...tables, ...pictures, plot(rows, { title: name, fit: true })] };
}

describe("users' text stays text", function () {
  this.timeout(20000);

  for (const name of NAMES) {
    it(`for ${name}`, async () => {
      const { rows, values } = valuesNamed(name);
      const progress = progressBundle({ total: 1, finished: 0, skipped: 0, running: [rows[0]], rows });
      for (const bundle of [progress, ...(await Promise.all(values.map(toMimeBundle)))]) {
        const svg = bundle["image/svg+xml"];
        const { tags, attributes, text } = parseMarkup(svg ?? bundle["text/html"]);
        assert.ok(text.includes(name), text);
        assert.ok(!tags.includes("img") && !attributes.includes("onerror"));
        if (svg) assert.ok(new Resvg(svg, { font: { loadSystemFonts: false } }).width > 0, "well-formed XML");
      }

      const { items, warnings } = await drawnItems(plot(rows, { y: "seconds" }));
      assert.deepEqual(warnings, []);
      assert.deepEqual(
        items.filter((item) => item.type === "symbol").map((item) => item.stroke),
        Array(3).fill("#0072b2"),
      );
    });
  }

  it("in Plotly's own markup", () => {
    const { figure } = plot(valuesNamed("<a href=x>$y$%{z}&lt;").rows, { form: "plotly", title: "<i>t" });
    assert.doesNotMatch(JSON.stringify(figure), /<a|<i|\$|%\{|&lt/);
    assert.equal(figure.data[0].name, "&#60;a href=x&#62;&#36;y&#36;&#37;{z}&#38;lt;");
  });

  it("with control characters spelt out", async () => {
    const name = "a\x1b[2J\0\n\ud800";
    const spelt = "a\\u001b[2J\\u0000\\u000a\\ud800";
    assert.ok(verificationText(verification({}, { model: name })).startsWith(spelt));
    for (const value of valuesNamed(name).values) {
      const bundle = await toMimeBundle(value);
      assert.ok(parseMarkup(bundle["image/svg+xml"] ?? bundle["text/html"]).text.includes(spelt));
      assert.ok(!bundle["text/plain"].includes("\x1b"));
    }
  });
});
