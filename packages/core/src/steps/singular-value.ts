import {
  EPSILON,
  multiplyMagnitudes,
  norm,
  PseudoInverse,
  plusMultiple,
  type SparseMatrix,
  scale,
  seededVector,
  times,
} from "@hoffman/linalg";
import type { Split } from "../partition/search.ts";
import { isVector, Rejection, type Run } from "../run.ts";

export interface Spectrum {
  /** The smallest positive singular value of Ȳ A_B, and its right vector. */
  readonly sigma: number;
  readonly vector: Float64Array;
  /** (Ȳ A_B)⁺. */
  readonly inverse: PseudoInverse;
}

const AGREEMENT = 1e-5;
/**
 * The bound 2/σ holds while σ is at most √2 times too large. In this many Lanczos steps, a singular value that much
 * smaller outgrows the others by a factor of over 1e14.
 */
const CHECKING_STEPS = 20;
const RANDOM_SHARE = 1e-3;

/** σ⁺min(Ȳ A_B) in (3). Core looks for a smaller one, starting near the solver's vector. */
export function smallestSingularValue(
  matrix: SparseMatrix,
  { B, subspace, balancer }: Split,
  yBar: Float64Array,
  run: Run,
): Promise<Spectrum> {
  const { rank, basisColumns } = subspace;
  const weighted = scale(balancer.rowsOfB, yBar);
  const positions = new Map(Array.from(B, (row, i) => [row, i]));
  const basisRows = subspace.basisRows.map((row) => positions.get(row) as number);
  return run.step("boundB", "svd", async (solver) => {
    const inverse = new PseudoInverse(weighted, basisColumns, subspace.nullSpace);
    const { value, x, status, message } = await solver.solve(
      { matrix: weighted, rank, basisRows, basisColumns },
      run.limits(),
    );
    if (value === undefined) throw new Rejection(`it returned no singular value (${status}: ${message})`);
    const random = seededVector(matrix.columns, 2);
    const agrees = (sigma: number): boolean => Math.abs(value / sigma - 1) <= AGREEMENT;
    const hint = isVector(x, matrix.columns) && norm(x) > 0 ? times(1 / norm(x), x) : undefined;
    let check =
      hint && inverse.smallestSingular(plusMultiple(hint, RANDOM_SHARE / norm(random), random), 1e-14, CHECKING_STEPS);
    if (!check || !agrees(check.value)) check = inverse.smallestSingular(random, 1e-7, 1000);
    if (!agrees(check.value)) {
      throw new Rejection(`it gave ${value} as the smallest singular value, but the check finds ${check.value}`);
    }
    // One more inverse iteration gets the vector's small entries right, which the large columns would magnify.
    const vector = times(check.value, inverse.applyGram(times(check.value, check.vector)));
    const terms = multiplyMagnitudes(weighted, vector);
    if (!(EPSILON * norm(terms) <= AGREEMENT * check.value)) {
      const rows = [...B.filter((_, i) => EPSILON * terms[i] * Math.sqrt(B.length) > AGREEMENT * check.value)];
      throw new Rejection(
        `the smallest singular value is lost in the rounding errors of ${run.nameRows(rows)}`,
        rows,
        "rank",
      );
    }
    return { sigma: Math.min(value, check.value), vector: check.vector, inverse };
  });
}
