import {
  type Block,
  beside,
  entry,
  identity,
  isNonNegative,
  negated,
  norm,
  ones,
  pickColumns,
  pickRows,
  range,
  rowNorms,
  scaleRows,
  shaped,
  subtract,
  transposed,
} from "./block.ts";
import { type Cone, coordinates, corrections } from "./cone.ts";
import type { SimplexProof } from "./format.ts";
import { multiply } from "./product.ts";
import { hypot, largest, Ratio } from "./ratio.ts";
import { Rejection } from "./rejection.ts";

/** Every w in V with A_B w ≤ 1 is near the convex hull of the points, and each point has a shift that suits it. */
export function simplexBound(cone: Cone, proof: SimplexProof<Block>): Ratio {
  const { A, B, K, frame } = cone;
  const { shiftOf } = proof;
  const radius = entry(shaped(proof.radius, 1, 1, "proof.upper.radius"), 0, 0);
  const weights = shaped(proof.weights, 1, B.length, "proof.upper.weights");
  const points = shaped(proof.points, B.length, frame.rank, "proof.upper.points");
  const shifts = shaped(proof.shifts, new Set(shiftOf).size, A.columns, "proof.upper.shifts");
  if (shiftOf.length !== B.length || shiftOf.some((index) => index >= shifts.rows.length)) {
    throw new Rejection("malformed", "proof.upper.shiftOf must give each row of B one of the shifts");
  }
  if (!isNonNegative(weights) || radius.numerator <= 0n) {
    throw new Rejection("upper", "the simplex needs a positive radius and no negative weight");
  }

  // With λⱼ = yⱼ(1 − Cⱼc) ≥ 0, the sum of λⱼ(cⱼ, 1) is (c, 1) + E(c, 1).
  const one = ones(B.length, 1);
  const slacks = scaleRows(beside(negated(coordinates(cone, B)), one), weights);
  const E = subtract(multiply(transposed(beside(points, one)), slacks), identity(frame.rank + 1));
  const error = (rows: number[]): Ratio => {
    const part = pickRows(E, rows);
    const linear = norm(pickColumns(part, range(frame.rank)));
    return linear.times(frame.kappa.times(radius)).plus(norm(pickColumns(part, [frame.rank])));
  };
  const lengths = rowNorms(points).map((length) => length.times(frame.kappa));
  const longest = largest(lengths);
  const sumError = error([frame.rank]);
  const gap = sumError.times(longest).plus(error(range(frame.rank)).times(frame.kappa));
  // The errors assume ‖w‖ ≤ radius. The set of w is convex and holds 0, so a strict conclusion justifies that.
  if (!sumError.below(Ratio.ONE) || !longest.plus(gap).below(radius)) {
    throw new Rejection("partition", "the simplex does not show that the rows of B hold with equality on the cone");
  }

  const needs = subtract(ones(B.length, K.length), multiply(points, transposed(coordinates(cone, K))));
  const shiftNorms = rowNorms(shifts);
  const moves = corrections(cone, shifts, shiftOf, needs, gap);
  return largest(lengths.map((length, j) => hypot(length, shiftNorms[shiftOf[j]].plus(moves[j])))).plus(gap);
}
