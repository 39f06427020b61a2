import type { Instance } from "../../../passes/instance";
import type { Protocol } from "../../../model/protocol";
import { analyse } from "../../../cfg/analyse/analyse";
import { paramsFor, parseProgram } from "../compile";
import { readProgram } from "../read/read";
import { instanceOf } from "./correspondence";
import { Translation } from "./protocol";
import { readSource } from "./read";

/**
 * A program for every n, and how its models for single sizes correspond.
 * @throws Outside if it cannot be read with n left open.
 */
export function readForEverySize(
  name: string,
  define: object,
  given: object | undefined,
): { protocol: Protocol; instance(n: number): Instance } {
  const unit = parseProgram(name, define);
  const params = paramsFor(name, unit.root.params[2], given);
  const translation = new Translation(name, readSource(unit, params));
  return {
    protocol: translation.protocol,
    instance: (n) => instanceOf(translation, analyse(readProgram(unit, n, params)), n),
  };
}
