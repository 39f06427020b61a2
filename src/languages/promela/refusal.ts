import { InputError } from "../../support/errors";

export const MAX_INT = 2 ** 31 - 1;

export function refuse(reason: string): never {
  throw new InputError(`cannot write this model as Promela: ${reason}`);
}
