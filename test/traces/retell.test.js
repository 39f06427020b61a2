const assert = require("node:assert/strict");
const { check } = require("../../dist/src/engines/check");
const { system, all } = require("../../dist/src/languages/builder");
const { toInputs, toState, fromState } = require("../../dist/src/model/interpreter");
const { replay } = require("../../dist/src/traces/replay");
const { retellTrace } = require("../../dist/src/traces/retell");
const { initialStates, successors } = require("../../dist/src/model/successors");
const { Random } = require("../support/random-expressions");
const { randomSystem } = require("../support/random-systems");

const switches = (trace) => trace.filter(({ process }, at) => at > 1 && process !== trace[at - 1].process).length;
const stepsOf = (trace, name) => trace.filter(({ process }) => process === name).map(({ step }) => step);

function walk(model, seed, length) {
  const random = new Random(seed);
  let [state] = initialStates(model);
  if (!state) return undefined;
  const trace = [{ state: toState(model, state) }];
  while (trace.length <= length) {
    const options = [...successors(model, state)];
    if (options.length === 0) break;
    const next = random.pick(options);
    state = next.state;
    const inputs = model.inputs.length > 0 && { inputs: toInputs(model, next.inputs) };
    trace.push({ process: next.process.name, step: next.step.name, ...inputs, state: toState(model, state) });
  }
  return trace;
}

/** Tries every interleaving of the processes' steps that ends in the same state. */
function fewestSwitches(model, trace) {
  const goal = JSON.stringify(fromState(model, trace.at(-1).state));
  const search = (state, left, last) => {
    if (Object.values(left).every((steps) => steps.length === 0)) return JSON.stringify(state) === goal ? 0 : Infinity;
    const costs = [...successors(model, state)]
      .filter(({ process, step }) => left[process.name][0] === step.name)
      .map(({ process: { name }, state }) => {
        return (
          Number(last !== undefined && last !== name) + search(state, { ...left, [name]: left[name].slice(1) }, name)
        );
      });
    return Math.min(...costs);
  };
  const left = Object.fromEntries(model.processes.map(({ name }) => [name, stepsOf(trace, name)]));
  return search(fromState(model, trace[0].state), left);
}

/** Threads that read, write, test and increment shared cells. */
function racers(seed) {
  const random = new Random(seed);
  return system("racers", (s) => {
    const cells = s.intArray("c", { length: 2, min: 0, max: 3, init: 0 });
    s.processes("p", 3, (p) => {
      const r = p.int("r", { min: 0, max: 3, init: 0 });
      const statement = () => {
        const cell = random.pick([cells[0], cells[1], cells.at(r.mod(2))]);
        return random.pick([
          () => ({ assign: [r.set(cell)] }),
          () => ({ assign: [cell.set(r.add(1).mod(4))] }),
          () => ({ assign: [cell.set(cell.add(1).mod(4))] }),
          () => ({ await: cell.ne(3) }),
        ])();
      };
      p.loop({ a: statement(), b: statement(), c: statement() });
    });
  });
}

describe("retelling a trace", () => {
  it("keeps random runs of random systems runs, with their steps and their last state", () => {
    let improved = 0;
    for (let seed = 1; seed <= 120; seed++) {
      const model = randomSystem(seed, { relational: seed % 2 === 0 });
      const trace = walk(model, seed, 12);
      if (!trace) continue;
      const told = retellTrace(model, trace);
      replay(model, told);
      assert.deepEqual(told.at(-1).state, trace.at(-1).state, `seed ${seed}`);
      for (const { name } of model.processes) assert.deepEqual(stepsOf(told, name), stepsOf(trace, name));
      assert.ok(switches(told) <= switches(trace));
      improved += switches(told) < switches(trace);
    }
    assert.ok(improved > 20, `only ${improved} were improved`);
  });

  it("switches threads as seldom as any interleaving of the same steps does", () => {
    for (let seed = 1; seed <= 40; seed++) {
      const model = racers(seed);
      const trace = walk(model, seed, 7);
      assert.equal(switches(retellTrace(model, trace)), fewestSwitches(model, trace), `seed ${seed}`);
    }
  });

  it("lets each of 200 independent threads run once", () => {
    const model = system("apart", (s) => s.processes("p", 200, (p) => p.loop({ a: {}, b: {}, c: {} })));
    const trace = walk(model, 1, 0);
    for (const [step, next] of ["ab", "bc"]) {
      for (const { name } of model.processes) {
        trace.push({ process: name, step, state: { ...trace.at(-1).state, [`${name}.pc`]: next } });
      }
    }
    assert.equal(switches(retellTrace(model, trace)), 199);
  });

  it("names what the property reads, and nothing else", () => {
    const model = system("reads", (s) => {
      const [x, y] = ["x", "y", "z"].map((name) => s.bool(name, false));
      s.process("p", (p) => p.step("set", [x.set(true)]));
      s.invariant("ok", all([x.not(), y.not()]));
    });
    assert.deepEqual(check(model, { engine: "afr" })[0].reads, ["x", "y"]);
  });

  it("says who starves, who is blocked and who is passed over", () => {
    const model = system("spin", (s) => {
      const [x, never] = [s.bool("x", true), s.bool("never", false)];
      const [pc] = s.processes("p", 2, (p) =>
        p.loop({ idle: {}, request: { await: x, assign: [x.set(false)] }, critical: { assign: [x.set(true)] } }),
      );
      s.process("stuck", (p) => p.step("wait", never, []));
      s.leadsTo("served", pc.eq("request"), pc.eq("critical"));
    });
    const [{ trace, loopStart }] = check(model, { engine: "saturation" });
    const since = trace.findIndex(({ state }) => state["p1.pc"] === "request");
    const starvation = { since, process: "p1" };
    assert.deepEqual(trace.at(-1).loop, { start: loopStart, blocked: ["stuck"], passedOver: ["p1"], starvation });
  });
});
