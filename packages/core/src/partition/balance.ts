import {
  accurateMultiplyTransposed,
  columnMaxima,
  filled,
  indicesWhere,
  maxAbs,
  reciprocalPowerOfTwo,
  Saddle,
  type SparseMatrix,
  scale,
  selectColumns,
  sum,
  times,
} from "@hoffman/linalg";

/** A step this small, relative to each weight, leaves only rounding error. */
const SETTLED = 1e-7;
/** Weights that sink this far below the others are on their way to zero. */
const VANISHED = 1e-13;

export type Balancing =
  | { readonly weights: Float64Array }
  /** The rows, counted within B, that would not settle. */
  | { readonly weights?: undefined; readonly unsettled: Int32Array };

/** Polishes and checks positive weights y with A_Bᵀy = 0. */
export class Balancer {
  /** Columns that span the range of A_B, each scaled to a largest entry of about 1. */
  readonly columns: SparseMatrix;
  private readonly saddle: Saddle;

  constructor(rowsOfB: SparseMatrix, basisColumns: Int32Array) {
    const independent = selectColumns(rowsOfB, basisColumns);
    this.columns = scale(independent, undefined, columnMaxima(independent).map(reciprocalPowerOfTwo));
    this.saddle = new Saddle(this.columns);
  }

  /** Nearby weights that balance the rows. */
  balance(start: Float64Array, mostSteps: number): Balancing {
    return this.newton(start, mostSteps, (y) => filled(y.length, 0));
  }

  /** The solution of (9), with mean 1. It also minimises Σ (yᵢ − log yᵢ) over balanced weights. */
  centre(start: Float64Array, mostSteps: number): Balancing {
    return this.newton(times(start.length / sum(start), start), mostSteps, (y) => y.map((weight) => 1 / weight - 1));
  }

  /**
   * Each step solves for the exact imbalance. One that changes every weight by a small share of itself therefore shows
   * that exactly balanced positive weights exist.
   */
  private newton(start: Float64Array, mostSteps: number, descent: (y: Float64Array) => Float64Array): Balancing {
    const zeros = new Float64Array(this.columns.columns);
    const y = start.slice();
    let shares: Float64Array = filled(y.length, 1);
    for (let step = 0; step < mostSteps; step++) {
      const imbalance = accurateMultiplyTransposed(this.columns, y);
      const pull = descent(y);
      if (maxAbs(imbalance) === 0 && maxAbs(pull) === 0) return { weights: y };
      const solution = this.saddle
        .factor(
          zeros,
          y.map((weight) => weight ** -2),
        )
        .attempt(imbalance, pull, 1e-9);
      if (!(solution.error <= 1e-9)) break;
      shares = solution.y.map((decrease, i) => decrease / y[i]);
      const length = Math.min(1, 0.9 / shares.reduce((most, share) => Math.max(most, share), 0));
      for (let i = 0; i < y.length; i++) y[i] -= length * solution.y[i];
      if (maxAbs(shares) < SETTLED) return { weights: y };
      if (y.some((weight, i) => weight < VANISHED * start[i])) break;
    }
    const worst = maxAbs(shares);
    return { unsettled: indicesWhere(y.length, (i) => !(Math.abs(shares[i]) < 0.5 * worst)) };
  }
}
