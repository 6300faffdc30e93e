import { reciprocalPowerOfTwo, unitColumns } from "./equilibrate.ts";
import { padded, workspace } from "./kernels.ts";
import { type Eigenpair, largestEigenpair } from "./lanczos.ts";
import { IllConditionedError } from "./limits.ts";
import { NullSpace } from "./null-space.ts";
import { BLOCK_WIDTH } from "./saddle/block-solver.ts";
import { Saddle } from "./saddle/saddle.ts";
import { denseRow, type SparseMatrix, selectRows } from "./sparse.ts";
import {
  entrywiseProduct,
  filled,
  gather,
  maxAbs,
  norm,
  plusMultiple,
  scatter,
  seededVector,
  times,
} from "./vector.ts";

/** Removing a null-space part this many times longer than the rest leaves too few digits. */
const MOST_CANCELLATION = 1e6;
/** Beyond this, a solve is refined until its residual is all rounding error. */
const MOST_AMPLIFICATION = 1e10;

function shortened(solution: Float64Array, inNullSpace: Float64Array): Float64Array {
  const shortest = plusMultiple(solution, -1, inNullSpace);
  if (maxAbs(solution) <= MOST_CANCELLATION * maxAbs(shortest)) return shortest;
  throw new IllConditionedError("the columns differ too much in scale to find a shortest solution");
}

const built = new WeakMap<SparseMatrix, PseudoInverse>();

/** The pseudo-inverses of M and MᵀM, for a matrix whose basis rows and columns are known. */
export class PseudoInverse {
  private readonly leastSquares: Saddle;
  private readonly columnFactors: Float64Array;
  private readonly nullSpace: NullSpace;
  /** How many times larger than its residual the error of a solve can be. */
  private readonly amplification: number;

  /** Pass the null space where it is at hand, and otherwise the basis rows. */
  constructor(
    private readonly matrix: SparseMatrix,
    private readonly basisColumns: Int32Array,
    nullSpaceOrBasisRows: NullSpace | Int32Array,
  ) {
    const independent = unitColumns(matrix, basisColumns);
    this.columnFactors = independent.columnFactors;
    this.leastSquares = new Saddle(independent.matrix);
    this.leastSquares.factor(new Float64Array(basisColumns.length), filled(matrix.rows, 1));
    // A random side excites the weakest direction, and so also settles how much precision the solves need.
    const probe = seededVector(basisColumns.length, 3);
    const weakness = norm(this.leastSquares.solve(probe, new Float64Array(matrix.rows), 1e-11).y) / maxAbs(probe);
    const spread = maxAbs(this.columnFactors) * maxAbs(this.columnFactors.map((factor) => 1 / factor));
    this.amplification = Math.min(MOST_AMPLIFICATION, Math.max(1, weakness, spread));
    this.nullSpace =
      nullSpaceOrBasisRows instanceof NullSpace
        ? nullSpaceOrBasisRows
        : new NullSpace(selectRows(matrix, nullSpaceOrBasisRows));
    built.set(matrix, this);
  }

  /** The one that is already built for this very matrix, so that a solver and its check factor it only once. */
  static of(matrix: SparseMatrix): PseudoInverse | undefined {
    return built.get(matrix);
  }

  /** M⁺ g. */
  apply(g: Float64Array, tolerance = 1e-10): Float64Array {
    return this.shortest(
      this.leastSquares.solve(new Float64Array(this.basisColumns.length), g, tolerance / this.amplification).x,
    );
  }

  /** (MᵀM)⁺ v, for v in the row space of M. */
  applyGram(v: Float64Array, tolerance = 1e-10): Float64Array {
    return this.shortest(this.solveTransposed(v, tolerance).x);
  }

  /** The columns of M⁺ that belong to the given rows of M, in order, several times faster than one by one. */
  *columns(rows: ArrayLike<number>): Generator<Float64Array> {
    const independent = this.leastSquares.matrix;
    const rank = independent.columns;
    const [size, depth] = [padded(rank), padded(this.matrix.columns)];
    if (rows.length < 1.2 * rank || size * depth > 4 * independent.values.length) {
      yield* this.gramEach(rows.length, (k) => denseRow(independent, rows[k]));
      return;
    }
    // For a tall dense M, it is cheaper to solve for each unit vector and combine the answers.
    const { kernels, inverse, row, column } = workspace({ inverse: size * depth, row: size, column: depth });
    let filledRows = 0;
    for (const solution of this.gramEach(rank, (k) => scatter([1], [k], rank)))
      inverse.set(solution, depth * filledRows++);
    for (let k = 0; k < rows.length; k++) {
      row.set(denseRow(independent, rows[k]));
      kernels.multiplyTransposed(inverse.byteOffset, size, depth, row.byteOffset, column.byteOffset);
      yield column.slice(0, this.matrix.columns);
    }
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

  release(): void {
    this.leastSquares.release();
    this.nullSpace.release();
  }

  toRowSpace(v: Float64Array): Float64Array {
    return plusMultiple(v, -1, this.nullSpace.project(v));
  }

  private solveTransposed(v: Float64Array, tolerance: number): { x: Float64Array; y: Float64Array } {
    const f = entrywiseProduct(gather(v, this.basisColumns), this.columnFactors);
    return this.leastSquares.solve(f, new Float64Array(this.matrix.rows), tolerance / this.amplification);
  }

  private shortest(basic: Float64Array): Float64Array {
    const long = this.embed(basic);
    return shortened(long, this.nullSpace.project(long));
  }

  private embed(basic: Float64Array): Float64Array {
    const x = new Float64Array(this.matrix.columns);
    for (let k = 0; k < basic.length; k++) x[this.basisColumns[k]] = basic[k] * this.columnFactors[k];
    return x;
  }

  /** (MᵀM)⁺ v for each v, where `side` gives v on the scaled basis columns. */
  private *gramEach(count: number, side: (index: number) => Float64Array): Generator<Float64Array> {
    for (let first = 0; first < count; first += BLOCK_WIDTH) {
      const sides = Array.from({ length: Math.min(BLOCK_WIDTH, count - first) }, (_, k) => side(first + k));
      const solutions = this.leastSquares.solveEach(sides, 1e-10, this.amplification).map((basic) => this.embed(basic));
      const projections = this.nullSpace.projectEach(solutions);
      for (const [k, solution] of solutions.entries()) yield shortened(solution, projections[k]);
    }
  }
}
