import type { SparseMatrix } from "./sparse.ts";
import { indicesWhere, norm, roundUp } from "./vector.ts";

export function multiply(matrix: SparseMatrix, x: Float64Array): Float64Array {
  const { rowStarts, columnIndices, values } = matrix;
  const result = new Float64Array(matrix.rows);
  for (let i = 0; i < result.length; i++) {
    let sum = 0;
    for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++) sum += values[k] * x[columnIndices[k]];
    result[i] = sum;
  }
  return result;
}

export function multiplyTransposed(matrix: SparseMatrix, y: Float64Array): Float64Array {
  const { rowStarts, columnIndices, values } = matrix;
  const result = new Float64Array(matrix.columns);
  for (let i = 0; i < matrix.rows; i++) {
    const factor = y[i];
    if (factor === 0) continue;
    for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++) result[columnIndices[k]] += values[k] * factor;
  }
  return result;
}

/** |matrix| · |x|: the size of the terms of a product, and so the scale of its rounding error. */
export function multiplyMagnitudes(matrix: SparseMatrix, x: Float64Array): Float64Array {
  const { rowStarts, columnIndices, values } = matrix;
  const result = new Float64Array(matrix.rows);
  for (let i = 0; i < result.length; i++) {
    let sum = 0;
    for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++) sum += Math.abs(values[k] * x[columnIndices[k]]);
    result[i] = sum;
  }
  return result;
}

/** |matrix|ᵀ · |y|. */
export function multiplyMagnitudesTransposed(matrix: SparseMatrix, y: Float64Array): Float64Array {
  const { rowStarts, columnIndices, values } = matrix;
  const result = new Float64Array(matrix.columns);
  for (let i = 0; i < matrix.rows; i++) {
    const factor = y[i];
    for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++) {
      result[columnIndices[k]] += Math.abs(values[k] * factor);
    }
  }
  return result;
}

export function rowNorms(matrix: SparseMatrix): Float64Array {
  const { rowStarts, values } = matrix;
  const result = new Float64Array(matrix.rows);
  for (let i = 0; i < result.length; i++) {
    let sum = 0;
    for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++) sum += values[k] * values[k];
    result[i] = sum > 1e-280 && sum < 1e280 ? Math.sqrt(sum) : norm(values.subarray(rowStarts[i], rowStarts[i + 1]));
  }
  return result;
}

/** At least the lengths of the rows, whatever the rounding of them and of their entries. */
export function rowNormsAbove(matrix: SparseMatrix): Float64Array {
  const { rowStarts } = matrix;
  return rowNorms(matrix).map((length, i) => roundUp(length, (rowStarts[i + 1] - rowStarts[i]) / 2 + 3));
}

export function columnMaxima({ columns, columnIndices, values }: SparseMatrix): Float64Array {
  const maxima = new Float64Array(columns);
  for (let k = 0; k < values.length; k++) {
    const size = Math.abs(values[k]);
    if (size > maxima[columnIndices[k]]) maxima[columnIndices[k]] = size;
  }
  return maxima;
}

export function rowMaxima({ rows, rowStarts, values }: SparseMatrix): Float64Array {
  const maxima = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) maxima[i] = Math.max(maxima[i], Math.abs(values[k]));
  }
  return maxima;
}

export function touchedColumns(matrix: SparseMatrix): Int32Array {
  const maxima = columnMaxima(matrix);
  return indicesWhere(matrix.columns, (j) => maxima[j] > 0);
}
