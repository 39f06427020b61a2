export type * from "./builder-types";
export type * from "./expression-types";
export { withDeadlockFreedom, withInvariant, type ModelNames, type UntypedExpr } from "./extend";
export { all, any, atMostOne, between, constant, count, ifThenElse, max, min, oneOf, sum } from "./operators";
export { system } from "./system";
export { withCtl, withFairness, withLeadsTo, withLtl, withReachable } from "./temporal";
export type * from "./temporal-types";
