// Temporal properties by listing states and splitting them into strongly connected components. It shares the
// interpreter with src/, and nothing else.
const { initialStates, successors } = require("../../../dist/src/model/successors");
const { valueOf, valuesOf } = require("../../support/explicit");

/**
 * The reachable states and their `moments`: a state with one of the steps that leave it. Nothing, if there are more
 * moments than `most`.
 */
function unfold(model, most = Infinity) {
  const { deadEnds } = fairnessOf(model);
  const [states, moments, known] = [[], [], new Map()];
  const stateOf = (values, depth) => {
    const key = JSON.stringify(values);
    if (!known.has(key)) known.set(key, states[states.push({ values, depth, out: [] }) - 1]);
    return known.get(key);
  };
  const initial = [...initialStates(model)].map((values) => stateOf(values, 0));
  for (const from of states) {
    for (const { process, step, inputs, state } of successors(model, from.values)) {
      const mover = { process: model.processes.indexOf(process), step: process.steps.indexOf(step) };
      from.out.push({ from, to: stateOf(state, from.depth + 1), inputs, ...mover });
    }
    if (from.out.length === 0 && deadEnds === "stay")
      from.out.push({ from, to: from, inputs: model.inputs.map(({ domain }) => valuesOf(domain)[0]) });
    if (moments.push(...from.out) > most) return undefined;
  }
  return { model, states, moments, initial };
}

const fairnessOf = (model) => model.fairness ?? { processes: "weak", deadEnds: "stay" };
const isMove = (moment, { process, step }) => moment.process === process && (step ?? moment.step) === moment.step;

function satisfies(model, formula, moment) {
  const { op, args } = formula;
  if (op === "moves") return isMove(moment, formula);
  if (op === "holds")
    return valueOf(model, formula.condition, {
      state: moment.from.values,
      next: moment.to?.values,
      inputs: moment.inputs,
    });
  return connect(
    op,
    args.map((arg) => satisfies(model, arg, moment)),
  );
}

function connect(op, values) {
  if (op === "not") return !values[0];
  if (op === "iff") return values[0] === values[1];
  return op === "and" ? values.every(Boolean) : values.some(Boolean);
}

/** Pairs of tests on nodes that have a `moment`: if the first passes infinitely often, so must the second. */
function streettPairs(model, kind) {
  const { processes, steps = [], justice = [], compassion = [], deadEnds } = fairnessOf(model);
  const movers = [...model.processes.map((_, process) => ({ process, strength: processes })), ...steps];
  const test = (formula) => (node) => satisfies(model, formula, node.moment);
  return [
    ...movers.flatMap((mover) => {
      const enabled = ({ moment }) => moment.from.out.some((other) => isMove(other, mover));
      const moves = ({ moment }) => isMove(moment, mover);
      if (mover.strength === "none") return [];
      return [mover.strength === "weak" ? [() => true, (node) => moves(node) || !enabled(node)] : [enabled, moves]];
    }),
    ...justice.map((often) => [() => true, test(often)]),
    ...(kind !== "ltl" && deadEnds === "discard" ? [] : compassion.map((pair) => pair.map(test))),
  ];
}

/** Kosaraju's two passes, over nodes that list their `next`. */
function components(nodes) {
  const inside = new Set(nodes);
  const before = new Map(nodes.map((node) => [node, []]));
  const [finished, seen] = [[], new Set()];
  for (const root of nodes) {
    const path = seen.has(root) ? [] : [[root, 0]];
    for (seen.add(root); path.length > 0;) {
      const top = path.at(-1);
      const next = top[0].next[top[1]++];
      if (!next) finished.push(path.pop()[0]);
      else if (inside.has(next)) {
        before.get(next).push(top[0]);
        if (!seen.has(next)) path.push([next, 0]);
        seen.add(next);
      }
    }
  }
  return finished.reverse().flatMap((root) => {
    if (!inside.delete(root)) return [];
    const members = [root];
    for (const node of members)
      for (const earlier of before.get(node)) if (inside.delete(earlier)) members.push(earlier);
    return [members];
  });
}

/** The nodes that lie on fair cycles among these. */
function onFairCycles(nodes, pairs) {
  return components(nodes).flatMap((members) => {
    if (members.length === 1 && !members[0].next.includes(members[0])) return [];
    const broken = pairs.find(([request, response]) => members.some(request) && !members.some(response));
    return broken
      ? onFairCycles(
          members.filter((node) => !broken[0](node)),
          pairs,
        )
      : members;
  });
}

