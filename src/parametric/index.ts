export { certificateAt, toSmtLib } from "./evidence";
export type { Proof, ProofResult, ReadableClause, ReadableInvariant } from "./types";
