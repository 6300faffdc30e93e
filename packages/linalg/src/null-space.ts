import { accurateMultiply } from "./compensated.ts";
import { reciprocalPowerOfTwo } from "./equilibrate.ts";
import { IllConditionedError } from "./limits.ts";
import { columnMaxima, rowNorms } from "./products.ts";
import { Saddle } from "./saddle/saddle.ts";
import { type SparseMatrix, scale } from "./sparse.ts";
import { filled, gather, indicesWhere, norm, scatter, seededVector } from "./vector.ts";

/** How near the rows are to dependent. */
export interface Weakness {
  /** About 1 / their smallest singular value; infinite when that is out of reach. */
  readonly amplification: number;
  /** Multipliers that make the rows nearly cancel. */
  readonly combination: Float64Array;
}

/** The null space of independent rows, held as a factorisation. No basis of it is ever formed. */
export class NullSpace {
  /** The rows, scaled to a length of about 1. */
  readonly equations: SparseMatrix;
  /** Where the rows span all the columns that they touch, the null space is those columns at zero. */
  private readonly pinned?: Int32Array;
  private readonly saddle: Saddle;
  private probed?: Weakness;

  constructor(rows: SparseMatrix) {
    this.equations = scale(rows, rowNorms(rows).map(reciprocalPowerOfTwo));
    this.saddle = new Saddle(this.equations);
    const touched = touchedColumns(rows);
    if (touched.length === rows.rows) this.pinned = touched;
  }

  /** A random side excites the weakest direction, and so also settles how much precision the solves need. */
  get weakness(): Weakness {
    if (!this.probed) {
      const { rows, columns } = this.equations;
      const probe = seededVector(rows, 7);
      const { x, y, error } = this.saddle
        .factor(filled(columns, 1), filled(rows, 0))
        .attempt(filled(columns, 0), probe, 1e-9);
      this.probed = { amplification: error <= 1e-9 ? norm(x) / (norm(probe) || 1) : Infinity, combination: y };
    }
    return this.probed;
  }

  /** The orthogonal projection of v. */
  project(v: Float64Array): Float64Array {
    if (!this.pinned) return this.saddle.solve(v, new Float64Array(this.equations.rows), this.tolerance(1e-12)).x;
    const result = v.slice();
    for (const j of this.pinned) result[j] = 0;
    return result;
  }

  /** The projections of up to BLOCK_WIDTH vectors, a little less accurately. */
  projectEach(vectors: readonly Float64Array[]): Float64Array[] {
    if (this.pinned) return vectors.map((v) => this.project(v));
    return this.saddle.solveEach(vectors, 1e-11, 1e-11 / this.tolerance(1e-11));
  }

  /** The part of v that is orthogonal to the null space, accurate to its own size however small that is. */
  offset(v: Float64Array): Float64Array {
    if (this.pinned) return scatter(gather(v, this.pinned), this.pinned, v.length);
    return this.shortest(accurateMultiply(this.equations, v), 1e-7);
  }

  /** The shortest x with equations · x = g. */
  shortest(g: Float64Array, tolerance = 1e-9): Float64Array {
    return this.saddle.solve(new Float64Array(this.equations.columns), g, this.tolerance(tolerance)).x;
  }

  /** The y that brings equationsᵀ · y nearest to v. */
  multipliers(v: Float64Array): Float64Array {
    return this.saddle.solve(v, new Float64Array(this.equations.rows), this.tolerance(1e-12)).y;
  }

  release(): void {
    this.saddle.release();
    this.probed = undefined;
  }

  /** The residual to ask for, so that the rows magnify it to no more than `error`. */
  private tolerance(error: number): number {
    const { amplification } = this.weakness;
    if (!(amplification < Infinity))
      throw new IllConditionedError("rows are too nearly parallel to project along them");
    return error / Math.max(1, amplification);
  }
}

export function touchedColumns(matrix: SparseMatrix): Int32Array {
  const maxima = columnMaxima(matrix);
  return indicesWhere(matrix.columns, (j) => maxima[j] > 0);
}
