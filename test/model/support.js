const assert = require("node:assert/strict");
const { ModelError } = require("../../dist/src/support/errors");
const { system } = require("../../dist/src/languages/builder");

/** A system of one process, `p`. */
const solo = (define) => system("solo", (s) => s.process("p", (p) => define(p, s)));

/** Asserts that `work` throws a ModelError whose message matches each pattern. */
function refuses(work, ...patterns) {
  assert.throws(work, (error) => {
    assert.ok(error instanceof ModelError, error.stack);
    for (const pattern of patterns) assert.match(error.message, pattern);
    return true;
  });
}

const sorted = (valuations) => Array.from(valuations, (valuation) => JSON.stringify(valuation)).sort();

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

module.exports = { refuses, seeds, solo, sorted };
