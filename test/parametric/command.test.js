const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { launchTmmc, scratchFolder } = require("../experiment/support");

const turns = (guard) => `var Turn : proc  array In[proc] : bool  init (i) { In[i] = False }
  unsafe (i j) { In[i] = True && In[j] = True }
  transition enter (i) requires { ${guard} } { In[i] := True }`;

const LOCK = `import { program } from "tmmc";
enum State { Idle, Busy }
export default program("lock", ({ threads, atomic, until, invariant, at }, n: number) => {
  const state: State[] = Array<State>(n).fill(State.Idle);
  threads("p", n, (me) => {
    atomic(() => { until(() => state.every((s) => s === State.Idle)); state[me] = State.Busy; });
    critical: state[me] = State.Idle;
  });
  invariant("mutex", () => at("critical") <= 1);
});`;

describe("tmmc prove", () => {
  const cwd = scratchFolder();
  const tmmc = (line) => launchTmmc(line.split(" "), { cwd }).ended;
  before(() => {
    fs.writeFileSync(path.join(cwd, "lock.ts"), LOCK);
    fs.writeFileSync(path.join(cwd, "good.cub"), turns("Turn = i"));
    fs.writeFileSync(path.join(cwd, "bad.cub"), turns("Turn <> i"));
  });

  it("shows the invariant, and saves evidence that certify accepts", async () => {
    const { code, stdout } = await tmmc("prove good.cub --smt o.smt2 --latex i.tex --certificate c.json -n 5");
    assert.equal(code, 0);
    assert.match(stdout, /for all i: In\[i\] ⇒ Turn = i/);
    assert.match(fs.readFileSync(path.join(cwd, "o.smt2"), "utf8"), /It is kept by enter/);
    assert.match(fs.readFileSync(path.join(cwd, "i.tex"), "utf8"), /\\Rightarrow/);
    assert.equal((await tmmc("certify good.cub c.json -n 5")).code, 0);
  });

  it("proves the program that a file exports", async () => {
    const { code, stdout } = await tmmc("prove lock.ts");
    assert.equal(code, 0, stdout);
  });

  it("has the exit codes of check", async () => {
    const failed = await tmmc("prove bad.cub --json");
    assert.deepEqual([failed.code, JSON.parse(failed.stdout).results[0].n], [1, 3]);
    assert.equal((await tmmc("prove good.cub --smt good.cub")).code, 2);
    assert.equal((await tmmc("prove mux-sem --up-to 2")).code, 3);
  });
});
