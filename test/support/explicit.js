// The oracle for every engine: answers by listing states one at a time. It shares no code with src/.

const FAULT = Symbol("fault");

const span = (min, max) => Array.from({ length: max - min + 1 }, (_, i) => min + i);

function valuesOf(domain) {
  if (domain.kind === "bool") return [false, true];
  return domain.kind === "int" ? span(domain.min, domain.max) : domain.values;
}

const STRICT = {
  not: ([a]) => !a,
  count: (operands) => operands.filter(Boolean).length,
  eq: ([a, b]) => a === b,
  lt: ([a, b]) => a < b,
  le: ([a, b]) => a <= b,
  add: ([a, b]) => a + b,
  sub: ([a, b]) => a - b,
  mul: ([a, b]) => a * b + 0,
  div: ([a, b]) => (b === 0 ? FAULT : Math.trunc(a / b) + 0),
  mod: ([a, b]) => (b === 0 ? FAULT : (a % b) + 0),
  min: ([a, b]) => Math.min(a, b),
  max: ([a, b]) => Math.max(a, b),
  set: (operands) => operands.flat(),
  in: ([a, b]) => asList(b).includes(a),
};

const asList = (value) => (Array.isArray(value) ? value : [value]);

/** A value, a list of values for a set, or FAULT. */
function valueOf(model, id, env) {
  const node = model.expressions[id];
  switch (node.op) {
    case "const":
      return node.value;
    case "var":
      return env.state[node.variable];
    case "next":
      return env.next[node.variable];
    case "input":
      return env.inputs[node.input];
    case "range":
      return span(node.min, node.max);
    case "fault":
      return FAULT;
    case "and":
    case "or": {
      let result = node.op === "and";
      for (const arg of node.args) {
        const operand = valueOf(model, arg, env);
        if (operand === (node.op === "or")) return operand;
        if (operand === FAULT) result = FAULT;
      }
      return result;
    }
    case "case":
      for (let at = 0; at + 1 < node.args.length; at += 2) {
        const holds = valueOf(model, node.args[at], env);
        if (holds === FAULT) return FAULT;
        if (holds) return valueOf(model, node.args[at + 1], env);
      }
      return valueOf(model, node.args.at(-1), env);
    default: {
      const operands = node.args.map((arg) => valueOf(model, arg, env));
      return operands.includes(FAULT) ? FAULT : STRICT[node.op](operands);
    }
  }
}

function defined(model, id, env) {
  const value = valueOf(model, id, env);
  if (value === FAULT) throw new Error("The oracle met a fault; ask hasFault first.");
  return value;
}

/** The variables that the expressions read through `var` nodes, or through `next` nodes. */
function reads(model, ids, op) {
  const reached = new Set(ids);
  for (const id of reached) for (const arg of model.expressions[id].args ?? []) reached.add(arg);
  const nodes = [...reached].map((id) => model.expressions[id]);
  return [...new Set(nodes.filter((node) => node.op === op).map((node) => node.variable))];
}

/** Copies of `base` with the positions filled from their lists in every way. */
function variations(base, positions, lists) {
  let results = [base.slice()];
  positions.forEach((position, at) => {
    if (lists[at].length === 1) for (const result of results) result[position] = lists[at][0];
    else results = results.flatMap((result) => lists[at].map((value) => result.with(position, value)));
  });
  return results;
}

/** Every way to give the variables at `positions` values of their domains. The others hold their first value. */
function valuations(declared, positions = [...declared.keys()], base = declared.map((v) => valuesOf(v.domain)[0])) {
  const lists = positions.map((position) => valuesOf(declared[position].domain));
  return variations(base, positions, lists);
}

/** Prepares to list the ways to carry out assignments, whose values may depend on the result through `op` nodes. */
function solver(model, assignments, conditions, op) {
  const positions = assignments.map(({ variable }) => variable);
  const domains = positions.map((variable) => valuesOf(model.variables[variable].domain));
  const tested = assignments.filter(({ value }) => value !== undefined && reads(model, [value], op).length > 0);
  const direct = assignments.map((assignment) => assignment.value !== undefined && !tested.includes(assignment));
  return (base, env) => {
    const lists = assignments.map(({ value }, at) => {
      if (!direct[at]) return domains[at];
      const list = asList(defined(model, value, env));
      if (!list.every((member) => domains[at].includes(member)))
        throw new Error("The oracle met a value out of range.");
      return list.length === 1 ? list : [...new Set(list)];
    });
    return variations(base, positions, lists).filter((result) => {
      const full = op === "var" ? { state: result } : { state: env.state, inputs: env.inputs, next: result };
      const isAssigned = ({ variable, value }) => asList(defined(model, value, full)).includes(result[variable]);
      return tested.every(isAssigned) && conditions.every((condition) => defined(model, condition, full));
    });
  };
}

