const assert = require("node:assert/strict");
const { drawBdd, drawProcess, drawStates, drawTrace } = require("../../../dist/src/view/diagram");
const { firstStates } = require("../../../dist/src/view/diagram/first-states");
const { BddManager } = require("../../../dist/src/bdd");
const { explore } = require("../../../dist/src/explore");
const { muxSem, muxSemCount } = require("../../../dist/src/families");
const { system } = require("../../../dist/src/languages/builder");
const { parseSmv } = require("../../../dist/src/languages/smv");
const { toMimeBundle, toSvg } = require("../../../dist/src/view");
const { parseMarkup } = require("../helpers");
const { trace, verification } = require("../samples");

const linesOf = ({ text }) =>
  text
    .split("\n")
    .filter((line) => line.startsWith("  "))
    .map((line) => line.trim());

/** The arrows as Graphviz reads them, between the labels of their nodes, and where it puts each node. */
async function laidOut({ dot }) {
  const { Graphviz } = await import("@hpcc-js/wasm-graphviz");
  const { objects, edges = [] } = JSON.parse((await Graphviz.load()).layout(dot, "json0", "dot"));
  const name = (index) => (objects[index].label === "\\N" ? objects[index].name : objects[index].label);
  const arrows = edges
    .map(({ tail, head, dir, style }) => [...(dir === "back" ? [head, tail] : [tail, head]).map(name), style])
    .filter(([from]) => !from.startsWith("start_"))
    .map(([from, to, style]) => `${from} ${style === "dashed" ? "..>" : "->"} ${to}`);
  const heights = objects.flatMap(({ pos }, i) => (pos ? [[name(i), Number(pos.split(",")[1])]] : []));
  return { arrows: arrows.sort(), heights: Object.fromEntries(heights) };
}

describe("drawProcess", () => {
  it("finds the control variable of a process written as steps", async () => {
    const diagram = drawProcess(muxSemCount(3), "p2");
    assert.match(diagram.text, /values of p2\.l/);
    assert.deepEqual(linesOf(diagram), [
      "0 → 1  try",
      "1 → 2  request: [x], x := false, counter := (counter + 1) mod 4",
      "2 → 3  leave",
      "3 → 0  release: x := true",
    ]);
    assert.deepEqual((await laidOut(diagram)).arrows, ["0 -> 1", "1 -> 2", "2 -> 3", "3 -> 0"]);
  });

  it("draws a sequential process by its labels", () => {
    const model = system("lock", (s) => {
      const free = s.bool("free", true);
      s.processes("p", 2, (p) => {
        p.loop({ rest: {}, enter: { await: free, assign: [free.set(false)] }, leave: { assign: [free.set(true)] } });
      });
    });
    assert.deepEqual(linesOf(drawProcess(model)), [
      "rest → enter  rest",
      "enter → leave  enter: [free], free := false",
      "leave → rest  leave: free := true",
    ]);
  });

  it("splits SMV's case expressions into arrows, without the waiting", () => {
    const model = parseSmv(`
      MODULE user(sem) VAR at : {idle, wait, in_cs};
      ASSIGN init(at) := idle;
        next(at) := case at = idle : {idle, wait}; at = wait & !sem : in_cs; at = in_cs : idle; TRUE : at; esac;
        next(sem) := case at = wait & !sem : TRUE; at = in_cs : FALSE; TRUE : sem; esac;
      MODULE main VAR sem : boolean; a : process user(sem); b : process user(sem);`);
    const moves = linesOf(drawProcess(model)).map((line) => line.replace(/ {2}[^:]*(: |$)/, " ").trim());
    assert.deepEqual(moves, ["idle → wait", "wait → in_cs [!sem], sem := true", "in_cs → idle sem := false"]);
  });

  it("reads the flow from a TRANS constraint", async () => {
    const model = parseSmv("MODULE main VAR s : 0..2; INIT s = 0 TRANS (s = 0 & next(s) = 2) | (s = 2 & next(s) = 1)");
    assert.deepEqual((await laidOut(drawProcess(model))).arrows, ["0 -> 2", "2 -> 1"]);
  });

  const counter = system("counter", (s) => {
    s.processes("p", 1, (p) => {
      const c = p.int("c", { min: 0, max: 65535, init: 0 });
      p.step("inc", c.lt(65535), [c.set(c.add(1))]);
    });
  });

  it("draws one location when nothing acts as a program counter", () => {
    assert.match(drawProcess(counter).text, /one location[^]*inc: p1.c < 65535/);
  });

  it("stops at the limit and says so", () => {
    const diagram = drawProcess(counter, "p1", { control: "p1.c", limit: 3 });
    assert.deepEqual(linesOf(diagram), ["0 → 1  inc", "1 → 2  inc", "2 → …  inc"]);
    assert.match(diagram.text, /At most 3 locations/);
  });

  it("names the processes when asked for one that is not there", () => {
    assert.throws(() => drawProcess(muxSem(2), "q"), { name: "InputError", message: /no process "q". It has p1, p2/ });
    assert.throws(() => drawProcess(muxSem), /a model, not a function/);
  });
});

