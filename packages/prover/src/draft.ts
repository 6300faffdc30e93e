import type { Block, Certificate, Proof, Ratio, UpperProof, WrittenBlock } from "@hoffman/certificate/internal";
import { written } from "./convert.ts";

/** A proof and the bounds that the checker's own formulas give it. */
export interface Draft {
  readonly proof: Proof<Block>;
  readonly upper: Ratio;
  readonly lower: Ratio | null;
}

export function writeProof({ basis, frame, interior, upper, lower }: Proof<Block>): Certificate["proof"] {
  const fields = Object.entries(upper).map(([key, value]) => [key, value.denominator ? written(value) : value]);
  return {
    basis,
    frame: written(frame),
    interior: written(interior),
    upper: Object.fromEntries(fields) as UpperProof<WrittenBlock>,
    lower: lower && { u: written(lower.u), y: written(lower.y) },
  };
}
