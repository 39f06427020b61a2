import { analyse } from "../../cfg/analyse/analyse";
import { instanceOf } from "../../cfg/protocol/correspondence";
import { Translation } from "../../cfg/protocol/translation";
import { Outside, type Protocol } from "../../model/protocol";
import type { Instance } from "../../passes/instance";
import { ModelError } from "../../support/errors";
import { paramsFor, parseProgram } from "./compile";
import { OPEN, readProgram } from "./read/read";
import { withinStack, type Unit } from "./syntax";

/** A family for every n. */
export interface EverySize {
  readonly protocol: Protocol;
  /** Of a program, whose models are not made from the protocol: the sizes at which it starts or stops doing something. */
  readonly thresholds?: readonly number[];
  readonly warnings?: readonly string[];
  instance(n: number): Instance;
}

/**
 * A program for every n from `least` up.
 * @throws Outside if it cannot be read with n left open.
 */
export function readForEverySize(name: string, define: object, given: object | undefined, least: number): EverySize {
  const unit = parseProgram(name, define);
  const params = paramsFor(name, unit.root.params[2], given);
  const units = new Map<object, Unit>();
  try {
    return withinStack(unit, () => {
      const program = readProgram(unit, OPEN, params, units);
      const translation = new Translation(name, program, least);
      const { protocol, thresholds } = translation;
      const instance = (n: number): Instance =>
        instanceOf(translation, analyse(readProgram(unit, n, params, units)), n);
      return { protocol, thresholds, warnings: [...program.warnings], instance };
    });
  } catch (error) {
    throw error instanceof ModelError ? Outside.from(error) : error;
  }
}
