/* eslint-disable no-unused-labels */
// Programs for any number of threads, written in the ways that people write them.
const { program } = require("../../dist/src/languages/program/program");

const semaphore = program("semaphore", ({ threads, atomic, until, invariant, at }, n) => {
  let free = true;
  threads("p", n, () => {
    while (true) {
      atomic(() => {
        until(() => free);
        free = false;
      });
      critical: free = true;
    }
  });
  invariant("mutex", () => at("critical") <= 1);
});

const permits = program("permits", ({ threads, atomic, until, invariant, at }, n, { size = 2, most = 2 }) => {
  let permits = size;
  threads("p", n, () => {
    for (;;) {
      atomic(() => {
        until(() => permits > 0);
        permits--;
      });
      critical: atomic(() => permits++);
    }
  });
  invariant("few inside", () => at("critical") <= most);
});

const testAndSet = program("test-and-set", ({ threads, atomic, assert, invariant, at }, n) => {
  const lock = { held: 0 };
  let inside = 0;
  function swap(value) {
    return atomic(() => {
      const old = lock.held;
      lock.held = value;
      return old;
    });
  }
  threads("p", n, () => {
    while (true) {
      let old;
      do {
        while (lock.held);
        old = swap(1);
      } while (old === 1);
      critical: {
        inside++;
        assert(inside === 1);
        inside--;
      }
      lock.held = 0;
    }
  });
  invariant("mutex", () => at("critical") < 2);
});

const owner = program("owner", ({ threads, atomic, assert, invariant }, n, { nobody = null }) => {
  let owner = nobody;
  const cas = (from, to) =>
    atomic(() => {
      if (owner !== from) return false;
      owner = to;
      return true;
    });
  const ps = threads("p", n, (me) => {
    while (true) {
      while (!cas(nobody, me));
      critical: assert(owner === me);
      owner = nobody;
    }
  });
  invariant("mutex", () => ps.filter((p) => p.at("critical")).length <= 1);
  invariant("owned", () => ps.every((p, i) => !p.at("critical") || owner === i));
});

const readersWriters = program("readers-writers", ({ threads, thread, atomic, until, invariant, at }, n) => {
  const reading = Array(n).fill(false);
  const writing = Array.from({ length: n }, () => false);
  let paused = false;
  threads("reader", n, (me) => {
    while (true) {
      atomic(() => {
        until(() => !paused && !writing.includes(true));
        reading[me] = true;
      });
      read: reading[me] = false;
    }
  });
  threads("writer", n, (me) => {
    while (true) {
      atomic(() => {
        until(() => reading.every((r) => !r) && writing.filter((w) => w).length === 0);
        writing[me] = true;
      });
      write: writing[me] = false;
    }
  });
  thread("manager", () => {
    while (true) paused = !paused;
  });
  invariant("exclusion", () => at("write") <= 1 && (at("write") === 0 || at("read") === 0));
});

const szymanski = program("szymanski", ({ threads, atomic, until, invariant, at }, n) => {
  const flag = Array(n).fill(0);
  threads("p", n, (me) => {
    while (true) {
      flag[me] = 1;
      atomic(() => {
        until(() => flag.every((f) => f < 3));
        flag[me] = 3;
      });
      if (atomic(() => flag.some((f) => f === 1))) {
        flag[me] = 2;
        until(() => flag.includes(4));
      }
      flag[me] = 4;
      until(() => flag.every((f, j) => j >= me || f < 2));
      critical: until(() => flag.every((f, j) => j <= me || f < 2 || f > 3));
      flag[me] = 0;
    }
  });
  invariant("mutex", () => at("critical") <= 1);
});

