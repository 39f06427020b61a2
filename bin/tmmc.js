#!/usr/bin/env node
"use strict";

// Left to Node, an uncaught error would exit 1, which says that a property fails.
process.on("uncaughtException", (error) => {
  const detail = process.env.TMMC_DEBUG ? error?.stack : `${error}\nSet TMMC_DEBUG=1 to see where.`;
  process.stderr.write(`unexpected error: ${detail}\n`);
  process.exit(2);
});

require("./guard").guarded((earlier) => {
  // A worker takes as long to start as everything below takes to load, so the two overlap.
  if (["check", "states", "prove"].includes(process.argv[2])) require("../dist/src/run/pool").warmUp();

  const { main } = require("../dist/src/cli/main");
  void main(process.argv, (program) => require("../dist/kernel/commands").addNotebookCommands(program), earlier);
});
