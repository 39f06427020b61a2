// What the tests and the benchmark both need to know of SPIN.
const { spawnSync } = require("node:child_process");

const hasSpin = () =>
  [
    ["spin", "-V"],
    ["cc", "--version"],
  ].every(([tool, flag]) => spawnSync(tool, [flag]).status === 0);

/** The verifier's verdict and stored states. Throws unless it found an assertion false or searched everything. */
function readVerifier(stdout) {
  const states = Number(/(\S+) states, stored/.exec(stdout)?.[1]);
  if (/pan:1: assertion violated/.test(stdout)) return { verdict: "fail", states };
  const complaint = /.*(too small|out of memory|not completed|MEMLIM).*/i.exec(stdout)?.[0];
  if (complaint || !/errors: 0/.test(stdout))
    throw new Error(`SPIN did not finish: ${complaint ?? stdout.slice(0, 200)}`);
  return { verdict: "pass", states };
}

module.exports = { hasSpin, readVerifier };
