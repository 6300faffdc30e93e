import type { Backend, SingularProblem, SingularSolution } from "@hoffman/core";

/** ml-matrix holds up to three dense copies, so this is about 600 MB. */
const MAX_ENTRIES = 25_000_000;

async function solve({ matrix, rank }: SingularProblem): Promise<SingularSolution> {
  const { rows, columns, rowStarts, columnIndices, values } = matrix;
  if (rows * columns > MAX_ENTRIES) {
    const limit = MAX_ENTRIES.toLocaleString("en-US");
    return { status: "failed", message: `a dense SVD of ${rows} × ${columns} is over the limit of ${limit} entries` };
  }
  if (rank < 1 || rank > Math.min(rows, columns)) {
    return { status: "failed", message: `a ${rows} × ${columns} matrix has no singular value number ${rank}` };
  }
  const { Matrix, SingularValueDecomposition } = await import("ml-matrix");
  const dense = new Matrix(rows, columns);
  for (let i = 0; i < rows; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) dense.set(i, columnIndices[k], values[k]);
  }
  // The economy form is enough for a wide matrix too, since only a positive singular value is wanted.
  const svd = new SingularValueDecomposition(dense, { computeLeftSingularVectors: false, autoTranspose: true });
  return {
    status: "optimal",
    message: "converged",
    value: svd.diagonal[rank - 1],
    x: Float64Array.from(svd.rightSingularVectors.getColumn(rank - 1)),
  };
}

/** The dense SVD of ml-matrix, in plain JavaScript. */
export const mlMatrix: Backend = { name: "ml-matrix", svd: { name: "ml-matrix", solve } };