function initialStates(model) {
  const inits = model.variables.map(({ init }, variable) => ({ variable, value: init }));
  return solver(model, inits, model.initial, "var")(new Array(inits.length).fill(false), {});
}

/** For each process, a function from a state to the states that the process can reach in one step. */
function movesOf(model) {
  const allInputs = valuations(model.inputs);
  return model.processes.map(({ steps }) => {
    const solvers = steps.map((step) => solver(model, step.assignments, step.constraints ?? [], "next"));
    return (state) => {
      const results = [];
      steps.forEach(({ guard }, at) => {
        if (!defined(model, guard, { state })) return;
        for (const inputs of allInputs) for (const next of solvers[at](state, { state, inputs })) results.push(next);
      });
      return results;
    };
  });
}

const keyOf = (valuation) => JSON.stringify(valuation);

/** Whether a condition on the current state holds. */
const holds = (model, id, state) => defined(model, id, { state });

/** The reachable states, nearest first, their depths, and the steps of each invariant's shortest counterexample. */
function explore(model) {
  const moves = movesOf(model);
  const [reachable, depths, seen] = [[], [], new Set()];
  const visit = (state, depth) => {
    if (seen.size === seen.add(keyOf(state)).size) return;
    reachable.push(state);
    depths.push(depth);
  };
  for (const state of initialStates(model)) visit(state, 0);
  for (let at = 0; at < reachable.length; at++) {
    for (const move of moves) for (const next of move(reachable[at])) visit(next, depths[at] + 1);
  }
  const shortest = model.invariants.map(
    ({ condition }) => depths[reachable.findIndex((s) => !holds(model, condition, s))],
  );
  return { states: reachable.length, reachable, depths, shortest };
}

const ownedBy = (model, process) => [...model.variables.keys()].filter((v) => model.variables[v].owner === process);

/**
 * Each process's reachable set when the others are replaced by their guarantees, and then the join of those sets.
 * A component's state is a whole valuation in which the locals of other processes are null.
 */
function threadModularJoin(model, isStatic) {
  const globals = ownedBy(model, undefined);
  const locals = model.processes.map((_, process) => ownedBy(model, process));
  const moves = movesOf(model);
  const blank = model.variables.map(() => null);
  const copy = (positions, from, onto) => onto.map((value, at) => (positions.includes(at) ? from[at] : value));
  const sharedKey = (state) => keyOf(globals.map((variable) => state[variable]));

  // For each process: the globals before a step, and the globals it can leave behind.
  const guarantees = moves.map(() => new Map());
  const promise = (process, state, next) => {
    const before = sharedKey(state);
    if (!guarantees[process].has(before)) guarantees[process].set(before, new Map());
    const targets = guarantees[process].get(before);
    return targets.size !== targets.set(sharedKey(next), next).size;
  };
  for (const [process, move] of isStatic ? moves.entries() : []) {
    for (const state of valuations(model.variables, [...globals, ...locals[process]], blank)) {
      for (const next of move(state)) promise(process, state, next);
    }
  }

  const components = moves.map(() => new Map());
  const add = (process, state) => components[process].set(keyOf(state), state);
  for (const state of initialStates(model)) {
    locals.forEach((own, process) => add(process, copy([...globals, ...own], state, blank)));
  }
  for (let grew = true; grew;) {
    grew = false;
    for (const [process, component] of components.entries()) {
      const others = guarantees.filter((_, other) => other !== process);
      for (const state of component.values()) {
        for (const next of moves[process](state)) {
          add(process, next);
          if (promise(process, state, next)) grew = true;
        }
        for (const guarantee of others) {
          for (const next of guarantee.get(sharedKey(state))?.values() ?? []) add(process, copy(globals, next, state));
        }
      }
    }
  }

  let join = [...components[0].values()];
  for (let process = 1; process < components.length; process++) {
    const matching = new Map([...components[process].values()].map((state) => [sharedKey(state), []]));
    for (const state of components[process].values()) matching.get(sharedKey(state)).push(state);
    join = join.flatMap((state) => (matching.get(sharedKey(state)) ?? []).map((s) => copy(locals[process], s, state)));
  }
  return join;
}

