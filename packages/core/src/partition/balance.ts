import {
  accurateMultiply,
  accurateMultiplyTransposed,
  entrywiseQuotient,
  filled,
  indicesWhere,
  maxAbs,
  type Pair,
  plusMultiple,
  Saddle,
  type SparseMatrix,
  sum,
  times,
  unitColumns,
} from "@hoffman/linalg";

/** A step this small, relative to each weight, leaves only rounding error. */
const SETTLED = 1e-7;
const MODERATE = 0.5;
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

  constructor(
    readonly rowsOfB: SparseMatrix,
    basisColumns: Int32Array,
  ) {
    this.columns = unitColumns(rowsOfB, basisColumns).matrix;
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

  release(): void {
    this.saddle.release();
  }

  private newton(start: Float64Array, mostSteps: number, descent: (y: Float64Array) => Float64Array): Balancing {
    const zeros = new Float64Array(this.columns.columns);
    let y = start;
    // The multipliers found so far take up most of the descent, so each solve is left only a small side to resolve.
    let multipliers: Float64Array = zeros;
    let shares: Float64Array = filled(y.length, 1);
    for (let step = 0; step < mostSteps; step++) {
      const imbalance = accurateMultiplyTransposed(this.columns, y);
      const pull = plusMultiple(descent(y), -1, accurateMultiply(this.columns, multipliers));
      if (maxAbs(imbalance) === 0 && maxAbs(pull) === 0) return { weights: y };
      this.saddle.factor(
        zeros,
        y.map((weight) => weight ** -2),
      );
      const solution = this.solve(imbalance, pull);
      if (!solution) break;
      const decrease = solution.y;
      if (maxAbs(pull) > 0) multipliers = plusMultiple(multipliers, 1, solution.x);
      shares = entrywiseQuotient(decrease, y);
      y = plusMultiple(y, -Math.min(1, 0.9 / shares.reduce((most, share) => Math.max(most, share), 0)), decrease);
      // With no descent to follow, one moderate step already balances the rows.
      const weights = maxAbs(shares) < (maxAbs(pull) > 0 ? SETTLED : MODERATE) ? this.confirm(y) : undefined;
      if (weights) return { weights };
      if (y.some((weight, i) => weight < VANISHED * start[i])) break;
    }
    const worst = maxAbs(shares);
    return { unsettled: indicesWhere(y.length, (i) => !(Math.abs(shares[i]) < 0.5 * worst)) };
  }

  /**
   * Solves for the exact imbalance that is left, with nothing larger beside it to hide behind. A correction that is a
   * small share of every weight shows that exactly balanced positive weights exist.
   */
  private confirm(y: Float64Array): Float64Array | undefined {
    const decrease = this.solve(accurateMultiplyTransposed(this.columns, y), filled(y.length, 0))?.y;
    return decrease && maxAbs(entrywiseQuotient(decrease, y)) < SETTLED ? plusMultiple(y, -1, decrease) : undefined;
  }

  private solve(imbalance: Float64Array, pull: Float64Array): Pair | undefined {
    const solution = this.saddle.attempt(imbalance, pull, 1e-12);
    return solution.error <= 1e-9 ? solution : undefined;
  }
}
