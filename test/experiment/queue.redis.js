const assert = require("node:assert/strict");
const dns = require("node:dns");
const { once } = require("node:events");
const fs = require("node:fs");
const net = require("node:net");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const tls = require("node:tls");
const { inspect } = require("node:util");
const { Queue } = require("bullmq");
const { Redis } = require("ioredis");
const { ModelError } = require("../../dist/src/support/errors");
const { SweepError, VERSION } = require("../../dist/src");
const { leaseKey, QUEUE } = require("../../dist/src/experiment/queue/keys");
const { packTrial } = require("../../dist/src/experiment/queue/messages");
const { bakery, muxSem } = require("../../dist/src/families");
const { system } = require("../../dist/src/languages/builder");
const { parseSmv } = require("../../dist/src/languages/smv/load");
const { compile } = require("../languages/program/support");
const { copyPackage, launch, launchTmmc, linesOf, scratchFolder, sweepOnce: sweep, until } = require("./support");

/** A run that lasts until its time limit. */
const LONG = { sizes: [40], engines: ["afr"] };
const answersOf = (rows) =>
  rows.map(({ model, n, label, kind, verdict, peakNodes, operations, states, trace }) => ({
    model,
    n,
    label,
    kind,
    verdict,
    peakNodes,
    operations,
    states,
    trace,
  }));

async function listen() {
  const server = net.createServer((socket) => socket.resume().on("error", () => {})).listen(0, "127.0.0.1");
  await once(server, "listening");
  return server;
}

