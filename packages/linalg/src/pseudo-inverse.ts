import { reciprocalPowerOfTwo } from "./equilibrate.ts";
import { type Eigenpair, largestEigenpair } from "./lanczos.ts";
import { NullSpace } from "./null-space.ts";
import { columnMaxima } from "./products.ts";
import { Saddle } from "./saddle/saddle.ts";
import { type SparseMatrix, scale, selectColumns, selectRows } from "./sparse.ts";
import { entrywiseProduct, filled, gather, maxAbs, plusMultiple, scatter, times } from "./vector.ts";

/** The pseudo-inverses of M and MᵀM, for a matrix whose basis rows and columns are known. */
export class PseudoInverse {
  private readonly leastSquares: Saddle;
  private readonly columnFactors: Float64Array;
  private readonly nullSpace: NullSpace;

  /** Pass the null space where it is at hand, and otherwise the basis rows. */
  constructor(
    private readonly matrix: SparseMatrix,
    private readonly basisColumns: Int32Array,
    nullSpaceOrBasisRows: NullSpace | Int32Array,
  ) {
    const independent = selectColumns(matrix, basisColumns);
    this.columnFactors = columnMaxima(independent).map(reciprocalPowerOfTwo);
    this.leastSquares = new Saddle(scale(independent, undefined, this.columnFactors));
    this.leastSquares.factor(new Float64Array(basisColumns.length), filled(matrix.rows, 1));
    this.nullSpace =
      nullSpaceOrBasisRows instanceof NullSpace
        ? nullSpaceOrBasisRows
        : new NullSpace(selectRows(matrix, nullSpaceOrBasisRows));
  }

  /** M⁺ g. */
  apply(g: Float64Array, tolerance = 1e-10): Float64Array {
    return this.shortest(this.leastSquares.solve(new Float64Array(this.basisColumns.length), g, tolerance).x);
  }

  /** (MᵀM)⁺ v, for v in the row space of M. */
  applyGram(v: Float64Array, tolerance = 1e-10): Float64Array {
    return this.shortest(this.solveTransposed(v, tolerance).x);
  }

  /** (M⁺)ᵀ v, the shortest y with Mᵀy = v, for v in the row space of M. */
  applyTransposed(v: Float64Array, tolerance = 1e-10): Float64Array {
    return this.solveTransposed(v, tolerance).y;
  }

  /**
   * The smallest positive singular value of M, from above, with its right vector. `residual` is that of the Lanczos
   * iteration on (MᵀM)⁺, which runs from `start` to `tolerance` or for `mostSteps`.
   */
  smallestSingular(start: Float64Array, tolerance: number, mostSteps: number): Eigenpair {
    const first = this.toRowSpace(start);
    // Scaling by the size of the smallest column keeps 1 / σ² from overflowing.
    const factor = reciprocalPowerOfTwo(maxAbs(this.columnFactors));
    const operator = (v: Float64Array): Float64Array =>
      times(factor, this.applyGram(times(factor, this.toRowSpace(v)), 1e-8));
    const { value, vector, residual } = largestEigenpair(operator, first, tolerance, mostSteps);
    return { value: factor / Math.sqrt(value), vector, residual };
  }

  toRowSpace(v: Float64Array): Float64Array {
    return plusMultiple(v, -1, this.nullSpace.project(v));
  }

  private solveTransposed(v: Float64Array, tolerance: number): { x: Float64Array; y: Float64Array } {
    const f = entrywiseProduct(gather(v, this.basisColumns), this.columnFactors);
    return this.leastSquares.solve(f, new Float64Array(this.matrix.rows), tolerance);
  }

  private shortest(basic: Float64Array): Float64Array {
    return this.toRowSpace(
      scatter(entrywiseProduct(basic, this.columnFactors), this.basisColumns, this.matrix.columns),
    );
  }
}
