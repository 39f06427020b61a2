// The quickstart's sweep, in a process of its own. The argument is JSON: options that override the sweep's.
/* eslint-disable no-unused-labels */
const { program, sweep } = require("../../dist/src");

const semaphore = program("semaphore", ({ threads, atomic, until, invariant, at }, n) => {
  let free = true;
  threads("p", n, () => {
    while (true) {
      idle:;
      atomic(() => {
        until(() => free);
        free = false;
      });
      critical: free = true;
    }
  });
  invariant("mutex", () => at("critical") <= 1);
});

void sweep(semaphore, { engines: ["tmmc", "tmmcir", "afr"], timeout: 30, ...JSON.parse(process.argv[2]) }).then(
  (rows) => {
    const points = rows
      .filter((row) => row.property === "mutex")
      .map(({ engine, n, seconds }) => ({ engine, n, seconds }));
    console.log(JSON.stringify(points));
  },
);