describe("sweeps through a queue", () => {
  const folder = scratchFolder();
  const launched = [];
  const keep = (run) => (launched.push(run), run);
  const stop = ({ child, ended }, signal = "SIGKILL") => (child.kill(signal), ended);
  after(() => Promise.all(launched.map((run) => stop(run))));

  async function startRedis(password, ...more) {
    const placeholder = await listen();
    const { port } = placeholder.address();
    await once(placeholder.close(), "close");
    const flags = ["--bind", "127.0.0.1", "--port", `${port}`, "--save", "", "--dir", folder, ...more];
    const run = keep(
      launch("redis-server", [...flags, ...(password ? ["--requirepass", password] : [])], { timeout: 600_000 }),
    );
    await Promise.race([run.ended, until(() => /Ready to accept/.test(run.stdout), "redis-server")]);
    return Object.assign(run, {
      url: `redis://${password ? `:${encodeURIComponent(password)}@` : ""}127.0.0.1:${port}`,
    });
  }

  async function startWorker(url, options) {
    const run = keep(launchTmmc(["worker", "--queue", url], options));
    await until(() => /is serving/.test(run.stderr), "a worker");
    return run;
  }

  describe("with two worker processes", () => {
    let url, redis, queue, workers;
    const logged = (pattern) =>
      workers.flatMap((worker) => worker.stderr.split("\n").filter((line) => pattern.test(line)));
    const busyWorker = async () => {
      await until(() => logged(/^Started/).length > 0, "a run to start");
      return workers.find((worker) => /Started/.test(worker.stderr));
    };
    const emptied = () =>
      until(async () => Object.values(await queue.getJobCounts()).every((count) => count === 0), "an empty queue");

    before(async () => {
      url = process.env.TMMC_TEST_REDIS || (await startRedis()).url;
      redis = new Redis(url);
      queue = new Queue(QUEUE.name, { connection: redis, prefix: QUEUE.prefix });
    });
    beforeEach(async () => (workers = await Promise.all([startWorker(url), startWorker(url)])));
    afterEach(() => Promise.all(workers.map((worker) => stop(worker, "SIGTERM"))));
    after(async () => {
      await queue?.close();
      redis?.disconnect();
    });

    it("widens a guessed range, which a worker cannot", async () => {
      const family = () =>
        compile(`let x = 0; thread("p", () => { while (true) x++; }); invariant("small", () => x * x < 90000);`);
      const [row] = await sweep(family, { sizes: [1], properties: ["small"], queue: url });
      assert.deepEqual([row.verdict, row.trace.at(-1).state.x], ["fail", 300]);
    });

    it("gives each of two sweeps the rows that it would get locally", async () => {
      const options = {
        sizes: [2, 3, 4, 5],
        engines: ["tmmcir", "afr"],
        params: { faulty: [false, true] },
        count: true,
      };
      const [first, second] = await Promise.all(
        [muxSem, bakery].map((family) => sweep(family, { ...options, queue: url })),
      );
      assert.deepEqual(answersOf(first), answersOf(await sweep(muxSem, options)));
      assert.deepEqual(answersOf(second), answersOf(await sweep(bakery, options)));
      assert.equal(logged(/^Started/).length, 32);
      for (const worker of workers) assert.match(worker.stderr, /Finished/);
      await emptied();
    });

    it("carries a program's temporal property, lasso and source lines", async () => {
      const options = { sizes: [2], engines: ["afr"], params: { faulty: true }, coverage: true };
      const untimed = (rows) => rows.map((row) => ({ ...row, seconds: 0, samples: 0, secondsMin: 0, secondsMax: 0 }));
      const remote = await sweep("dekker", { ...options, queue: url });
      assert.ok(remote.some((row) => row.kind === "ltl" && row.loopStart !== undefined));
      assert.deepEqual(untimed(remote), JSON.parse(JSON.stringify(untimed(await sweep("dekker", options)))));
    });

    it("withdraws larger sizes after a limit", async () => {
      const rows = await sweep(bakery, {
        sizes: [2, 40, 41, 42, 43, 44, 45],
        engines: ["afr"],
        timeout: 1,
        queue: url,
      });
      assert.deepEqual(
        rows.map((row) => `${row.n} ${row.verdict}`),
        ["2 pass", "40 limit"],
      );
      assert.deepEqual(logged(/^Started.*45 processes/), []);
      await emptied();
    });

    it("does not take a run that outlasts its lock for stalled", async () => {
      const phases = new Set();
      const onProgress = ({ running }) => phases.add(running[0]?.phase);
      const rows = await sweep(bakery, { ...LONG, timeout: 16, queue: url, onProgress });
      assert.deepEqual([rows.length, rows[0].limit, logged(/^Started/).length], [1, "time", 1]);
      assert.ok(
        [...phases].some((phase) => ![undefined, "queued", "starting"].includes(phase)),
        "the worker's progress arrives",
      );
    });

    for (const [signal, code] of [
      ["SIGKILL", null],
      ["SIGTERM", 0],
    ]) {
      it(`retries the run of a worker that got ${signal}, for exactly one row`, async () => {
        const out = path.join(folder, `${signal}.jsonl`);
        const rows = sweep(bakery, { ...LONG, timeout: 2, queue: url, out });
        assert.equal((await stop(await busyWorker(), signal)).code, code);
        assert.deepEqual([(await rows).length, linesOf(out).length, logged(/^Started/).length], [1, 1, 2]);
      });
    }

    it("withdraws running and waiting jobs when interrupted", async () => {
      const run = keep(launchTmmc(["sweep", "bakery", "--sizes", "40,41,42,43", "--engines", "afr", "--queue", url]));
      await until(() => logged(/^Started/).length === 2, "both workers to be busy");
      assert.equal((await stop(run, "SIGINT")).code, 130);
      assert.deepEqual([await queue.getWaitingCount(), await redis.keys(leaseKey("*"))], [0, []]);
      await until(() => logged(/^Dropped.*bakery/).length === 2, "both runs to be dropped");
      await emptied();
    });

    it("drops the run of a sweep that was killed", async () => {
      const run = keep(launchTmmc(["sweep", "bakery", "--sizes", "40", "--engines", "afr", "--queue", url]));
      await busyWorker();
      await stop(run);
      const [lease] = await redis.keys(leaseKey("*"));
      assert.equal(await redis.pexpire(lease, 1, "XX"), 1, "the lease was set to expire");
      await emptied();
    });

    it("sends a job again if its lease ran out under a living sweep", async () => {
      const rows = sweep(bakery, { ...LONG, timeout: 2, queue: url });
      await busyWorker();
      await redis.del(await redis.keys(leaseKey("*")));
      assert.deepEqual([(await rows).length, logged(/^Started/).length], [1, 2]);
    });

    it("brings a model's fault back as a ModelError", async () => {
      const family = (n) =>
        parseSmv(`MODULE main VAR x : 0..${n}; ASSIGN next(x) := case x = 0 : 1; esac; INVARSPEC x < 9;`);
      await assert.rejects(
        sweep(family, { sizes: [2], queue: url }),
        (error) => error instanceof ModelError && error.place.line === 1,
      );
    });

    it("has a worker repeat a short run, and brings back the trace of a reachable fault", async () => {
      const [row] = await sweep(muxSem, {
        sizes: [2],
        engines: ["afr"],
        queue: url,
        repetitions: undefined,
        simplify: false,
      });
      assert.deepEqual([row.warmups > 0, row.options.simplify], [true, false]);
      const overflowing = (n) =>
        system("counter", (s) => {
          const x = s.int("x", { min: 0, max: n, init: 0 });
          s.process("p", (p) => p.step("up", x.ge(0), [x.set(x.add(1))]));
          s.invariant("small", x.le(n));
        });
      for (const queue of [undefined, url]) {
        await assert.rejects(sweep(overflowing, { sizes: [2], queue }), (error) => error.trace.at(-1).state.x === 2);
      }
    });

    it("refuses malformed jobs, and goes on serving", async () => {
      const sound = packTrial({ model: muxSem(2), options: { engine: "afr" }, repetitions: 1, warmup: 0 });
      for (const [id, data, message] of [
        ["text", "mux-sem", /not a tmmc run/],
        ["newer", { ...sound, version: 2 }, /version 2/],
        ["model", { ...sound, model: { ...sound.model, expressions: [] } }, /Invalid model/],
        ["strategy", { ...sound, options: { engine: "tmmcir", strategy: "(all) => all" } }, /Unknown strategy/],
      ]) {
        await redis.set(leaseKey(id), "", "EX", 60);
        await queue.add("run", data, { jobId: id });
        await until(async () => (await queue.getJobState(id)) === "completed", id);
        assert.match((await queue.getJob(id)).returnvalue.error.message, message);
        await Promise.all([queue.remove(id), redis.del(leaseKey(id))]);
      }
      assert.equal((await sweep(muxSem, { sizes: [2], queue: url }))[0].verdict, "pass");
    });
  });

  describe("when something is amiss", () => {
    const PASSWORD = "open/sesame";
    const failsWith = (message) => (error) => {
      assert.ok(error instanceof SweepError);
      assert.match(error.message, message);
      assert.doesNotMatch(inspect(error, { depth: 9 }), /sesame/);
      return true;
    };
    const small = (queue, options) => sweep(muxSem, { sizes: [2], engines: ["afr"], queue, ...options });

    it("reports a server that is silent, absent, or wants another password", async () => {
      const silent = await listen();
      const url = `redis://:sesame@127.0.0.1:${silent.address().port}`;
      await assert.rejects(small(url), failsWith(/Cannot reach Redis at redis:\/\/127.0.0.1:\d+: no answer/));
      await once(silent.close(), "close");
      await assert.rejects(small(url), failsWith(/ECONNREFUSED/));
      const { code, stderr } = await launchTmmc(["worker", "--queue", url]).ended;
      assert.deepEqual([code, /Cannot reach/.test(stderr), /sesame/.test(stderr)], [2, true, false]);
      await assert.rejects(small((await startRedis(PASSWORD)).url.replace("open", "shut")), failsWith(/WRONGPASS/));
    });

    it("reports that there is no worker, or only one of another version", async () => {
      const { url } = await startRedis(PASSWORD);
      await assert.rejects(small(url), failsWith(/No worker is serving/));

      const root = path.join(folder, "newer");
      copyPackage(root);
      fs.writeFileSync(path.join(root, "package.json"), JSON.stringify({ name: "tmmc", version: "99.0.0" }));
      const newer = await startWorker(url, { root });
      await assert.rejects(small(url), failsWith(new RegExp(`tmmc 99.0.0, but this is version ${VERSION}`)));

      await startWorker(url);
      const out = path.join(folder, "mixed.jsonl");
      const mixed = await launchTmmc(["sweep", "mux-sem", "--sizes", "2", "--queue", url, "--out", out, "--json"])
        .ended;
      assert.deepEqual([mixed.code, JSON.parse(mixed.stdout)[0].tmmcVersion], [0, VERSION]);
      assert.match(mixed.stderr, /warning: a worker .* runs tmmc 99.0.0/);
      assert.doesNotMatch(newer.stderr, /Started/);
      assert.doesNotMatch(mixed.stdout + mixed.stderr + newer.stderr + linesOf(out), /sesame/);
    });

    const withAcl = (...rules) =>
      startRedis(undefined, "--user", "default", "on", "nopass", "~*", "&*", "+@all", ...rules);

    it("works without INFO, which -@dangerous forbids", async () => {
      const { url } = await withAcl("-@dangerous");
      const worker = await startWorker(url);
      assert.equal((await small(url))[0].verdict, "pass");
      const { code, stderr } = await stop(worker, "SIGTERM");
      assert.deepEqual([code, /warning|INFO/.test(stderr)], [0, false]);
    });

    it("ends a worker that is forbidden a command it needs, and says which", async () => {
      for (const rule of ["-@scripting", "-bzpopmin"]) {
        const { url } = await withAcl(rule);
        const { code, stderr } = await keep(launchTmmc(["worker", "--queue", url], { timeout: 30_000 })).ended;
        assert.equal(code, 2, stderr);
        assert.match(stderr, /^error: Redis at .* failed: .*(NOPERM|ACL|can't)/m);
      }
    });

    it("waits for a slow upload", async () => {
      const { url } = await startRedis();
      await startWorker(url);
      const throttle = net.createServer(async (socket) => {
        const server = net.connect(Number(new URL(url).port), "127.0.0.1").on("error", () => {});
        server.pipe(socket);
        socket.on("close", () => server.destroy()).on("error", () => {});
        socket.on("data", (bytes) => {
          socket.pause();
          setTimeout(() => (server.write(bytes), socket.resume()), bytes.length / 100);
        });
      });
      await once(throttle.listen(0, "127.0.0.1"), "listening");
      const bulky = (n) => ({ ...muxSem(n), warnings: ["x".repeat(650_000)] });
      const queue = `redis://127.0.0.1:${throttle.address().port}`;
      const rows = await sweep(bulky, { sizes: [2], engines: ["afr"], queue }).finally(() => throttle.close());
      assert.equal(rows[0].verdict, "pass");
    });

    it("sends a TLS server its name, but not an address", async () => {
      const names = new Set();
      const server = tls.createServer({ SNICallback: (name, done) => (names.add(name), done(new Error("no"))) });
      await once(server.listen(0, "127.0.0.1"), "listening");
      const { lookup } = dns;
      dns.lookup = (_, options, done) => lookup("127.0.0.1", options, done);
      try {
        for (const host of ["127.0.0.1", "localhost"]) {
          await assert.rejects(small(`rediss://${host}:${server.address().port}`), failsWith(/Cannot reach/));
        }
      } finally {
        dns.lookup = lookup;
        server.close();
      }
      assert.deepEqual([...names], ["localhost"]);
    });

    it("hands over the rows so far when Redis goes away, and lets its worker stop", async () => {
      const server = await startRedis(PASSWORD);
      const worker = await startWorker(server.url);
      const onRow = () => sleep(300).then(() => stop(server));
      const error = await sweep(bakery, { sizes: [2, 40], engines: ["afr"], queue: server.url, onRow }).catch(
        (thrown) => thrown,
      );
      failsWith(/stopped answering/)(error);
      assert.deepEqual(
        error.rows.map((row) => row.n),
        [2],
      );
      const { code, stderr } = await stop(worker, "SIGTERM");
      assert.deepEqual([code, /sesame/.test(stderr)], [0, false]);
    });
  });
});
