export { crosscheck } from "./crosscheck.ts";
export type { Comparison, Disagreement, Failure, Outcome, SharedStep } from "./types.ts";
