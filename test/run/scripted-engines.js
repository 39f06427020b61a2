// Takes the place of engines/check.js and engines/portfolio.js in a copy of the package, to misbehave on cue.
// The model's name is the script, as JSON: for each engine, what it does about each invariant in turn.
const { threadId } = require("node:worker_threads");

const pause = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
const descend = (depth) => descend(depth + 1) + 1;

const ACTS = {
  pass: () => ({ verdict: "pass" }),
  fail: () => ({ verdict: "fail" }),
  unknown: () => ({ verdict: "unknown" }),
  full: () => ({ verdict: "limit", limit: "memory" }),
  needsAllMemory: ({ memoryMb }) => (memoryMb < 2048 ? ACTS.full() : ACTS.pass()),
  slowPass: () => (pause(150), ACTS.pass()),
  hugePass: () => ((globalThis.kept = new Uint8Array(200 * 2 ** 20)), ACTS.pass()),
  hang: () => pause(Infinity),
  overflow: () => descend(0),
  overallocate: () => new Uint8Array(2 ** 52),
  hoard: () => {
    for (const heap = []; ;) heap.push(new Array(2 ** 20).fill(0.5));
  },
  crash: () => null.field,
  exit: () => process.exit(7),
};

exports.contenders = (model, options) => Object.keys(JSON.parse(model.name)).map((engine) => ({ ...options, engine }));

exports.check = (model, options, hooks) =>
  model.invariants.flatMap(({ name }, index) => {
    if (model.name === "rehearsal") return [];
    if (options.properties && !options.properties.includes(name)) return [];
    const answer = ACTS[JSON.parse(model.name)[options.engine][index]](options);
    const result = { property: name, seconds: 0, peakNodes: 1, ...answer, threadId, memoryMb: options.memoryMb };
    hooks.onResult(result);
    return [result];
  });
