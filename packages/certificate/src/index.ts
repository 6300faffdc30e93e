export type { Certificate } from "./format.ts";
export { MAX_CERTIFICATE_BYTES } from "./limits.ts";
export { type Verdict, verify } from "./verify.ts";
