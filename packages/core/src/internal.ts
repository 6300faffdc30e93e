// For Hoffman's own packages of the same version. None of this is a promise.
export { TIGHT_SECONDS } from "./budget.ts";
export { DEFAULT_NORMS, normsOf } from "./norms.ts";
export { unknownOptions } from "./unknown-options.ts";