/** The states of TMMC's join (Algorithm 1), where a guarantee covers a process's steps from all states. */
const staticJoin = (model) => threadModularJoin(model, true);

/** The states of the strongest split invariant, where a guarantee covers only steps from the process's own set. */
const splitJoin = (model) => threadModularJoin(model, false);

/** Whether any state of the domains, reachable or not, meets a fault or gives a variable a value out of its domain. */
function hasFault(model) {
  const statesFor = (ids) => valuations(model.variables, reads(model, ids, "var"));
  const isBad = ({ variable, value }, env) => {
    const result = valueOf(model, value, env);
    if (result === FAULT || variable === undefined) return result === FAULT;
    return !asList(result).every((member) => valuesOf(model.variables[variable].domain).includes(member));
  };
  const ofStates = [
    ...model.variables.flatMap(({ init }, variable) => (init === undefined ? [] : [{ variable, value: init }])),
    ...[...model.initial, ...model.invariants.map(({ condition }) => condition)].map((value) => ({ value })),
    ...model.processes.flatMap(({ steps }) => steps.map(({ guard }) => ({ value: guard }))),
  ];
  if (ofStates.some((use) => statesFor([use.value]).some((state) => isBad(use, { state })))) return true;

  const allInputs = valuations(model.inputs);
  const isBadInStep = ({ guard, assignments }, use) => {
    const nexts = reads(model, [use.value], "next");
    const changing = nexts.filter((variable) => assignments.some((assignment) => assignment.variable === variable));
    const current = [...new Set([...reads(model, [guard, use.value], "var"), ...nexts])];
    return valuations(model.variables, current)
      .filter((state) => holds(model, guard, state))
      .some((state) =>
        valuations(model.variables, changing, state).some((next) =>
          allInputs.some((inputs) => isBad(use, { state, next, inputs })),
        ),
      );
  };
  return model.processes
    .flatMap(({ steps }) => steps)
    .some((step) =>
      [...step.assignments, ...(step.constraints ?? []).map((value) => ({ value }))].some(
        (use) => use.value !== undefined && isBadInStep(step, use),
      ),
    );
}

function misfits(model, variable, value, state) {
  const result = valueOf(model, value, { state });
  return result === FAULT || !asList(result).every((one) => valuesOf(model.variables[variable].domain).includes(one));
}

/** Whether a step or an invariant faults in this state. The model must have no inputs, constraints or `next`. */
function faultsIn(model, state) {
  const inStep = ({ guard, assignments }) => {
    const enabled = valueOf(model, guard, { state });
    return enabled === FAULT || (enabled && assignments.some((a) => misfits(model, a.variable, a.value, state)));
  };
  return (
    model.processes.some(({ steps }) => steps.some(inStep)) ||
    model.invariants.some(({ condition }) => valueOf(model, condition, { state }) === FAULT)
  );
}

/** The fewest steps to a state that faults; -1 if an initial state comes from a fault. */
function stepsToFault(model) {
  const isFixed = model.initial.length === 0 && model.variables.every((v) => model.expressions[v.init]?.op === "const");
  for (const state of valuations(model.variables, isFixed ? [] : undefined)) {
    const demands = [
      ...model.variables.map(({ init }, at) => {
        if (init === undefined) return true;
        return misfits(model, at, init, state) ? FAULT : asList(valueOf(model, init, { state })).includes(state[at]);
      }),
      ...model.initial.map((id) => valueOf(model, id, { state })),
    ];
    if (demands.includes(FAULT) && (isFixed || !demands.includes(false))) return -1;
  }
  const moves = movesOf(model);
  const seen = new Set();
  const isNew = (state) => seen.size < seen.add(keyOf(state)).size;
  for (let layer = initialStates(model).filter(isNew), depth = 0; layer.length > 0; depth++) {
    if (layer.some((state) => faultsIn(model, state))) return depth;
    layer = layer.flatMap((state) => moves.flatMap((move) => move(state))).filter(isNew);
  }
  return undefined;
}

/** Every state of the product of the domains. */
const allStates = (model) => valuations(model.variables);

module.exports = {
  FAULT,
  allStates,
  explore,
  faultsIn,
  hasFault,
  holds,
  initialStates,
  splitJoin,
  staticJoin,
  stepsToFault,
  valueOf,
  valuesOf,
};
