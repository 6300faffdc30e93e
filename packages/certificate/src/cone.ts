import { type Block, entry, norm, pickRows, rowNorms, shaped, subtract, transposed } from "./block.ts";
import type { Proof } from "./format.ts";
import { distancesFromL, type Frame } from "./frame.ts";
import { multiply } from "./product.ts";
import { largest, Ratio } from "./ratio.ts";
import { Rejection } from "./rejection.ts";
import { combine, type Sparse, subsystem } from "./system.ts";

/** What every proof of an upper bound starts from. */
export interface Cone {
  readonly A: Sparse;
  readonly B: number[];
  /** The rows of N that no others imply: a point of L that satisfies these is in P. */
  readonly K: number[];
  readonly frame: Frame;
  /** For each row of K, the length of a step along the interior direction that raises it by 1. */
  readonly steps: Ratio[];
  /** The length of a step that raises every row of K by its own norm. */
  readonly stretch: Ratio;
}

export function checkCone(
  A: Sparse,
  { B, N }: { B: number[]; N: number[] },
  frame: Frame,
  proof: Pick<Proof<Block>, "interior" | "implied">,
): Cone {
  const interior = shaped(proof.interior, 1, A.columns, "proof.interior");
  const [distance] = distancesFromL(frame, interior);
  const products = multiply(A, transposed(interior));
  const norms = rowNorms(A);
  const slope = (i: number): Ratio => entry(products, i, 0).minus(norms[i].times(distance));
  const flat = N.find((i) => slope(i).numerator <= 0n);
  if (flat !== undefined) {
    throw new Rejection("partition", `the interior direction does not show that row ${flat + 1} is in N`, [flat]);
  }
  const K = checkImplied(A, N, proof.implied);
  const length = norm(interior);
  const steps = K.map((i) => length.over(slope(i)));
  return { A, B, K, frame, steps, stretch: largest(steps.map((step, k) => step.times(norms[K[k]]))) };
}

/** Drops, one at a time, rows of N that are exact combinations of rows of B and, with no negative weight, rows left. */
function checkImplied(A: Sparse, N: number[], { rows, multipliers }: Proof<Block>["implied"]): number[] {
  const weights = shaped(multipliers, rows.length, A.rows.length, "proof.implied.multipliers");
  const sums = combine(weights, A);
  const kept = new Set(N);
  rows.forEach((row, t) => {
    const weight = weights.rows[t];
    const implied =
      kept.delete(row) &&
      N.every((i) => (kept.has(i) ? weight[i] >= 0n : i === row ? weight[i] < 0n : weight[i] === 0n)) &&
      sums.rows[t].every((value) => value === 0n);
    if (!implied) throw new Rejection("upper", `the multipliers do not show that row ${row + 1} is implied`, [row]);
  });
  return [...kept];
}

/**
 * For each row t of `needs`, with x = shifts[shiftOf[t]]: some x′ in L lies within the returned distance of x and has
 * aᵢᵀx′ ≥ needs[t][i] + margin · ‖aᵢ‖ on K. It is x, projected onto L and moved along the interior direction.
 */
export function corrections(cone: Cone, shifts: Block, shiftOf: number[], needs: Block, margin: Ratio): Ratio[] {
  const distances = distancesFromL(cone.frame, shifts);
  const reached = transposed(multiply(subsystem(cone.A, cone.K), transposed(shifts)));
  const missing = subtract(needs, pickRows(reached, shiftOf));
  return missing.rows.map((row, t) => {
    const step = largest(row.flatMap((value, k) => (value > 0n ? [entry(missing, t, k).times(cone.steps[k])] : [])));
    const distance = distances[shiftOf[t]];
    return distance.plus(margin).times(cone.stretch).plus(distance).plus(step);
  });
}

/** An upper bound on the norm of some x′ in L with A_K x′ ≥ needs. */
export function shiftLength(cone: Cone, shift: Block, needs: Block): Ratio {
  const x = shaped(shift, 1, cone.A.columns, "proof.upper.shift");
  return norm(x).plus(corrections(cone, x, [0], needs, Ratio.ZERO)[0]);
}

/** These rows of C = AQᵀ, so that aᵢᵀw = Cᵢc. */
export function coordinates(cone: Pick<Cone, "A" | "frame">, rows: number[]): Block {
  return multiply(subsystem(cone.A, rows), cone.frame.axes);
}
