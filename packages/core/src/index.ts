export { fromRows, fromTriplets, type SparseMatrix, transpose } from "@hoffman/linalg";
export { type ErrorCode, type ErrorDetails, HoffmanError } from "./errors.ts";
export type * from "./options.ts";
export type * from "./ports.ts";
export type * from "./result.ts";
