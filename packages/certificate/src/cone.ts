import { type Block, entry, norm, pickRows, rowNorms, shaped, subtract, transposed } from "./block.ts";
import type { Partition } from "./format.ts";
import { distancesFromL, type Frame } from "./frame.ts";
import { multiply } from "./product.ts";
import { largest, type Ratio } from "./ratio.ts";
import { Rejection } from "./rejection.ts";
import { type Sparse, subsystem } from "./system.ts";

/** What every proof of an upper bound starts from. */
export interface Cone {
  readonly A: Sparse;
  readonly B: number[];
  readonly N: number[];
  readonly frame: Frame;
  /** For each row of N, the length of a step along the interior direction that raises it by 1. */
  readonly steps: Ratio[];
  /** The length of a step that raises every row of N by its own norm. */
  readonly stretch: Ratio;
}

/** Proves that the projection of the interior direction onto L is positive on every row of N. */
export function checkCone(A: Sparse, { B, N }: Partition, frame: Frame, direction: Block): Cone {
  const interior = shaped(direction, 1, A.columns, "proof.interior");
  const [distance] = distancesFromL(frame, interior);
  const products = multiply(subsystem(A, N), transposed(interior));
  const norms = rowNorms(subsystem(A, N));
  const slopes = norms.map((length, k) => entry(products, k, 0).minus(length.times(distance)));
  const flat = N.find((_, k) => slopes[k].numerator <= 0n);
  if (flat !== undefined) {
    throw new Rejection("partition", `the interior direction does not show that row ${flat + 1} is in N`, [flat]);
  }
  const length = norm(interior);
  const steps = slopes.map((slope) => length.over(slope));
  return { A, B, N, frame, steps, stretch: largest(steps.map((step, k) => step.times(norms[k]))) };
}

/**
 * For each shift x: some x′ in L lies within the returned distance of x, and has aᵢᵀx′ ≥ needsᵢ + margin · ‖aᵢ‖ on
 * the rows of N that are not excluded for it. It is x, projected onto L and moved along the interior direction.
 */
export function corrections(
  cone: Cone,
  shifts: Block,
  needs: Block,
  margin: Ratio,
  excluded: number[][] = [],
): Ratio[] {
  const reached = transposed(multiply(subsystem(cone.A, cone.N), transposed(shifts)));
  const missing = subtract(pickRows(needs, Array(shifts.rows.length).fill(0)), reached);
  return distancesFromL(cone.frame, shifts).map((distance, t) => {
    const skipped = new Set(excluded[t]);
    const steps = missing.rows[t].flatMap((value, k) =>
      value > 0n && !skipped.has(cone.N[k]) ? [entry(missing, t, k).times(cone.steps[k])] : [],
    );
    return distance.plus(margin).times(cone.stretch).plus(distance).plus(largest(steps));
  });
}

/** An upper bound on the norm of that x′, for a single shift. */
export function shiftLength(cone: Cone, shift: Block, needs: Block, margin: Ratio): Ratio {
  const x = shaped(shift, 1, cone.A.columns, "proof.upper.shift");
  return norm(x).plus(corrections(cone, x, needs, margin)[0]);
}

/** These rows of C = AQᵀ, so that aᵢᵀw = Cᵢc. */
export function coordinates(cone: Cone, rows: number[]): Block {
  return multiply(subsystem(cone.A, rows), cone.frame.axes);
}
