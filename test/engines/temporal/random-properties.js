// Gives a random system random fairness and temporal properties.
const { deepFreeze } = require("../../../dist/src/model/freeze");
const { valuesOf } = require("../../support/explicit");
const { Random } = require("../../support/random-expressions");
const { randomSystem } = require("../../support/random-systems");

const f = (op, ...args) => ({ op, args });

/** It depends only on the seed. With `likeSmv`, it has only what NuSMV can be asked. */
function randomTemporalSystem(seed, likeSmv = false) {
  const random = new Random(seed + 7919);
  const base = randomSystem(seed, { relational: seed % 3 === 0, symmetric: seed % 5 === 0 });
  const expressions = [...base.expressions];
  const add = (node) => expressions.push(node) - 1;
  const variables = [...base.variables.keys()];
  const equals = (leaf, { domain }) =>
    add({ op: "eq", args: [add(leaf), add({ op: "const", value: random.pick(valuesOf(domain)) })] });
  const about = (op) => {
    const variable = random.pick(variables);
    return variable === undefined
      ? add({ op: "const", value: true })
      : equals({ op, variable }, base.variables[variable]);
  };
  const signed = (formula) => (random.chance(0.4) ? f("not", formula) : formula);
  const ofState = () => signed({ op: "holds", condition: about("var") });
  const steps = base.processes.flatMap(({ steps }, process) => steps.map((_, step) => ({ process, step })));
  const ofStep = (mayReadNext = true) => {
    const input = random.int(0, 3);
    if (base.inputs[input]) return { op: "holds", condition: equals({ op: "input", input }, base.inputs[input]) };
    if (steps.length === 0 || random.chance(0.2))
      return { op: "holds", condition: about(mayReadNext ? "next" : "var") };
    const { process, step } = random.pick(steps);
    return { op: "moves", process, ...(random.chance(0.3) && { step }) };
  };
  const atom = (mayReadNext) => (random.chance(0.2) ? signed(ofStep(mayReadNext)) : ofState());
  const constraint = () =>
    random.chance(0.5) ? atom(!likeSmv) : f(random.pick(["or", "or", "and"]), atom(!likeSmv), signed(ofStep(!likeSmv)));

  const formula = (size, unary, binary, bounded, leaf) => {
    if (size === 0) return leaf();
    const part = (smaller) => formula(smaller, unary, binary, bounded, leaf);
    const left = random.int(0, size - 1);
    const made = random.chance(0.6)
      ? f(random.pick(unary), part(size - 1))
      : f(random.pick([...binary, "and", "or", "or", "iff"]), part(left), part(size - 1 - left));
    const least = random.int(0, 1);
    return signed(
      bounded.includes(made.op) && random.chance(0.2) ? { ...made, within: [least, random.int(least, 2)] } : made,
    );
  };
  const ltl = (size) => formula(size, [..."XFFGGYZOH"], [..."UUVST"], size > 3 ? [] : [..."FGOH"], atom);
  const branching = ["EF", "EG", "AF", "AG", "EU", "AU"];
  const ctl = (size) => formula(size, ["EX", "AX", ...branching.slice(0, 4)], ["EU", "AU"], branching, ofState);
  const recurs = () => f("G", f("F", atom()));
  const automaton = (size) => ({
    states: Array.from({ length: size }, (_, state) => `q${state}`),
    initial: random.int(0, size - 1),
    accepting: random.several(1, 1, () => random.int(0, size - 1)),
    transitions: random.several(size, 3 * size, () => ({
      from: random.int(0, size - 1),
      to: random.int(0, size - 1),
      guard: add({ op: random.pick(["not", "not", "and"]), args: [about("var")] }),
    })),
  });
  const temporal = [
    { kind: "ltl", formula: f("G", f("or", f("not", ofState()), f("F", ofState()))) },
    { kind: "ltl", formula: ltl(random.int(1, 4)) },
    { kind: "ltl", formula: f(random.pick([..."GF"]), ltl(random.int(1, 3))) },
    {
      kind: "ltl",
      formula: f("or", f("not", random.chance(0.5) ? recurs() : f("or", f("not", recurs()), recurs())), recurs()),
    },
    { kind: "ctl", formula: f("AG", f("or", ofState(), f("AF", ofState()))) },
    { kind: "ctl", formula: ctl(random.int(1, 4)) },
    { kind: "ctl", formula: f(random.pick(["AG", "EF"]), ctl(random.int(1, 2))) },
    { kind: "compute", extreme: random.pick(["min", "max"]), from: ctl(random.int(0, 1)), to: ofState() },
    ...(likeSmv
      ? []
      : [
          { kind: "ctl", formula: f("EF", ctl(random.int(0, 1))), initially: "some" },
          { kind: "ltl", formula: f("G", f("or", ofState(), signed(ofStep()))), finite: true },
          { kind: "never", automaton: automaton(random.int(1, 3)) },
        ]),
  ].map((property, at) => ({ name: `${property.kind}${at}`, ...property }));

  const strength = () => random.pick(["weak", "strong"]);
  const fairness = {
    processes: likeSmv ? "none" : random.pick(["weak", "weak", "strong", "none"]),
    steps:
      likeSmv || steps.length === 0
        ? []
        : random.several(0, random.int(0, 2), () => ({ ...random.pick(steps), strength: strength() })),
    justice: random.several(0, random.int(0, 2), constraint),
    compassion: random.several(0, random.int(0, 2), () => [constraint(), constraint()]),
    deadEnds: likeSmv ? "discard" : random.pick(["stay", "stay", "discard"]),
  };
  const invariants = base.invariants
    .slice(0, 2)
    .map((invariant) => ({ ...invariant, onFairPaths: random.pick(["ltl", "ctl"]) }));
  return deepFreeze({
    ...base,
    ...(!likeSmv && seed % 3 === 1 && withGenerousRanges(base)),
    expressions,
    invariants,
    temporal,
    ...((likeSmv || random.chance(0.8)) && { fairness }),
  });
}

/** Ranges far larger than the values reached, as programs and DVE have, which saturation narrows first. */
function withGenerousRanges({ variables }) {
  const widened = (variable) => ({ ...variable, domain: { ...variable.domain, max: variable.domain.min + 40 } });
  const isWidened = ({ domain, init }) => domain.kind === "int" && init !== undefined;
  return {
    faults: "reachable",
    variables: variables.map((variable) => (isWidened(variable) ? widened(variable) : variable)),
  };
}

module.exports = { randomTemporalSystem };
