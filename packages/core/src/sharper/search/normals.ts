import { denseRow, norm, type SparseMatrix, times } from "@hoffman/linalg";

/** Sparse rows with their parts in a subspace, held dense and of length 1. */
export class Normals {
  readonly units: Float64Array[] = [];
  readonly lengths: Float64Array;

  constructor(
    readonly rows: SparseMatrix,
    /** The dimension of the subspace, or more. */
    readonly rank: number,
    project: (v: Float64Array) => Float64Array = (v) => v,
  ) {
    this.lengths = new Float64Array(rows.rows);
    for (let i = 0; i < rows.rows; i++) {
      const row = denseRow(rows, i);
      const first = project(row);
      // What is left of a row that lies nearly across the subspace is projected again, to its own precision.
      const part = norm(first) < 0.01 * norm(row) ? project(first) : first;
      this.lengths[i] = norm(part);
      this.units.push(times(1 / this.lengths[i], part));
    }
  }
}
