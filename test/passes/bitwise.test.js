const assert = require("node:assert/strict");
const { Bitwise } = require("../../dist/src/passes/bitwise");
const { BoundsTable } = require("../../dist/src/passes/bounds");
const { ExpressionTable } = require("../../dist/src/model/expression-table");
const { evaluate } = require("../../dist/src/model/interpreter");

const RANGES = [
  [0, 1],
  [0, 9],
  [-5, 6],
  [-8, -1],
  [30, 34],
  [2 ** 31 - 2, 2 ** 31 + 1],
  [-(2 ** 32) - 1, 2 ** 32 + 1],
];

const samplesOf = ([min, max]) =>
  [...new Set([min, min + 1, -1, 0, 1, 3, Math.floor((min + 3 * max) / 4), max - 1, max])].filter(
    (x) => x >= min && x <= max,
  );

describe("bitwise operators in a model's arithmetic", () => {
  for (const operator of ["&", "|", "^", "<<", ">>", ">>>", "~"]) {
    it(`${operator} is JavaScript's, and stays within its bounds`, () => {
      const native = new Function("a", "b", `return ${operator === "~" ? "~a" : `a ${operator} b`};`);
      for (const ranges of RANGES.flatMap((left) => RANGES.map((right) => [left, right]))) {
        const table = new ExpressionTable();
        const bounds = new BoundsTable(table.nodes, ({ variable }) => ({
          kind: "int",
          min: ranges[variable][0],
          max: ranges[variable][1],
        }));
        const bitwise = new Bitwise(table, bounds);
        const [a, b] = [table.variable(0), table.variable(1)];
        const method = operator.length === 1 ? "combine" : "shift";
        const id = operator === "~" ? bitwise.complement(a) : bitwise[method](operator, a, b);
        for (const state of samplesOf(ranges[0]).flatMap((x) => samplesOf(ranges[1]).map((y) => [x, y]))) {
          const value = evaluate({ expressions: table.nodes }, id, { state });
          assert.equal(value, native(...state), state.join(` ${operator} `));
          assert.ok(bounds.of(id).low <= value && value <= bounds.of(id).high);
        }
      }
    });
  }
});
