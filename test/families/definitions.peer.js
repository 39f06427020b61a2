const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { families } = require("../../dist/src/families");
const { toState } = require("../../dist/src/model/interpreter");
const { successors } = require("../../dist/src/model/successors");
const { parseSmv } = require("../../dist/src/languages/smv");
const { explore, holds } = require("../support/explicit");

const GENERATOR = path.join(__dirname, "../../../shared/paper/to-smv.mjs");

/** Each reachable state with its verdict, and each move between two, leaving out SMV's idle steps. */
function behaviour(model) {
  const text = (state) => JSON.stringify(Object.entries(toState(model, state)).sort());
  const lines = explore(model).reachable.flatMap((state) => [
    `${text(state)} ${holds(model, model.invariants[0].condition, state)}`,
    ...[...successors(model, state)]
      .filter((move) => text(move.state) !== text(state))
      .map((move) => `${text(state)} ${move.process.name} ${text(move.state)}`),
  ]);
  return lines.sort();
}

describe("the paper's families and their SMV definitions", () => {
  before(function () {
    if (fs.existsSync(GENERATOR)) return;
    console.log(`Skipped: there is no ${GENERATOR}.`);
    this.skip();
  });

  for (const name of ["mux-sem", "mux-sem-last", "mux-sem-count", "bakery", "dining"]) {
    for (const faulty of [false, true]) {
      it(`have the same states and moves: ${name}${faulty ? ", faulty" : ""}`, () => {
        const n = name === "mux-sem-count" ? 2 : 3;
        const source = execFileSync(process.execPath, [GENERATOR, name, `${n}`, faulty ? "--faulty" : ""]).toString();
        assert.deepEqual(behaviour(families[name](n, { faulty })), behaviour(parseSmv(source)));
      });
    }
  }
});
