const assert = require("node:assert/strict");
const { check } = require("../../dist/src/engines/check");
const { simulate } = require("../../dist/src/explore");
const { program } = require("../../dist/src/languages/program");
const { printStep } = require("../../dist/src/model/print");
const { toMimeBundle } = require("../../dist/src/view");

const textOf = async (value) => (await toMimeBundle(value))["text/plain"];
const words = ({ process, place, read, written }) => [process, place.text.trim(), read, written];

describe("a program's trace", () => {
  it("tells a lost update in its own lines, with two switches and no temporary", async () => {
    const counter = program("counter", ({ threads, invariant }, n) => {
      let x = 0;
      const ps = threads("p", n, () => {
        x++;
      });
      invariant("all counted", () => !ps.every((p) => p.done) || x === n);
    });
    const [result] = check(counter(2), { engine: "afr" });
    const [first, second] = [1, 2].map((at) => result.trace[at].process);
    assert.deepEqual(result.trace.slice(1).map(words), [
      [first, "x++;", { x: 0 }, {}],
      [second, "x++;", { x: 0 }, {}],
      [second, "x++;", {}, { x: 1 }],
      [first, "x++;", {}, { x: 1 }],
    ]);
    const text = await textOf(result);
    assert.match(text, /Last state: x = 1\np0, p1 have finished/);
    assert.doesNotMatch(text, /tmp|\.pc/);
  });

  const busy = program("busy", ({ threads, atomic, choose }, n) => {
    const flag = [false, false, false];
    const grid = [Array(3).fill(0), Array(3).fill(0)];
    const nodes = [{ v: 0 }, { v: 0 }, { v: 0 }];
    let head = null;
    threads("p", n, () => {
      const j = choose(0, 1, 2);
      flag[j] = true;
      atomic(() => {
        if (flag[j]) grid[j % 2][j]++;
        head = nodes[j];
      });
      const node = head;
      node.v = 1;
      // eslint-disable-next-line no-unused-labels
      inside: flag[0] = node.v === 1;
    });
  })(2);

  it("shows the one element that a step touches, its choice, and no resetting of dead locals", () => {
    const run = simulate(busy).take(2).take("p0").take("p0").take("p0").take("p0");
    const steps = run.trace.slice(1);
    assert.equal(steps[0].chosen, "2");
    assert.deepEqual(
      steps.map(({ read, written }) => [read, written]),
      [
        [{}, { "p0.j": 2 }],
        [{}, { "flag[2]": true }],
        [
          { "flag[2]": true, "grid[0][2]": 0 },
          { "grid[0][2]": 1, head: "nodes[2]" },
        ],
        [{ head: "nodes[2]" }, { "p0.node": "nodes[2]" }],
        [{}, { "nodes[2].v": 1 }],
      ],
    );
    assert.deepEqual(
      steps[2].body.map(({ text }) => text.trim()),
      ["if (flag[j]) grid[j % 2][j]++;", "head = nodes[j];"],
    );
    assert.deepEqual(steps[4].positions[0].labels, ["inside"]);
  });

  it("prints its arrays and references as they were written", () => {
    const text = busy.processes[0].steps.map((step) => printStep(busy, step)).join("\n");
    for (const part of ["flag[p0.j] := true", "grid[p0.j mod 2][p0.j] := ", "nodes[p0.j]", "p0.node.v := 1"]) {
      assert.ok(text.includes(part), `${part} is not in\n${text}`);
    }
  });
});
