export type {
  ArrayInitial,
  ArrayOptions,
  Declarations,
  EnumOptions,
  Initial,
  IntOptions,
  ProcessBuilder,
  Statement,
  SystemBuilder,
} from "./builder-types";
export type * from "./expression-types";
export { withDeadlockFreedom, withInvariant, type ModelNames, type UntypedExpr } from "./extend";
export { all, any, atMostOne, between, constant, count, ifThenElse, max, min, oneOf, sum } from "./operators";
export { system } from "./system";
