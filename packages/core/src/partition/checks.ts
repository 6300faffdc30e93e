import { indicesWhere, multiplyMagnitudes, type SparseMatrix, selectRows, times } from "@hoffman/linalg";
import type { Subspace } from "./subspace.ts";

/** A row must be slack by more than this share of its terms, or it could be dependent on B up to rounding. */
const LEAST_SLACK = 4e-15;

/** Which of `rows` fail to show aᵢᵀx < 0, for a point x of L. */
export function rowsNotSlack(matrix: SparseMatrix, rows: Int32Array, subspace: Subspace, x: Float64Array): Int32Array {
  const selected = selectRows(matrix, rows);
  const slacks = subspace.leastValues(selected, times(-1, x));
  const terms = multiplyMagnitudes(selected, x);
  return indicesWhere(rows.length, (i) => !(slacks[i] > LEAST_SLACK * terms[i])).map((i) => rows[i]);
}
