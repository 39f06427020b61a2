import { FALSE } from "../../bdd/edge";
import { domainSize } from "../../model/domain";
import { stepsIn } from "../../model/graph";
import { RangeGuess } from "../../passes/ranges/guess";
import type { Invariant, Model } from "../../model/types";
import { narrow } from "../../passes/ranges/narrow";
import { defaultOrder, type Style } from "../../symbolic/default-order";
import { orderFromNames } from "../../symbolic/named-order";
import { SymbolicSystem } from "../../symbolic/system";
import { exitsOf, RangeExits } from "./range-exits";
import { OrderSearch } from "./order-search";
import { Restart, type Run } from "../run";
import type { EngineOptions } from "../types";
import { traitsOf } from "../traits";

/** A range of fewer values than this has too few bits to save. */
const GENEROUS = 32;
/** Walks of a larger model would not meet its values in good time. */
const MOST_STEPS = 2000;
/** With more bits than this, a long run is due to their number and not to their order. */
const MOST_BITS = 800;

export interface Encoded {
  readonly system: SymbolicSystem;
  /** Absent if no step could leave its ranges. */
  readonly exits?: RangeExits;
  readonly style: Style;
  /** Whether it has so few bits that a second encoding costs little. */
  readonly isSmall: boolean;
}

/**
 * Encodes the model for an engine, with its generous ranges cut down to a guess. Each time that an attempt meets the
 * {@link RangeExits}, the guess is put right and there is another attempt.
 */
export function withEncoding<T>(
  run: Run,
  model: Model,
  invariants: readonly Invariant[],
  options: EngineOptions,
  attempt: (encoded: Encoded) => T,
  guess = guessRanges(model, options),
): T {
  if (guess && model.faults !== "reachable") run.aside((bdd) => SymbolicSystem.refuseFaults(bdd, model, invariants));
  const traits = traitsOf(options.engine);
  const saturates = traits.saturates && run.reorders && !options.order;
  // Certificates speak of binary codes.
  const oneHot = maySimplify(options) && !options.certificate && !traits.binary;
  // Sifting looks at one set and not at the steps, so where they interleave it has to win a contest first.
  const first = { oneHot, ...(saturates && model.processes.length > 1 && { settled: true }) };
  let search: OrderSearch | undefined;
  for (; ; run.restart()) {
    const { model: narrowed, escapes } = guess ? narrow(model, guess.domains()) : { model, escapes: [] };
    const style = search?.style ?? first;
    const order = options.order ? orderFromNames(model, options.order, narrowed) : defaultOrder(narrowed, style);
    const system = new SymbolicSystem(run.bdd, narrowed, invariants, order);
    const exits = escapes.length > 0 ? exitsOf(system, escapes, guess!) : undefined;
    const isSmall = order.bits.length <= MOST_BITS;
    if (saturates && isSmall)
      run.bdd.setAlarm(0, () => (search ??= new OrderSearch(run, style, oneHot)).watch(narrowed));
    try {
      return attempt({ system, exits, style, isSmall });
    } catch (thrown) {
      if (!(thrown instanceof Restart)) throw thrown;
    }
  }
}

/**
 * The same model with smaller domains that hold all its reachable states, in each of which the same steps are enabled.
 * Where ranges are generous this costs a saturation, whose style of order is then given too. A limit is thrown.
 */
export function withProvenRanges(run: Run, model: Model, options: EngineOptions): { model: Model; style?: Style } {
  const saturating: EngineOptions = { ...options, engine: "saturation" };
  // An order names the declared bits.
  const guess = options.order || options.reportOrder ? undefined : guessRanges(model, saturating);
  if (!guess) return { model };
  const prove = ({ system, exits, style }: Encoded): { model: Model; style: Style } => {
    if (exits && exits.states !== FALSE) exits.guard(system.transitions.closure(system.initial));
    return { model: system.model, style };
  };
  const proven = withEncoding(run, model, [], saturating, prove, guess);
  run.restart();
  return proven;
}

/** A join depends on the declared ranges, so they are left alone wherever it is itself the answer. */
function maySimplify({ engine, simplify = true, count, explain }: EngineOptions): boolean {
  const { modular, refines } = traitsOf(engine);
  const showsJoin = modular && (!refines || count || explain);
  return simplify && !showsJoin;
}

function guessRanges(model: Model, options: EngineOptions): RangeGuess | undefined {
  if (!maySimplify(options)) return undefined;
  if (stepsIn(model).length > MOST_STEPS) return undefined;
  const wide = [...model.variables.keys()].filter((variable) => {
    const { domain } = model.variables[variable];
    return domain.kind === "int" && domainSize(domain) >= GENEROUS;
  });
  const guess = wide.length > 0 ? new RangeGuess(model, wide) : undefined;
  return guess?.domains().size ? guess : undefined;
}
