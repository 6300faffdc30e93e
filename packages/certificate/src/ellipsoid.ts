import {
  absoluteSum,
  add,
  type Block,
  beside,
  entry,
  isNonNegative,
  negated,
  ones,
  pickColumns,
  pickRows,
  range,
  rowNorms,
  scaleRows,
  shaped,
  subtract,
  sum,
  transposed,
  zeros,
} from "./block.ts";
import { type Cone, coordinates, shiftLength } from "./cone.ts";
import type { EllipsoidProof } from "./format.ts";
import { multiply } from "./product.ts";
import { hypot, Ratio } from "./ratio.ts";
import { Rejection } from "./rejection.ts";

/** For each row of C (those of B, then those of K), a bound on −aᵢᵀw where A_B w ≤ 1 and ‖w‖ ≤ radius. */
export function depthBounds(cone: Cone, C: Block, duals: Block, radius: Ratio): Ratio[] {
  const residuals = rowNorms(add(C, multiply(duals, pickRows(C, range(cone.B.length)))));
  const reach = cone.frame.kappa.times(radius);
  return duals.rows.map((dual, i) => new Ratio(sum(dual), duals.denominator).plus(residuals[i].times(reach)));
}

/** The ranges −depthⱼ ≤ aⱼᵀw ≤ 1 on B add up to an ellipsoid, which lies inside a ball. */
export function ellipsoidBound(cone: Cone, proof: EllipsoidProof<Block>): Ratio {
  const { B, K, frame } = cone;
  const rows = [...B, ...K];
  const h = shaped(proof.radius, 1, 1, "proof.upper.radius");
  const duals = shaped(proof.duals, rows.length, B.length, "proof.upper.duals");
  const depths = shaped(proof.depths, 1, rows.length, "proof.upper.depths");
  const weights = shaped(proof.weights, 1, B.length, "proof.upper.weights");
  const F = shaped(proof.congruence, frame.rank + 1, frame.rank + 1, "proof.upper.congruence");
  const radius = entry(h, 0, 0);
  if (!isNonNegative(duals) || !isNonNegative(weights) || radius.numerator <= 0n) {
    throw new Rejection("upper", "the ellipsoid needs a positive radius and no negative dual or weight");
  }

  const C = coordinates(cone, rows);
  const shallow = depthBounds(cone, C, duals, radius).findIndex((bound, i) => entry(depths, 0, i).below(bound));
  if (shallow >= 0) {
    throw new Rejection("upper", `the dual of row ${rows[shallow] + 1} does not prove its depth`, [rows[shallow]]);
  }

  // As quadratic forms in (c, 1): `ranges` is Σ dⱼ(1 − Cⱼc)(Cⱼc + depthⱼ) ≥ 0, and `ball` is h² − ‖w‖².
  const inB = range(B.length);
  const CB = pickRows(C, inB);
  const upperSlacks = scaleRows(beside(negated(CB), ones(B.length, 1)), weights);
  const ranges = multiply(transposed(upperSlacks), beside(CB, transposed(pickColumns(depths, inB))));
  const ball = beside(
    transposed(beside(negated(frame.gram), zeros(frame.rank, 1))),
    transposed(beside(zeros(1, frame.rank), multiply(h, h))),
  );
  // The depths assume ‖w‖ ≤ h. The set of w is convex and holds 0, so the strict conclusion justifies that.
  if (!isPositiveForm(subtract(ball, ranges), F)) {
    throw new Rejection("upper", "the congruence does not show that the ellipsoid lies within its radius");
  }

  const depthsOfK = pickColumns(depths, range(rows.length).slice(B.length));
  return hypot(radius, shiftLength(cone, proof.shift, add(ones(1, K.length), depthsOfK)));
}

/** vᵀXv > 0 for all v ≠ 0 when F(X + Xᵀ)Fᵀ has a positive, strictly dominant diagonal. */
function isPositiveForm(X: Block, F: Block): boolean {
  const Y = multiply(F, transposed(multiply(F, add(X, transposed(X)))));
  return Y.rows.every((row, i) => 2n * row[i] > absoluteSum(row));
}
