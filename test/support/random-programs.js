// Small random models in the style of programs: branching threads with temporaries, an array, and one wide global.
const { deepFreeze } = require("../../dist/src/model/freeze");
const { Graph, Random } = require("./random-expressions");

const LOCATIONS = 4;
const int = (max) => ({ kind: "int", min: 0, max });

/** Its faults count where they are reachable, and it may have some. */
function randomProgram(seed) {
  const random = new Random(seed);
  const g = new Graph();
  const variables = [];
  const declare = (name, domain, owner, init = 0) => {
    const variable =
      variables.push({ name, domain, init: g.constant(init), ...(owner !== undefined && { owner }) }) - 1;
    return { variable, domain, id: g.add({ op: "var", variable }) };
  };
  const data = declare("data", int(16), undefined, 2);
  const array = [0, 1].map((at) => declare(`a[${at}]`, int(1)));
  const counters = [];
  const observed = [];

  const processes = [0, 1].map((owner) => {
    const pc = declare(`p${owner}.pc`, int(LOCATIONS - 1), owner);
    const [j, t] = [declare(`p${owner}.j`, int(2), owner), declare(`p${owner}.t`, int(1), owner, random.int(0, 1))];
    const outside = g.add({ op: "fault", reason: "the index is outside a" });
    const element = g.op("case", g.equals(j.id, 0), array[0].id, g.equals(j.id, 1), array[1].id, outside);
    const reduced = (id, modulus) => g.op("mod", id, g.constant(modulus));
    const bit = () => random.pick([t.id, array[0].id, array[1].id, reduced(data.id, 2), g.constant(1), g.constant(0)]);
    const inRange = g.op("lt", j.id, g.constant(2));
    const test = () =>
      random.pick([
        () => g.op("eq", bit(), bit()),
        () => g.op("lt", g.op(random.pick(["add", "sub"]), data.id, t.id), g.constant(random.int(0, 18))),
        () => g.op("and", inRange, g.equals(element, 0)),
        () => g.op("or", g.op("lt", data.id, g.constant(9)), g.op("not", inRange), g.equals(element, 1)),
        () => g.op("le", g.op("count", g.equals(bit(), 1), g.equals(bit(), 1)), g.constant(1)),
        () => inRange,
      ])();
    const effects = [
      () => [t, random.chance(0.3) ? element : bit()],
      () => [t, g.op("set", g.constant(0), g.constant(1))],
      () => [j, random.pick([g.constant(0), bit(), g.op("add", j.id, g.constant(1))])],
      () => [random.pick(array), bit()],
      () => [
        data,
        reduced(g.op("add", g.op("mul", data.id, data.id), g.constant(owner + 1)), random.pick([17, 17, 18])),
      ],
    ];
    const anywhere = () => g.constant(random.int(0, LOCATIONS - 1));
    const step = (name, from) => {
      const [condition, next] = [test(), g.constant((from + 1) % LOCATIONS)];
      const jump = random.pick([next, next, g.op("case", condition, next, anywhere()), g.op("set", next, anywhere())]);
      const assignments = random
        .several(0, 2, () => random.pick(effects)())
        .map(([{ variable, id }, value]) => [
          variable,
          { variable, value: random.chance(0.25) ? g.op("case", condition, value, id) : value },
        ]);
      const guard = g.op("and", g.equals(pc.id, from), ...random.several(0, 1, test));
      return { name, guard, assignments: [...new Map(assignments).values(), { variable: pc.variable, value: jump }] };
    };
    counters.push(pc);
    observed.push(() => g.op("and", g.equals(pc.id, random.int(1, LOCATIONS - 1)), test()));
    const round = Array.from({ length: LOCATIONS }, (_, from) => step(`s${from}`, from));
    return { name: `p${owner}`, steps: [...round, step("extra", random.int(0, LOCATIONS - 1))] };
  });

  const conditions = [
    g.op("and", ...counters.map(({ id }) => g.equals(id, LOCATIONS - 1))),
    g.op("and", ...observed.map((make) => make())),
  ];
  const invariants = conditions.map((bad, at) => ({ name: `inv${at + 1}`, condition: g.op("not", bad) }));
  const fixed = { format: "tmmc-model", version: 1, inputs: [], initial: [], skipped: [], warnings: [] };
  const parts = { expressions: g.nodes, variables, processes, invariants };
  return deepFreeze({ ...fixed, ...parts, name: `program-${seed}`, faults: "reachable" });
}

module.exports = { randomProgram };
