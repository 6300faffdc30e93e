import { type Block, entry, isNonNegative, norm, range, shaped, transposed } from "./block.ts";
import { multiply } from "./product.ts";
import { largest, Ratio } from "./ratio.ts";
import { Rejection } from "./rejection.ts";
import { combine, type Sparse } from "./system.ts";

/** H₀(A) ≥ yᵀAu / (‖Aᵀy‖ · ‖(Au)⁺‖∞) for every y ≥ 0, and H₀(A) ≥ 0. */
export function lowerBound(A: Sparse, witness: { u: Block; y: Block }): Ratio {
  const u = shaped(witness.u, 1, A.columns, "proof.lower.u");
  const y = shaped(witness.y, 1, A.rows.length, "proof.lower.y");
  if (!isNonNegative(y)) throw new Rejection("lower", "the witness y has a negative entry");
  const Au = multiply(A, transposed(u));
  const gain = entry(multiply(y, Au), 0, 0);
  // A positive gain makes both factors of the divisor positive.
  if (gain.numerator <= 0n) return Ratio.ZERO;
  const violation = largest(range(A.rows.length).map((i) => entry(Au, i, 0)));
  return gain.over(norm(combine(y, A)).times(violation));
}
