// When V8 runs out of memory it aborts the process, and nothing inside can catch that. Where that may well happen, the
// command runs as a child, whose death becomes a message and an exit code. Elsewhere start-up pays nothing.
"use strict";

const { isCapped } = require("../dist/src/support/caps");
const { EXIT } = require("../dist/src/cli/exit");

const MODEL_COMMANDS = ["check", "states", "sweep", "export", "certify", "prove", "worker"];
const LARGE_SIZE = 20_000;
const SMALL_HEAP_MB = 2048;
const PASSED_ON = ["SIGINT", "SIGTERM", "SIGHUP"];
/** The first words of V8's own report, which is pages of addresses. */
const CRASH_REPORT = /\n?(?:<--- Last few GCs|FATAL ERROR:|#\n# Fatal|terminate called)/;

function isAtRisk([command, ...args]) {
  if (!MODEL_COMMANDS.includes(command)) return false;
  const heap = /max.old.space.size=(\d+)/.exec([process.env.NODE_OPTIONS, ...process.execArgv].join(" "))?.[1];
  const sizes = /(?:^| )(?:-n|--sizes?)[ =]?([\d,]+)/.exec(args.join(" "))?.[1].split(",") ?? [];
  const runsCode = args.some((arg) => /\.[cm]?[jt]s$/i.test(arg));
  return isCapped() || heap < SMALL_HEAP_MB || runsCode || sizes.some((size) => size >= LARGE_SIZE);
}

/** From 3 up, those that an argument names, as the shell's `<(…)` does. */
function namedDescriptors() {
  const named = process.argv.map((arg) => Number(/\/fd\/(\d+)$/.exec(arg)?.[1] ?? 0));
  return Array.from({ length: Math.max(...named) - 2 }, (_, i) => (named.includes(i + 3) ? i + 3 : "ignore"));
}

function runAsChild() {
  const quiet = !require("node:tty").isatty(2) && !process.env.TMMC_DEBUG;
  const child = require("node:child_process").fork(process.argv[1], process.argv.slice(2), {
    stdio: ["inherit", "inherit", quiet ? "pipe" : "inherit", ...namedDescriptors(), "ipc"],
    // A model's timer callback that is broken off at a limit unbalances that stack, which Node would treat as fatal.
    execArgv: [...process.execArgv, "--no-force-async-hooks-checks"],
    // Otherwise glibc reserves 64 MB of addresses for each thread.
    env: { ...(isCapped() && { MALLOC_ARENA_MAX: "1" }), ...process.env, TMMC_GUARDED: String(process.uptime()) },
  });
  let report = "";
  child.stderr?.setEncoding("utf8").on("data", (text) => {
    const start = report ? 0 : text.search(CRASH_REPORT);
    process.stderr.write(start < 0 ? text : text.slice(0, start));
    if (start >= 0) report += text.slice(start);
  });
  for (const signal of PASSED_ON) process.on(signal, () => child.kill(signal));
  child.on("close", (code, signal) => {
    if (signal === null) {
      process.stderr.write(report);
      process.exitCode = code;
    } else if ([...PASSED_ON, "SIGQUIT", "SIGPIPE"].includes(signal)) {
      process.removeAllListeners(signal).kill(process.pid, signal);
    } else {
      const advice = isCapped()
        ? "a higher ulimit -v or -d"
        : "a larger heap, with NODE_OPTIONS=--max-old-space-size=MB";
      const cause = /memory|alloc/i.test(report)
        ? "ran out of memory"
        : `was ended by ${signal}, most likely for want of memory`;
      process.stderr.write(`error: tmmc ${cause}, so there is no answer. Try a smaller model, or ${advice}.\n`);
      process.exitCode = EXIT.undecided;
    }
  });
}

/** Calls `run`, here or in a child, with the seconds that the command had run when that process started. */
exports.guarded = function guarded(run) {
  if (process.env.TMMC_GUARDED && process.channel) {
    const earlier = Number(process.env.TMMC_GUARDED);
    delete process.env.TMMC_GUARDED;
    // The parent was killed, and nobody wants the answer.
    process.on("disconnect", () => process.kill(process.pid, "SIGKILL")).channel.unref();
    run(earlier);
  } else if (isAtRisk(process.argv.slice(2))) runAsChild();
  else run(0);
};