describe("drawStates", () => {
  it("draws the twelve states of MUX-SEM, with each arrow in its direction", async () => {
    const states = [0, 1, 2, 3].flatMap((a) => [0, 1, 2, 3].map((b) => [a, b]));
    const safe = ([a, b]) => a < 2 || b < 2;
    const name = ([a, b]) => `(${Number(a < 2 && b < 2)}|${a},${b})`;
    const expected = states.filter(safe).flatMap(([a, b]) =>
      [
        [(a + 1) % 4, b],
        [a, (b + 1) % 4],
      ]
        .filter(safe)
        .map((next) => `${name([a, b])} -> ${name(next)}`),
    );
    const diagram = drawStates(muxSem(2));
    assert.match(diagram.text, /^mux-sem: 12 states/);
    assert.deepEqual((await laidOut(diagram)).arrows, expected.sort());
  });

  it("marks the states that break an invariant", () => {
    const bad = linesOf(drawStates(muxSem(2, { faulty: true }))).filter((line) => line.includes("breaks"));
    assert.deepEqual(bad.map((line) => line.slice(0, 7)).sort(), ["(0|2,2)", "(0|2,3)", "(0|3,2)", "(0|3,3)"]);
  });

  it("draws a component with the environment's steps dashed", async () => {
    const component = explore(muxSem(2)).component("p1");
    const { arrows } = await laidOut(drawStates(component));
    const flips = [0, 1, 2, 3].flatMap((l) => [`(0|${l}) ..> (1|${l})`, `(1|${l}) ..> (0|${l})`]);
    assert.deepEqual(
      arrows.filter((arrow) => arrow.includes("..>")),
      flips.sort(),
    );
    assert.equal((await toMimeBundle(component))["text/plain"], drawStates(component).text);
  });

  it("summarises a large system and says so", async () => {
    const diagram = drawStates(muxSem(200), { limit: 5 });
    assert.match(parseMarkup(await toSvg(diagram)).text, /the first 5 states.*There are more/);
    assert.deepEqual(linesOf(diagram).slice(1), ["p1.l = 1", "p2.l = 1", "p3.l = 1", "p4.l = 1"]);
    assert.doesNotMatch(drawStates(muxSem(2), { limit: 12 }).text, /more/);
  });

  it("draws a model without an initial state", async () => {
    assert.match(await toSvg(drawStates(parseSmv("MODULE main VAR a : boolean; INIT a & !a"))), /0 states/);
  });

  it("gives up on constraints that it cannot meet by trying values", () => {
    const model = parseSmv("MODULE main VAR a : 0..60000; b : 0..60000; INIT a = 60000 & b = 60000");
    assert.throws(() => firstStates(model, 5, 0.05), { name: "LimitError", message: /gave up/ });
  });
});

describe("drawBdd", () => {
  it("draws low edges dashed and the variables in order", async () => {
    const manager = new BddManager();
    const [a, b, c] = ["a", "b", "c"].map((name) => manager.variable(name));
    const { arrows, heights } = await laidOut(drawBdd(a.and(b).or(c)));
    assert.deepEqual(arrows, ["a -> b", "a ..> c", "b -> 1", "b ..> c", "c -> 1", "c ..> 0"]);
    assert.ok(heights.a > heights.b && heights.b > heights.c && heights.c > heights[0]);
    assert.match(parseMarkup((await toMimeBundle(a.and(a.not())))["image/svg+xml"]).text, /BDD: false/);
  });

  it("draws the top of a large diagram and says so", async () => {
    const manager = new BddManager();
    const variables = Array.from({ length: 300 }, (_, i) => manager.variable(`v${i}`));
    const parity = variables.reduceRight((rest, variable) => variable.xor(rest));
    assert.match(parseMarkup((await toMimeBundle(parity))["image/svg+xml"]).text, /599 nodes.*top 60.*539 more nodes/);
  });
});

describe("drawTrace", () => {
  it("puts each step in its process's lane, with what it changed", async () => {
    const svg = await toSvg(drawTrace(verification({ verdict: "fail", trace: trace(1000) })));
    const texts = [...svg.matchAll(/<text[^>]* x="([\d.]+)"[^>]*>([^<]*)</g)];
    const x = (words) => Number(texts.find((match) => match[2] === words)[1]);
    const lane = (words) => (x(words) > x("p1") + 20 ? "p2" : "p1");
    assert.deepEqual(["p1.l: 0 → 1", "p2.l: 0 → 1", "x: true → false", "p2.l: 1 → 2"].map(lane), [
      "p1",
      "p2",
      "p1",
      "p2",
    ]);
    assert.match(svg, /breaks mutex/);
  });

  it("leaves out the middle of a long trace, shares the last lane, and says so", async () => {
    const long = Array.from({ length: 1001 }, (_, c) => ({
      ...(c && { process: `p${c}`, step: "inc" }),
      state: { c },
    }));
    const { text } = parseMarkup(await toSvg(drawTrace(long)));
    assert.match(text, /33 others.*c: 19 → 20 … 960 steps left out …981p981: incc: 980 → 981/);
  });

  it("draws a trace without steps, and refuses a result without a trace", async () => {
    assert.match(await toSvg(drawTrace(trace().slice(0, 1))), /Trace of 0 steps/);
    assert.throws(() => drawTrace(verification()), /no trace/);
  });
});
