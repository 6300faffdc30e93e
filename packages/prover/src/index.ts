export { type Certification, type CertifyOptions, certify } from "./certify.ts";
export { settleExactly } from "./settle.ts";
