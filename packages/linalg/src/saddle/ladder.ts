import { FACTOR_BYTES, TooLargeError } from "../limits.ts";
import type { SparseMatrix } from "../sparse.ts";
import { denseCost, NormalEquations } from "./dense.ts";
import type { Factorisation } from "./factorisation.ts";
import { PreciseLdl } from "./precise-ldl.ts";
import { SparseLdl } from "./sparse-ldl.ts";
import { type EliminationTree, eliminationTree, factorPattern } from "./symbolic.ts";

/** How many dense SIMD flops take the time of one sparse flop. */
const DENSE_ADVANTAGE = 14;
/** Below this, setting up a WebAssembly memory costs more than the factorisation. */
const LEAST_DENSE_FLOPS = 2e5;
/** About half a minute in double-double arithmetic. */
const MOST_PRECISE_FLOPS = 1e10;

/** The factorisations to use for a matrix, from the fastest to the most accurate. Each is made when it is needed. */
export function* ladder(matrix: SparseMatrix, p: Float64Array, q: Float64Array): Generator<Factorisation, void> {
  const byColumns = denseCost(matrix.columns, matrix.rows);
  const byRows = denseCost(matrix.rows, matrix.columns);
  // Eliminating a side that has zeros costs accuracy, which is worth some flops.
  const keepRows = byRows.flops * (p.includes(0) ? 2 : 1) < byColumns.flops * (q.includes(0) ? 2 : 1);
  const dense = keepRows ? byRows : byColumns;
  const denseFits = dense.bytes < FACTOR_BYTES;
  const denseBeats = (sparseFlops: number): boolean =>
    denseFits && dense.flops > LEAST_DENSE_FLOPS && dense.flops < DENSE_ADVANTAGE * sparseFlops;

  let tree: EliminationTree | undefined;
  if (!denseBeats(outerProductFlops(matrix))) {
    tree = eliminationTree(matrix);
    if (!tree && !denseFits) throw new TooLargeError(`a ${matrix.rows} × ${matrix.columns} system with this pattern`);
  }
  if (tree && !denseBeats(tree.flops)) {
    const pattern = factorPattern(tree);
    yield new SparseLdl(pattern);
    if (tree.flops < MOST_PRECISE_FLOPS) yield new PreciseLdl(pattern);
    return;
  }
  const equations = new NormalEquations(matrix, keepRows);
  yield equations;
  equations.method = "qr";
  yield equations;
  if (!tree && dense.flops < MOST_PRECISE_FLOPS) tree = eliminationTree(matrix);
  if (tree && tree.flops < MOST_PRECISE_FLOPS) yield new PreciseLdl(factorPattern(tree));
}

/** The cost of merely forming the sparser of MᵀM and MMᵀ. */
function outerProductFlops(matrix: SparseMatrix): number {
  const counts = new Float64Array(matrix.columns);
  for (let k = 0; k < matrix.columnIndices.length; k++) counts[matrix.columnIndices[k]]++;
  let byRows = 0;
  for (let i = 0; i < matrix.rows; i++) byRows += (matrix.rowStarts[i + 1] - matrix.rowStarts[i]) ** 2;
  return Math.min(
    byRows,
    counts.reduce((total, count) => total + count * count, 0),
  );
}
