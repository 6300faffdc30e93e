import {
  accurateMultiply,
  entrywiseProduct,
  gather,
  multiply,
  multiplyMagnitudes,
  NullSpace,
  norm,
  orthogonalise,
  plusMultiple,
  type SparseMatrix,
  scatter,
  seededVector,
  selectRows,
  times,
  touchedColumns,
} from "@hoffman/linalg";

interface Parts {
  readonly basisRows: Int32Array;
  readonly basisColumns: Int32Array;
  readonly roundedRows: number[];
  readonly columnFactors: Float64Array;
  /** The null space of the equilibrated basis rows: L in the coordinates x / columnFactors. */
  readonly scaled: NullSpace;
}

/** What is allowed for the error in a computed offset from L, as a share of it. */
const OFFSET_ERROR = 1e-3;

/** L = { x : A_B x = 0 }. */
export class Subspace {
  /** Rows of A that span A_B, and columns that cross them in an invertible block. */
  readonly basisRows: Int32Array;
  readonly basisColumns: Int32Array;
  /** Rows of A that the basis spans only up to rounding. */
  readonly roundedRows: number[];
  /** The basis rows, each of length about 1. */
  readonly equations: SparseMatrix;
  /** L with the Euclidean norm of ℝⁿ. */
  readonly nullSpace: NullSpace;
  private readonly columnFactors: Float64Array;
  private readonly scaled: NullSpace;

  constructor(matrix: SparseMatrix, parts: Parts) {
    this.basisRows = parts.basisRows;
    this.basisColumns = parts.basisColumns;
    this.roundedRows = parts.roundedRows;
    this.scaled = parts.scaled;
    const touched = touchedColumns(parts.scaled.equations);
    const factors = gather(parts.columnFactors, touched);
    this.columnFactors = scatter(factors, touched, matrix.columns);
    // Where one factor serves all columns, so does one factorisation.
    const uniform = factors.every((factor) => factor === factors[0]);
    this.nullSpace = uniform ? parts.scaled : new NullSpace(selectRows(matrix, parts.basisRows));
    this.equations = this.nullSpace.equations;
  }

  get rank(): number {
    return this.basisRows.length;
  }

  /** The orthogonal projection onto L. */
  project(v: Float64Array): Float64Array {
    return this.nullSpace.project(v);
  }

  /** An orthonormal basis. It is dense, so this is for a subspace of few dimensions. */
  basis(): Float64Array[] {
    const { columns } = this.equations;
    const basis: Float64Array[] = [];
    while (basis.length < columns - this.rank) {
      const vector = this.snap(this.project(seededVector(columns, basis.length)));
      orthogonalise(vector, basis);
      basis.push(times(1 / norm(vector), vector));
    }
    return basis;
  }

  /** Moves a point that is nearly in L onto it, to working precision however the columns are scaled. */
  snap(x: Float64Array): Float64Array {
    let point = x;
    for (let pass = 0; pass < 2; pass++) {
      const offset = this.scaledOffset(point);
      point = plusMultiple(point, -1, entrywiseProduct(offset, this.columnFactors));
      if (norm(offset) <= 1e-7 * norm(this.toScaled(point))) break;
    }
    return point;
  }

  /** Lower bounds on rows · x that also hold at a point beside x that is exactly in L. */
  leastValues(rows: SparseMatrix, x: Float64Array): Float64Array {
    const values = accurateMultiply(rows, x);
    const offset = this.scaledOffset(x);
    const error = OFFSET_ERROR * norm(offset);
    if (error === 0) return values;
    const shifts = multiply(rows, entrywiseProduct(offset, this.columnFactors));
    const reach = multiplyMagnitudes(rows, this.columnFactors);
    return values.map((value, i) => value - Math.max(0, shifts[i] + error * reach[i]));
  }

  release(): void {
    this.scaled.release();
    this.nullSpace.release();
  }

  private scaledOffset(x: Float64Array): Float64Array {
    return this.scaled.offset(this.toScaled(x));
  }

  private toScaled(x: Float64Array): Float64Array {
    return x.map((value, j) => (this.columnFactors[j] > 0 ? value / this.columnFactors[j] : 0));
  }
}
