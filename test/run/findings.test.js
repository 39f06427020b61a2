// What a chart or a table of a sweep must not hide, blur or make up.
const assert = require("node:assert/strict");
const { parse } = require("csv-parse/sync");
const { fitGrowth, paperTable, plot, toCsv, toLatex, toMimeBundle, toSvg } = require("../../dist/src/view");
const { rulers, pixelsAlong } = require("../../dist/src/view/chart/ticks");
const { textWidth } = require("../../dist/src/view/chart/text");
const { rowsText } = require("../../dist/src/view/text");
const { drawnItems, parseMarkup } = require("../view/helpers");
const { row, sweepRows } = require("../view/samples");

const panels = (rows, options) => plot(rows, { y: "seconds", ...options }).spec.concat;
const titles = (rows, options) =>
  panels(rows, options).map(({ title }) => [title.text, ...(title.subtitle ?? [])].join(": "));
const symbols = async (chart) => (await drawnItems(chart)).items.filter((item) => item.type === "symbol");
const line = (law, sizes = [5, 10, 20, 50, 100]) => sizes.map((n, i) => row({ n, ...law(n, i) }));

describe("what a sweep's views say", function () {
  this.timeout(60000);

  it("shows a failure as unlike a pass", async () => {
    const rows = [row({ n: 2 }), row({ n: 3, verdict: "fail" })];
    const [pass, fail] = await symbols(plot(rows, { y: "seconds" }));
    assert.notEqual(pass.shape, fail.shape);
    assert.match(parseMarkup(await toSvg(plot(rows))).text, /fails/);
    assert.deepEqual(plot(rows, { form: "plotly" }).figure.data[0].marker.symbol, ["circle", "star"]);
    assert.match(toLatex(rows), /& Y \\\\\n.*& Y \(fail\) \\\\/);
  });

  it("says vacuous, and gives the model's warnings, in every form", async () => {
    const rows = [row({ vacuous: true, warnings: ["mind the gap"] })];
    const chart = plot(rows, { form: "plotly" });
    const forms = [rowsText(rows), toLatex(rows), chart.text, JSON.stringify(chart.figure), await toSvg(chart)];
    forms.push((await toMimeBundle(rows))["text/html"], (await toMimeBundle(paperTable(rows)))["text/plain"]);
    for (const form of forms) assert.ok(/vacuous/.test(form) && /mind the gap/.test(form), form);
    const [record] = parse(toCsv(rows), { columns: true });
    assert.deepEqual([record.vacuous, record.warnings, record.kind], ["true", "mind the gap", "invariant"]);
  });

  it("gives properties panels, and an engine one colour in all of them", async () => {
    const rows = [
      ...["mutex", "progress"].flatMap((property) => sweepRows().map((one) => ({ ...one, property }))),
      ...[2, 4].map((modulus) => row({ model: "count", params: { modulus } })),
    ];
    assert.deepEqual(titles(rows), ["mux-sem: mutex", "mux-sem: progress", "count"]);
    for (const facet of [true, false]) {
      const drawn = (await symbols(plot(rows, { facet }))).filter((item) => /tmmcir/.test(item.datum.series));
      assert.deepEqual(
        [new Set(drawn.map((item) => item.stroke)).size, new Set(drawn.map((item) => item.shape)).size > 1],
        [1, true],
      );
    }
    assert.deepEqual(titles(line((n) => ({ property: `x <= ${n}` }))), ["mux-sem"]);
  });

  it("leaves out a program's no errors until it fails or is asked for", () => {
    const rows = (verdict) => [row(), row({ property: "no errors", verdict })];
    assert.deepEqual(titles(rows("pass")), ["mux-sem"]);
    assert.deepEqual(titles(rows("pass"), { property: "no errors" }), ["mux-sem: no errors"]);
    assert.deepEqual(titles(rows("fail")), ["mux-sem: mutex", "mux-sem: no errors"]);
    assert.match(rowsText(rows("pass")), /1 result\n[^]*no errors.* passes in 1 run/);
    assert.match(toLatex(rows("fail")), /mux-sem, no errors[^]*Y \(fail\)/);
  });

  it("keeps the rows of an edited model apart, whether or not the sizes overlap", () => {
    const sweep = (sizes, edition, known) =>
      line((n) => ({ modelHash: edition + n, familyHash: known && edition }), sizes);
    const sizesOf = (rows) => panels(rows).map(({ data }) => data.values.map((value) => value.x));
    assert.deepEqual(sizesOf([...sweep([2, 3], "a", true), ...sweep([4, 5], "a", true)]), [[2, 3, 4, 5]]);
    assert.deepEqual(sizesOf([...sweep([2, 3], "a"), ...sweep([3, 4], "b")]), [
      [2, 3],
      [3, 4],
    ]);
    const rows = [...sweep([2, 3], "a", true), ...sweep([4, 5], "b", true), ...sweep([6], "a", true)];
    assert.deepEqual(sizesOf(rows), [
      [2, 3, 6],
      [4, 5],
    ]);
    for (const text of [rowsText(rows), toLatex(rows)]) assert.match(text, /version 1[^]*version 2/);
    assert.deepEqual(
      fitGrowth(rows, { y: "peakNodes" }).map((fit) => fit.sizes),
      [[2, 3, 6]],
    );
  });

  it("draws any measure against any parameter", async () => {
    const rows = [8, 2, 4].map((m) => row({ params: { m, lock: m > 2 ? "spin" : "ticket" }, operations: m ** 2 }));
    const byM = rows.map((one) => ({ ...one, params: { m: one.params.m } }));
    const [{ data, encoding }] = panels(byM, { x: "m", y: "operations" });
    assert.deepEqual(
      [encoding.x.axis.title, data.values.map(({ x, y }) => [x, y])],
      [
        "m",
        [
          [2, 4],
          [4, 16],
          [8, 64],
        ],
      ],
    );
    assert.equal(fitGrowth(byM, { x: "m", y: "operations" })[0].text, "m^2.00");
    assert.match(parseMarkup(await toSvg(plot(rows, { x: "lock" }))).text, /spinticket/);
    assert.throws(() => plot(rows, { x: "lok" }), /Did you mean "lock"/);
    assert.throws(() => plot(rows, { y: "states" }), /count: true/);
  });

  it("draws and fits counts of states beyond floating point, with exponents raised", async () => {
    const rows = line((n) => ({ states: String(2n ** BigInt(n)) }), [10, 100, 1000, 5000]);
    const svg = await toSvg(plot(rows, { y: "states", fit: true }));
    assert.equal(fitGrowth(rows, { y: "states" })[0].text, "2.00^N");
    assert.match(svg, />10<tspan[^>]*>1000</);
    assert.doesNotMatch(parseMarkup(svg).text, /\^|\de\+?\d|NaN|Infinity/);
  });

  it("makes no finding of a fit that the data do not support", () => {
    for (const times of [
      [20, 8, 10, 26, 23],
      [50, 20, 9, 5, 2],
      [10, 10.5, 11, 12, 13],
      [1, 30, 2, 90, 10],
    ]) {
      const rows = line((_, i) => ({ seconds: times[i] / 1000 }));
      const [fit] = fitGrowth(rows, { y: "seconds" });
      assert.deepEqual([fit.supported, fit.text], [false, "no clear growth"], String(times));
      const [{ data, title }] = panels(rows, { fit: true });
      assert.ok(data.values.every((value) => value.source === "measured"));
      assert.deepEqual(title.subtitle, ["no clear growth: tmmcir"]);
    }
    assert.ok(
      fitGrowth(
        line((n, i) => ({ seconds: n * (i % 2 ? 1.2 : 0.9) })),
        { y: "seconds" },
      )[0].supported,
    );
  });

  it("keeps labels apart, and within a laptop's cell", async () => {
    const axis = { scale: "log", whole: true };
    for (const sizes of [
      [1000, 1234, 1500, 1750, 2000, 2345],
      [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12],
      [1, 1e5],
    ]) {
      const { x } = rulers(
        { x: axis, y: axis, curves: [{ points: sizes.map((x) => ({ x, y: 1 })) }] },
        { width: 120, height: 100 },
      );
      const edge = (i, side) => pixelsAlong(x, x.ticks[i], 120) + (side * textWidth(x.labels[i], 11)) / 2;
      assert.ok(x.ticks.length > 1 && x.ticks.slice(1).every((_, i) => edge(i, 1) < edge(i + 1, -1)), String(x.labels));
    }
    const long = "a very long name ".repeat(9);
    const rows = [1, 2, 3, 4].flatMap((k) =>
      line((n) => ({ model: long, label: long + k, seconds: n, operations: n, warnings: [long + long] })),
    );
    const chart = plot(rows, { y: ["seconds", "peakNodes", "operations"], fit: true, title: long });
    assert.ok(Number(/ width="(\d+)"/.exec(await toSvg(chart))[1]) <= 760);
    const heights = (await drawnItems(chart)).items
      .filter((item) => item.text === "N")
      .slice(0, 4)
      .map((item) => item.y)
      .sort((a, b) => a - b);
    assert.ok(heights.length === 4 && heights.slice(1).every((y, i) => y - heights[i] > 13));
  });
});