/** The pairs of a moment and a tag that can be reached, given the tags that may start a path or follow a node. */
function product({ initial, moments }, firstTags, nextTags) {
  const known = new Map(moments.map((moment) => [moment, new Map()]));
  const nodes = [];
  const nodeOf = (moment, tag) => {
    if (!known.get(moment).has(tag)) known.get(moment).set(tag, nodes[nodes.push({ moment, tag }) - 1]);
    return known.get(moment).get(tag);
  };
  for (const moment of initial.flatMap(({ out }) => out)) for (const tag of firstTags(moment)) nodeOf(moment, tag);
  for (const node of nodes)
    node.next = node.moment.to.out.flatMap((moment) => nextTags(node, moment).map((tag) => nodeOf(moment, tag)));
  return nodes;
}

const f = (op, ...args) => ({ op, args });
const TRUE = f("and");

/** The same formula with X, U, Y and S as its only temporal operators. */
function basic(formula) {
  if (!formula.args) return formula;
  const { op, within } = formula;
  const args = formula.args.map(basic);
  const dual = { G: "F", V: "U", Z: "Y", H: "O", T: "S" }[op];
  if (dual) return f("not", basic({ op: dual, within, args: args.map((arg) => f("not", arg)) }));
  if (op !== "F" && op !== "O") return { op, args };
  if (!within) return f(op === "F" ? "U" : "S", TRUE, args[0]);
  const shifted = [args[0]];
  while (shifted.length <= within[1]) shifted.push(f(op === "F" ? "X" : "Y", shifted.at(-1)));
  return f("or", ...shifted.slice(within[0]));
}

/** Lichtenstein and Pnueli's tableau: a tag guesses what holds next and remembers what held before. */
function holdsLinear(graph, formula) {
  const root = basic(formula);
  const parts = new Set([root]);
  for (const part of parts) part.args?.forEach((arg) => parts.add(arg));
  const future = [...parts].filter(({ op }) => op === "X" || op === "U");
  const temporal = [...future, ...[...parts].filter(({ op }) => op === "Y" || op === "S")];
  const value = (part, moment, tag) => {
    if (!part.args) return satisfies(graph.model, part, moment);
    const operand = (at) => value(part.args[at], moment, tag);
    if (!temporal.includes(part)) return connect(part.op, [...part.args.keys()].map(operand));
    const bit = ((tag >> temporal.indexOf(part)) & 1) === 1;
    return part.args.length === 1 ? bit : operand(1) || (bit && operand(0));
  };
  const known = new Map(graph.moments.map((moment) => [moment, []]));
  const handedOn = (moment, tag) =>
    (known.get(moment)[tag] ??= temporal.reduce(
      (bits, part, at) => bits | (value(part.args.length === 1 ? part.args[0] : part, moment, tag) << at),
      0,
    ));
  const guesses = Array.from({ length: 2 ** future.length }, (_, tag) => tag);
  const ahead = guesses.length - 1;
  const nodes = product(
    graph,
    (moment) => guesses.filter((tag) => !value(root, moment, tag)),
    (node, moment) =>
      guesses
        .map((guess) => guess | (handedOn(node.moment, node.tag) & ~ahead))
        .filter((tag) => (handedOn(moment, tag) & ahead) === (node.tag & ahead)),
  );
  const fulfilled = future
    .filter(({ op }) => op === "U")
    .map((until) => [() => true, ({ moment, tag }) => !value(until, moment, tag) || value(until.args[1], moment, tag)]);
  return onFairCycles(nodes, [...fulfilled, ...streettPairs(graph.model, "ltl")]).length === 0;
}

function isNeverAccepted(graph, { initial, accepting, transitions }) {
  const isOpen = (guard, moment) => satisfies(graph.model, { op: "holds", condition: guard }, moment);
  const onwards = ({ moment, tag }) =>
    transitions.filter(({ from, guard }) => from === tag && isOpen(guard, moment)).map(({ to }) => to);
  const nodes = product(graph, () => [initial], onwards);
  return (
    onFairCycles(nodes, [[() => true, ({ tag }) => accepting.includes(tag)], ...streettPairs(graph.model, "ltl")])
      .length === 0
  );
}

