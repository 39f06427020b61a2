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
export type {
  ArrayVar,
  Assignable,
  BoolExpr,
  BoolVar,
  Choice,
  Comparable,
  EnumExpr,
  EnumVar,
  Int,
  IntExpr,
  IntVar,
  Many,
  Update,
} from "./expression-types";
export { withDeadlockFreedom, withInvariant, type ModelNames, type UntypedExpr } from "./extend";
export { all, any, atMostOne, between, constant, count, ifThenElse, max, min, oneOf, sum } from "./operators";
export { system } from "./system";
export { withCtl, withFairness, withLeadsTo, withLtl, withReachable } from "./temporal";
export type {
  Bounds,
  Claim,
  Connectives,
  CtlOperators,
  FairnessCondition,
  FairnessOptions,
  LtlOperators,
  PathFormula,
  StepOperators,
} from "./temporal-types";
