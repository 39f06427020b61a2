// Made-up traces with source lines, so that their views are tested without a compiler or an engine.
const { verification } = require("./samples");

const place = (line, text) => ({ file: "lock.ts", line, column: 1, text: `    ${text}` });

/** The threads take turns, two steps each, to copy `x` and add one. From `loopStart` on, p0 starves. */
function toldResult({ threads = 2, steps = 4, loopStart, text = "x = seen + 1;", ...fields } = {}) {
  let state = { x: 0, "p0.tmp": 0 };
  const trace = [{ state, hidden: ["p0.tmp"] }];
  for (let at = 0; at < steps; at++) {
    const process = `p${Math.floor(at / 2) % threads}`;
    const { x } = state;
    state = { x: x + (at % 2), "p0.tmp": at };
    const words =
      at % 2 === 0
        ? { step: "read x", place: place(7, "const seen = x;"), read: { x }, written: { [`${process}.seen`]: x } }
        : { step: "write x", place: place(8, text), read: {}, written: { x: x + 1 } };
    trace.push({ process, state, ...words });
  }
  trace.at(-1).positions = [{ processes: ["p0", "p1"], place: place(9, "critical: ;"), labels: ["critical"] }];
  if (loopStart !== undefined) {
    trace.at(-1).loop = { start: loopStart, blocked: ["w"], passedOver: [], starvation: { since: 1, process: "p0" } };
  }
  return verification({ verdict: "fail", trace, loopStart, reads: ["x"], ...fields });
}

const HOSTILE = '</table><img src=x onerror="window.ran=1"> \\end{tabular} $x_1^2$ 100% #{~} ≤ λ 漢 é 😀 !` [*]';

module.exports = { HOSTILE, toldResult };
