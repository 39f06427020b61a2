/* eslint-disable no-unused-labels -- a label is where a thread stands */
const { program } = require("../../../dist/src");

module.exports = program("semaphore", ({ threads, atomic, until, invariant, at }, n) => {
  let free = true;
  threads("p", n, () => {
    while (true) {
      idle:;
      atomic(() => {
        until(() => free);
        free = false;
      });
      critical:;
      release: free = true;
    }
  });
  invariant("mutex", () => at("critical") + at("release") <= 1);
});
