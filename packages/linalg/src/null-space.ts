import { accurateMultiply } from "./compensated.ts";
import { reciprocalPowerOfTwo } from "./equilibrate.ts";
import { columnMaxima, rowNorms } from "./products.ts";
import { Saddle, type SaddleSolution } from "./saddle/saddle.ts";
import { type SparseMatrix, scale } from "./sparse.ts";
import { filled, gather, indicesWhere, scatter } from "./vector.ts";

/** The null space of independent rows, held as a factorisation. No basis of it is ever formed. */
export class NullSpace {
  /** The rows, scaled to a length of about 1. */
  readonly equations: SparseMatrix;
  /** Where the rows span all the columns that they touch, the null space is those columns at zero. */
  private readonly pinned?: Int32Array;
  private saddle?: Saddle;

  constructor(rows: SparseMatrix) {
    this.equations = scale(rows, rowNorms(rows).map(reciprocalPowerOfTwo));
    const touched = touchedColumns(rows);
    if (touched.length === rows.rows) this.pinned = touched;
  }

  get isPinned(): boolean {
    return this.pinned !== undefined;
  }

  /** The orthogonal projection of v, to about 1e-13 of v. */
  project(v: Float64Array): Float64Array {
    if (!this.pinned) return this.factored().solve(v, new Float64Array(this.equations.rows)).x;
    const result = v.slice();
    for (const j of this.pinned) result[j] = 0;
    return result;
  }

  /** The projections of up to BLOCK_WIDTH vectors, to about 1e-11 of each. */
  projectEach(vectors: readonly Float64Array[]): Float64Array[] {
    return this.pinned ? vectors.map((v) => this.project(v)) : this.factored().solveEach(vectors, 1e-11);
  }

  /** The part of v that is orthogonal to the null space, accurate to its own size however small that is. */
  offset(v: Float64Array): Float64Array {
    if (this.pinned) return scatter(gather(v, this.pinned), this.pinned, v.length);
    return this.factored().solve(new Float64Array(v.length), accurateMultiply(this.equations, v), 1e-9).x;
  }

  /** The shortest x with equations · x = g. It is −equationsᵀ · y. */
  attemptRows(g: Float64Array): SaddleSolution {
    return this.factored().attempt(new Float64Array(this.equations.columns), g, 1e-9);
  }

  /** The y that brings equationsᵀ · y nearest to v. */
  multipliers(v: Float64Array): Float64Array {
    return this.factored().solve(v, new Float64Array(this.equations.rows)).y;
  }

  private factored(): Saddle {
    const { rows, columns } = this.equations;
    this.saddle ??= new Saddle(this.equations).factor(filled(columns, 1), new Float64Array(rows));
    return this.saddle;
  }
}

export function touchedColumns(matrix: SparseMatrix): Int32Array {
  const maxima = columnMaxima(matrix);
  return indicesWhere(matrix.columns, (j) => maxima[j] > 0);
}
