const assert = require("node:assert/strict");
const fc = require("fast-check");
const { fitGrowth, plot, plotRounds, toMimeBundle } = require("../../dist/src/view");
const { THEMES } = require("../../dist/src/view/chart/style");
const { rulers } = require("../../dist/src/view/chart/ticks");
const { drawnItems, parseMarkup } = require("./helpers");
const { rounds, row, sweepRows, verification } = require("./samples");

const VEGA_LITE = "application/vnd.vegalite.v5+json";
const PLOTLY = "application/vnd.plotly.v1+json";
const seriesIn = (chart, panel = 0) => [...new Set(chart.spec.concat[panel].data.values.map((value) => value.series))];
const symbols = async (chart) => (await drawnItems(chart)).items.filter((item) => item.type === "symbol");
const wordsIn = async (chart) => parseMarkup((await toMimeBundle(chart))["image/svg+xml"]).text;

describe("plot", function () {
  this.timeout(20000);

  it("is plain data, stored as Vega-Lite and SVG with its facts", async () => {
    const chart = plot(sweepRows());
    assert.deepEqual(JSON.parse(JSON.stringify(chart)), chart);
    const before = structuredClone(chart);
    const bundle = await toMimeBundle(chart);
    assert.deepEqual(chart, before);
    assert.match(bundle[VEGA_LITE].$schema, /v5\.json$/);
    assert.equal(bundle["application/vnd.tmmc.facts.v1+json"].facts.length, 12);
    assert.match(parseMarkup(bundle["image/svg+xml"]).text, /time \(s\).*peak BDD nodes.*inconclusive.*limit/);
    assert.ok(JSON.stringify(bundle).length < 40000);
  });

  it("draws without a warning, whatever the options", async () => {
    const rows = [...sweepRows(), ...sweepRows("dining")];
    const charts = [
      {},
      { scale: "linear", facet: false },
      { fit: true, paper: "all", title: "T" },
      { y: "predicates" },
    ];
    for (const chart of [...charts.map((options) => plot(rows, options)), plot([row()]), plotRounds(rounds())]) {
      const { items, warnings } = await drawnItems(chart);
      assert.deepEqual(warnings, []);
      assert.ok(items.length > 0 && items.every((item) => Number.isFinite(item.x + item.y)));
    }
  });

  it("spaces powers evenly on a logarithmic axis only", async () => {
    const rows = [1, 10, 100].map((n) => row({ n, seconds: n }));
    const ratio = async (scale) => {
      const [a, b, c] = await symbols(plot(rows, { y: "seconds", scale }));
      return [(c.x - b.x) / (b.x - a.x), (c.y - b.y) / (b.y - a.y)].map((value) => Number(value.toFixed(3)));
    };
    assert.deepEqual(await ratio(undefined), [1, 1]);
    assert.deepEqual(await ratio("linear"), [10, 10]);
  });

  it("draws inconclusive runs hollow, and limits as crosses off the line", async () => {
    const { items } = await drawnItems(plot(sweepRows(), { y: "seconds" }));
    const of = (type, series) => items.filter((item) => item.type === type && item.datum.series === series);
    assert.deepEqual(new Set(of("symbol", "tmmc").map((item) => item.fill)), new Set(["transparent"]));
    assert.ok(of("symbol", "tmmcir").every((item) => item.fill === item.stroke));
    assert.deepEqual(
      of("symbol", "afr").map((item) => item.shape.startsWith("M")),
      [false, false, false, true],
    );
    assert.deepEqual(
      of("line", "afr").map((item) => item.datum.x),
      [10, 20, 50],
    );
  });

  it("keeps engines that stop at the same limit apart, and a time of zero on the chart", async () => {
    const stopped = ["afr", "mono"].map((engine) => row({ engine, verdict: "limit", seconds: 5, peakNodes: 0 }));
    const drawn = await symbols(plot([...stopped, row({ seconds: 0 })], { y: "seconds" }));
    assert.equal(new Set(drawn.map((item) => `${item.x} ${item.y}`)).size, 3);
    assert.deepEqual(
      (await drawnItems(plot(stopped))).items.map((item) => item.datum.y),
      [5, 5],
    );
  });

  it("draws the spread of repetitions from the fastest to the slowest", async () => {
    const rows = [row({ samples: [0.1, 0.5, 0.9], secondsMin: 0.1, secondsMax: 0.9 })];
    const { items } = await drawnItems(plot(rows, { y: "seconds", scale: "linear" }));
    const [bar, point] = ["rule", "symbol"].map((type) => items.find((item) => item.type === type));
    assert.ok(bar.y - bar.y2 > 100 && Math.abs((bar.y + bar.y2) / 2 - point.y) < 0.01);
  });

  it("gives each label, parameter and clashing option its own line", () => {
    const lines = (a, b) => seriesIn(plot([row(a), row(b)]));
    assert.deepEqual(lines({ label: "a" }, { label: "b" }), ["a", "b"]);
    assert.deepEqual(lines({ params: { m: 2, k: 1 } }, { params: { m: 4, k: 1 } }), ["tmmcir, m=2", "tmmcir, m=4"]);
    const options = [{ options: { symmetry: true } }, { options: { symmetry: false } }];
    assert.deepEqual(lines(...options), ["tmmcir, symmetry=true", "tmmcir, symmetry=false"]);
  });

  it("gives each family a facet, even when its name holds the size", () => {
    const rows = [row({ model: "ring-4", n: 4 }), row({ model: "ring-8", n: 8 }), row({ model: "v10", n: 10 })];
    const titles = (options) => plot(rows, { y: "seconds", ...options }).spec.concat.map((panel) => panel.title.text);
    assert.deepEqual(titles(), ["ring-N", "v10"]);
    assert.deepEqual(titles({ facet: false }), ["ring-N, v10"]);
  });

  it("overlays the paper's figures, marked as from another machine and model", async () => {
    const same = plot([row()], { paper: true });
    const published = same.spec.concat[0].data.values.filter((value) => value.source === "paper");
    assert.deepEqual(published.map(({ x, y }) => [x, y]).slice(0, 2), [
      [20, 0.064],
      [50, 0.58],
    ]);
    assert.match(await wordsIn(same), /another machine/);
    assert.doesNotMatch(await wordsIn(same), /another model/);
    for (const model of ["bakery", "dining", "mux-sem-count"])
      assert.match(await wordsIn(plot([row({ model })], { paper: true })), /another model/);
  });

  it("keeps the paper's NuSMV apart from mono", () => {
    const { values } = plot([row({ engine: "mono" })], { paper: "all" }).spec.concat[0].data;
    const sources = (series) => [
      ...new Set(values.filter((value) => value.series === series).map((value) => value.source)),
    ];
    assert.deepEqual([sources("mono"), sources("NuSMV")], [["measured"], ["paper"]]);
  });

  it("has a Plotly form with the same points and a static fallback", async () => {
    const bundle = await toMimeBundle(plot(sweepRows(), { form: "plotly" }));
    assert.equal(bundle[VEGA_LITE], undefined);
    assert.match(bundle["image/svg+xml"], /^<svg/);
    const { data, layout } = bundle[PLOTLY];
    const [line, cross] = data.filter((trace) => trace.name === "afr" && trace.yaxis === "y2");
    assert.deepEqual([line.x, line.y, cross.x, cross.marker.symbol], [[10, 20, 50], [8e3, 64e3, 1e6], [100], "x-thin"]);
    assert.ok(data.find((trace) => trace.name === "tmmc").marker.symbol.every((symbol) => symbol.endsWith("-open")));
    assert.equal(layout.yaxis2.type, "log");
  });

  it("names what is wrong with its arguments", () => {
    assert.throws(() => plot(Promise.resolve([])), { name: "InputError", message: /await/ });
    assert.throws(() => plot([]), /at least one row/);
    assert.throws(() => plot([sweepRows()]), /item 0 is a list/);
    assert.throws(() => plot([row()], { log: true }), /Unknown plot option "log"/);
    assert.throws(() => plot([row()], { y: "time" }), /y must be one of "seconds"/);
    assert.throws(() => plot([row()], { y: "predicates" }), /no row has predicates/);
  });

  it("has axes that hold every point, with at least two ticks up the side", () => {
    const value = fc
      .tuple(fc.integer({ min: 1, max: 999 }), fc.integer({ min: -6, max: 7 }))
      .map(([m, e]) => m * 10 ** e);
    const property = fc.property(
      fc.array(value, { minLength: 1 }),
      fc.constantFrom("log", "linear"),
      (values, scale) => {
        const axis = { scale, whole: false };
        const { y } = rulers({ x: axis, y: axis, curves: [{ points: values.map((y) => ({ x: 1, y })) }] });
        assert.ok([...values, ...y.ticks].every((at) => y.domain[0] <= at && at <= y.domain[1]));
        assert.ok(y.ticks.length >= 2 && y.ticks.length <= 10, String(y.ticks));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("uses an ink with a contrast of 3.9 on white and on a dark theme's background", () => {
    const luminance = (grey) => ((parseInt(grey.slice(1, 3), 16) / 255 + 0.055) / 1.055) ** 2.4 + 0.05;
    assert.ok(luminance("#ffffff") / luminance(THEMES.auto.ink) > 3.9);
    assert.ok(luminance(THEMES.auto.ink) / luminance("#1e1e1e") > 3.9);
  });
});

describe("plotRounds", () => {
  it("charts counts too large for floating point, down to zero", () => {
    const { values } = plotRounds(verification({ rounds: rounds(1000) })).spec.concat[0].data;
    const heights = (series) => values.filter((value) => value.series === series).map((value) => value.y);
    assert.equal(heights("join")[0], Number((2001 * Math.log10(2)).toFixed(3)));
    assert.equal(heights("error states")[1], 0);
    assert.deepEqual(
      plotRounds(rounds(2)).spec.concat[0].data.values.map((value) => value.y),
      [32, 12, 8, 0],
    );
  });

  it("thins a long run and says so", () => {
    const chart = plotRounds(Array.from({ length: 5000 }, (_, i) => ({ ...rounds()[0], round: i + 1 })));
    const drawn = chart.spec.concat[3].data.values;
    assert.ok(drawn.length <= 100 && drawn.at(-1).x === 5000);
    assert.match(chart.spec.title.text, /at most 100/);
  });

  it("says how to record rounds", () => {
    assert.throws(() => plotRounds(verification()), /explain: true/);
  });
});

describe("fitGrowth", () => {
  const fit = (sizes, law) =>
    fitGrowth(
      sizes.map((n) => row({ n, seconds: law(n) })),
      { y: "seconds" },
    )[0];

  it("recovers a polynomial's exponent and an exponential's base", () => {
    const cubic = fit([10, 20, 50, 100], (n) => 0.5 * n ** 3);
    assert.deepEqual([cubic.kind, cubic.text, cubic.coefficient.toFixed(6)], ["polynomial", "N^3.00", "0.500000"]);
    assert.equal(fit([10, 20, 30, 40], (n) => 1e-3 * 1.5 ** n).text, "1.50^N");
    assert.equal(fit([1, 2, 3, 4, 5], (n) => 2 ** n).text, "2.00^N");
    assert.equal(fit([4, 6, 8, 10, 12], (n) => 2 ** n * (n % 4 ? 1.1 : 0.9)).kind, "exponential");
    assert.equal(fit([10, 20, 30], () => 7).text, "N^0.00");
  });

  it("does not take a fixed start-up cost for exponential growth", () => {
    assert.equal(fit([10, 20, 30, 40], (n) => 1000 + 10 * n).kind, "polynomial");
    assert.equal(fit([10, 20, 50, 100], (n) => 500 + n ** 2).kind, "polynomial");
    assert.equal(fit([30, 100, 300], (n) => 0.13 + (n / 178) ** 2).kind, "polynomial");
    assert.equal(fit([30, 100, 300], (n) => 0.06 + (n / 150) ** 3).kind, "polynomial");
    const noisy = { 6: 0.0042, 10: 0.0052, 20: 0.0033, 200: 0.14 };
    assert.equal(fit([6, 10, 20, 200], (n) => noisy[n]).kind, "polynomial");
  });

  it("leaves out runs that hit a limit, and needs three sizes", async () => {
    const fits = fitGrowth(sweepRows());
    const afr = fits.find(({ label, measure }) => label === "afr" && measure === "seconds");
    assert.deepEqual([afr.text, afr.sizes], ["1.20^N", [10, 20, 50]]);
    assert.match((await toMimeBundle(fits))["text/plain"], /time +afr +1\.20\^N +exponential/);
    assert.throws(() => fitGrowth([row({ n: 1 }), row({ n: 2 })]), /3 sizes/);
  });
});
