import { dot, norm, PseudoInverse, roundDown, roundUp, seededVector } from "@hoffman/linalg";
import { MOST_STEPS } from "../budget.ts";
import { isVector, Rejection, type Run } from "../run.ts";
import { AGREEMENT, NEGLIGIBLE } from "../tolerances.ts";
import type { Centre } from "./centre.ts";
import type { Split } from "./partition/search.ts";

export interface Spectrum {
  /** The smallest positive singular value of Ȳ A_B, and its right vector. */
  readonly sigma: number;
  readonly vector: Float64Array;
  /** A lower bound on it. */
  readonly least: number;
  /** (Ȳ A_B)⁺. */
  readonly inverse: PseudoInverse;
}

/** An upper bound on ‖Ȳ A_B w‖ over W: the longest ȳ − eⱼ, with the imbalance. It is at most about √2. */
export function weightedRadius({ shares, imbalance }: Centre): number {
  const least = shares.reduce((low, share) => Math.min(low, share));
  return roundUp(Math.sqrt(1 - 2 * least + dot(shares, shares)) + imbalance, shares.length + 8);
}

/** σ⁺min(Ȳ A_B) in (3). The bound 2/σ has room for some error in σ, and the check shows that there is no more. */
export function smallestSingularValue({ B, subspace, balancer }: Split, centre: Centre, run: Run): Promise<Spectrum> {
  const { rank, basisColumns } = subspace;
  const positions = new Int32Array(B[B.length - 1] + 1);
  for (let i = 0; i < B.length; i++) positions[B[i]] = i;
  const basisRows = subspace.basisRows.map((row) => positions[row]);
  const room = 2 / weightedRadius(centre);
  return run.step("boundB", "svd", async (solver) => {
    const inverse = new PseudoInverse(balancer.rowsOfB, centre.weights, balancer.basis, subspace.nullSpace);
    const weighted = inverse.matrix;
    const { value, x, status, message } = await solver.solve(
      { matrix: weighted, rank, basisRows, basisColumns },
      run.limits(),
    );
    if (value === undefined) throw new Rejection(`it returned no singular value (${status}: ${message})`);
    const agrees = (sigma: number): boolean => Math.abs(value / sigma - 1) <= AGREEMENT;
    const ratio = 0.9 * room ** 2;
    let check = isVector(x, weighted.columns) && norm(x) > 0 ? inverse.bracketSingular(x, ratio) : undefined;
    if (!check || !agrees(check.value)) {
      const own = inverse.smallestSingular(seededVector(weighted.columns, 2), NEGLIGIBLE, 10 * MOST_STEPS);
      check = inverse.bracketSingular(own.vector, ratio);
    }
    const sigma = Math.min(value, check.value);
    if (!(check.value <= roundDown(room * check.least, 8))) {
      const rows = [...B];
      throw new Rejection(
        `the smallest singular value of ${run.nameRows(rows)} is lost in rounding errors`,
        rows,
        "rank",
      );
    }
    if (!agrees(check.value)) {
      throw new Rejection(`it gave ${value} as the smallest singular value, but the check finds ${check.value}`);
    }
    return { sigma, vector: check.vector, least: check.least, inverse };
  });
}