/** The states that reach `goal` through states that pass the test. */
function reaching({ states }, goal, passes) {
  const found = new Set(goal);
  for (let size = -1; size < found.size;) {
    size = found.size;
    for (const state of states) if (passes(state) && state.out.some(({ to }) => found.has(to))) found.add(state);
  }
  return found;
}

/** The states with a fair path on which every state passes the test. */
function stayingFairly(graph, kind, passes) {
  const nodes = product(
    graph,
    () => [0],
    () => [0],
  ).filter(({ moment }) => passes(moment.from));
  return reaching(
    graph,
    onFairCycles(nodes, streettPairs(graph.model, kind)).map(({ moment }) => moment.from),
    passes,
  );
}

/** A test of whether a state satisfies a CTL formula. */
function labelling(graph, fair, formula) {
  if (!formula.args) return (from) => satisfies(graph.model, formula, { from });
  const { op, within } = formula;
  const tests = formula.args.map((arg) => labelling(graph, fair, arg));
  const [first, last] = [tests.length > 1 ? tests[0] : () => true, tests.at(-1)];
  const member = (set) => (state) => set.has(state);
  const not = (test) => (state) => !test(state);
  const onwards = (state, test) =>
    state.out.filter(({ to }) => fair.has(to))[op[0] === "E" ? "some" : "every"](({ to }) => test(to));
  const until = (left, right) => member(reaching(graph, [...fair].filter(right), left));
  if (!/^[EA]/.test(op))
    return (state) =>
      connect(
        op,
        tests.map((test) => test(state)),
      );
  if (op[1] === "X") return (state) => onwards(state, last);
  if (within) {
    const isAlways = op[1] === "G";
    const from = (time) => (state) => {
      if (time >= within[0] && last(state) !== isAlways) return !isAlways;
      return time >= within[1] ? isAlways : first(state) && onwards(state, from(time + 1));
    };
    return from(0);
  }
  if (op === "EG") return member(stayingFairly(graph, "ctl", last));
  if (op === "AG") return not(until(() => true, not(last)));
  if (op[0] === "E") return until(first, last);
  const [never, broken] = [
    stayingFairly(graph, "ctl", not(last)),
    until(not(last), (state) => !first(state) && !last(state)),
  ];
  return (state) => !never.has(state) && !broken(state);
}

function measure(graph, fair, { extreme, from, to }) {
  const [starts, ends] = [from, to].map((formula) => [...fair].filter(labelling(graph, fair, formula)));
  if (extreme === "max" && (starts.length === 0 || ends.length === 0)) return "undefined";
  let layer = starts;
  for (let steps = 0; steps <= fair.size; steps++) {
    const onTheWay = layer.filter((state) => !ends.includes(state));
    if (extreme === "min" ? onTheWay.length < layer.length : onTheWay.length === 0) return steps;
    layer = [...new Set(onTheWay.flatMap(({ out }) => out.map((moment) => moment.to)))].filter((state) =>
      fair.has(state),
    );
  }
  return "infinity";
}

/** The `verdict` and whether it is `vacuous`; also the `value` of a compute, and the `steps` to break an invariant. */
function decide(graph, property) {
  const kind = property.onFairPaths ?? (property.kind === "never" ? "ltl" : property.kind);
  const fair = stayingFairly(graph, kind, () => true);
  const initial = graph.initial.filter((state) => fair.has(state));
  const answer = (holds, more) => ({ verdict: holds ? "pass" : "fail", vacuous: initial.length === 0, ...more });
  if (property.onFairPaths) {
    const bad = graph.states.find(
      (state) => fair.has(state) && !valueOf(graph.model, property.condition, { state: state.values }),
    );
    return answer(!bad, { steps: bad?.depth });
  }
  if (property.finite) {
    const bad = graph.moments.find(
      (moment) => moment.process >= 0 && !satisfies(graph.model, property.formula.args[0], moment),
    );
    return answer(!bad, { steps: bad && bad.from.depth + 1, vacuous: graph.initial.length === 0 });
  }
  if (property.kind === "never") return answer(isNeverAccepted(graph, property.automaton));
  if (kind === "ltl") return answer(holdsLinear(graph, property.formula));
  if (kind === "compute") return answer(true, { value: measure(graph, fair, property) });
  return answer(initial[property.initially ?? "every"](labelling(graph, fair, property.formula)));
}

module.exports = { decide, satisfies, unfold };