const atomicBurns = program("atomic burns", ({ threads, atomic, until, invariant, at }, n) => {
  const flag = Array(n).fill(false);
  const lowerWants = (me) =>
    atomic(() => {
      for (let j = 0; j < me; j++) if (flag[j]) return true;
      return false;
    });
  threads("p", n, (me) => {
    while (true) {
      flag[me] = false;
      if (lowerWants(me)) continue;
      flag[me] = true;
      if (lowerWants(me)) continue;
      until(() => !flag.slice(me + 1).some(Boolean));
      critical: flag[me] = false;
    }
  });
  invariant("mutex", () => at("critical") <= 1);
});

const caches = program("caches", ({ threads, atomic, choose, invariant }, n) => {
  const caches = Array.from({ length: n }, () => ({ state: "invalid" }));
  threads("cache", n, (me) => {
    while (true) {
      switch (choose("read", "write", "evict")) {
        case "read":
          atomic(() => {
            for (const cache of caches) if (cache.state === "modified") cache.state = "shared";
            caches[me].state = "shared";
          });
          break;
        case "write":
          atomic(() => {
            for (let j = 0; j < n; j++) caches[j].state = j === me ? "modified" : "invalid";
          });
          break;
        default:
          caches[me].state = "invalid";
      }
    }
  });
  invariant("coherent", () => {
    let valid = 0;
    let modified = false;
    caches.forEach(({ state }) => {
      if (state !== "invalid") valid++;
      modified ||= state === "modified";
    });
    return !modified || valid === 1;
  });
});

const ring = program("ring", ({ threads, until, invariant, at }, n) => {
  let turn = 0;
  threads("p", n, (me) => {
    while (true) {
      until(() => turn === me);
      critical: turn = (me + 1) % n;
    }
  });
  invariant("mutex", () => at("critical") <= 1);
});

const splitter = program("splitter", ({ threads, invariant, at }, n) => {
  let x = 0;
  let closed = false;
  threads("p", n, (me) => {
    const id = me + 1;
    x = id;
    if (closed) return;
    closed = true;
    if (x === id) stop: while (true);
  });
  invariant("one stops", () => at("stop") <= 1);
});

const leader = program("leader", ({ threads, invariant, at }, n) => {
  const ready = Array(n).fill(false);
  let go = false;
  const ps = threads("p", n, (me) => {
    ready[me] = true;
    if (me === 0) {
      lead: while (!ready.every((isReady) => isReady));
      go = true;
    }
    while (!go);
  });
  invariant("one leads", () => at("lead") <= 1);
  invariant("all were ready", () => !ps.some((p) => p.done) || ready.every(Boolean));
});

const scheduler = program("scheduler", ({ threads, thread, atomic, until, invariant, at }, n) => {
  const wants = Array(n).fill(false);
  let granted = -1;
  threads("p", n, (me) => {
    while (true) {
      wants[me] = true;
      until(() => granted === me);
      critical: granted = -1;
    }
  });
  thread("scheduler", () => {
    while (true) {
      until(() => granted < 0);
      const next = atomic(() => wants.indexOf(true));
      if (next === -1) continue;
      wants[next] = false;
      granted = next;
    }
  });
  invariant("mutex", () => at("critical") <= 1);
});

const parity = program("parity", ({ threads, atomic, until, bounded, invariant, at }, n) => {
  const busy = bounded(Array(n).fill(0), 0, 1);
  const gate = {
    shut: false,
    pass() {
      let key = true;
      while (key) atomic(() => void ([key, this.shut] = [this.shut, key]));
    },
  };
  threads("p", n, (me) => {
    while (true) {
      gate.pass();
      if (me % 2 === 0) {
        busy[me] = 1;
        write: busy[me] = 0;
      } else until(() => !busy.includes(1));
      gate.shut = false;
    }
  });
  invariant("one busy", () => busy.reduce((sum, each) => sum + each, 0) <= 1 && at("write") <= 1);
});

/** Each invariant of these holds for every n, and is proved. */
const proved = {
  semaphore,
  permits,
  testAndSet,
  owner,
  readersWriters,
  szymanski,
  atomicBurns,
  caches,
  ring,
  splitter,
  leader,
  scheduler,
  parity,
};

module.exports = { proved };
