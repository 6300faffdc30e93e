import {
  type Block,
  beside,
  build,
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
import { type Cone, coordinates, shiftLength } from "./cone.ts";
import type { Simplex, SimplexProof } from "./format.ts";
import { multiply } from "./product.ts";
import { hypot, largest, Ratio } from "./ratio.ts";
import { Rejection } from "./rejection.ts";

/** One shift suits all the points of the simplex, and so every w. */
export function simplexBound(cone: Cone, proof: SimplexProof<Block>): Ratio {
  const radius = entry(shaped(proof.radius, 1, 1, "proof.upper.radius"), 0, 0);
  const { points, longest, gap } = checkSimplex(cone, proof, radius);
  const { rows, denominator } = multiply(coordinates(cone, cone.N), transposed(points));
  const needs = build(1, cone.N.length, denominator, (_, i) => denominator - least(rows[i]));
  return hypot(longest, shiftLength(cone, proof.shift, needs, gap)).plus(gap);
}

/** Proves that every w in V with A_B w ≤ 1 is shorter than the radius, and within `gap` of the points' convex hull. */
export function checkSimplex(
  cone: Cone,
  simplex: Simplex<Block>,
  radius: Ratio,
): { points: Block; longest: Ratio; gap: Ratio } {
  const { B, frame } = cone;
  const weights = shaped(simplex.weights, 1, B.length, "the weights of the simplex");
  const points = shaped(simplex.points, B.length, frame.rank, "the points of the simplex");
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
  const longest = largest(rowNorms(points)).times(frame.kappa);
  const sumError = error([frame.rank]);
  const gap = sumError.times(longest).plus(error(range(frame.rank)).times(frame.kappa));
  // The errors assume ‖w‖ ≤ radius. The set of w is convex and holds 0, so a strict conclusion justifies that.
  if (!sumError.below(Ratio.ONE) || !longest.plus(gap).below(radius)) {
    throw new Rejection("partition", "the simplex does not show that the rows of B hold with equality on the cone");
  }
  return { points, longest, gap };
}

function least(values: bigint[]): bigint {
  let [result] = values;
  for (const value of values) if (value < result) result = value;
  return result;
}
