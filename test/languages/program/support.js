// Compiling program text, and listing a model's states.
const assert = require("node:assert/strict");
const { program } = require("../../../dist/src/languages/program");
const { valueAt, domainSize } = require("../../../dist/src/model/domain");
const { evaluate } = require("../../../dist/src/model/interpreter");
const { initialStates, successors } = require("../../../dist/src/model/successors");
const { registerScript } = require("../../../dist/src/support/sources");
const { SourceText } = require("../../../dist/src/support/source-text");

const TOOLS = "threads, thread, until, atomic, choose, assert, bounded, invariant, deadlockFree, leadsTo, fairness, at";

/** A program with this body. */
function define(body) {
  const text = `({ ${TOOLS} }, n, params) => {\n${body}\n}`;
  // As a cell is, which spares asking V8 for the script.
  const source = new SourceText(text, "test");
  registerScript("test", text, (offset) => source.place(offset));
  return program("test", (0, eval)(text));
}

const compile = (body, n = 2, params) => define(body)(n, params);

/** Each reachable state, as a function from the name of a variable, a definition or an invariant to its value. */
function reachable(model, most = 20_000) {
  const found = new Map([...initialStates(model)].map((state) => [JSON.stringify(state), state]));
  for (const state of found.values()) {
    assert.ok(found.size <= most, "too many states");
    for (const next of successors(model, state)) found.set(JSON.stringify(next.state), next.state);
  }
  const indices = new Map(model.variables.map(({ name }, index) => [name, index]));
  const named = [...model.definitions, ...model.invariants];
  const expressions = new Map(named.map(({ name, value, condition }) => [name, value ?? condition]));
  return Array.from(found.values(), (state) => (name) => {
    if (indices.has(name)) return state[indices.get(name)];
    return expressions.has(name) ? evaluate(model, expressions.get(name), { state }) : undefined;
  });
}

/** The names of the invariants that fail. */
function failing(model) {
  const states = reachable(model);
  return model.invariants.map(({ name }) => name).filter((name) => states.some((read) => !read(name)));
}

/** Throws if a step faults in one of some states, reachable or not. */
function checkTotal(model, below) {
  for (let times = 0; times < 12; times++) {
    const state = model.variables.map(({ domain }) => valueAt(domain, below(domainSize(domain))));
    Array.from(successors(model, state));
    for (const { condition } of model.invariants) evaluate(model, condition, { state });
  }
}

/** A seeded source of whole numbers below a bound. */
function numbers(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (bound) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) % bound;
  };
}

/** Calls `run` for every sequence of answers that it can get from `pick(count)`. */
function everyWay(run) {
  for (const pending = [[]]; pending.length > 0;) {
    const answers = pending.pop();
    let asked = 0;
    run((count) => {
      if (asked === answers.length) {
        for (let other = 1; other < count; other++) pending.push([...answers, other]);
        answers.push(0);
      }
      return answers[asked++];
    });
  }
}

/** Seeds from TMMC_FIRST_SEED, as many as TMMC_SEEDS. */
function seeds(count) {
  const first = Number(process.env.TMMC_FIRST_SEED ?? 0);
  return Array.from({ length: Number(process.env.TMMC_SEEDS ?? count) }, (_, index) => first + index);
}

module.exports = { checkTotal, compile, define, everyWay, failing, numbers, reachable, seeds };
