import type { SparseMatrix } from "./sparse.ts";

// Sums and products here are as accurate as if computed in twice the precision and then rounded.

const SPLITTER = 2 ** 27 + 1;

/** a·b − product exactly, for product = fl(a·b), while both factors are below 1e300 (Dekker). */
export function productError(a: number, b: number, product: number): number {
  const aSplit = SPLITTER * a;
  const aHigh = aSplit - (aSplit - a);
  const aLow = a - aHigh;
  const bSplit = SPLITTER * b;
  const bHigh = bSplit - (bSplit - b);
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** a + b − sum exactly, for sum = fl(a + b) (Knuth). */
export function sumError(a: number, b: number, sum: number): number {
  const shifted = sum - a;
  return a - (sum - shifted) + (b - shifted);
}

export function accurateDot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  let error = 0;
  for (let i = 0; i < x.length; i++) {
    const product = x[i] * y[i];
    const next = sum + product;
    error += productError(x[i], y[i], product) + sumError(sum, product, next);
    sum = next;
  }
  return sum + error;
}

export function accurateMultiply(matrix: SparseMatrix, x: Float64Array): Float64Array {
  const { rowStarts, columnIndices, values } = matrix;
  const result = new Float64Array(matrix.rows);
  for (let i = 0; i < result.length; i++) {
    let sum = 0;
    let error = 0;
    for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++) {
      const factor = x[columnIndices[k]];
      const product = values[k] * factor;
      const next = sum + product;
      error += productError(values[k], factor, product) + sumError(sum, product, next);
      sum = next;
    }
    result[i] = sum + error;
  }
  return result;
}

/** start + matrixᵀ y. */
export function accurateMultiplyTransposed(matrix: SparseMatrix, y: Float64Array, start?: Float64Array): Float64Array {
  const { rowStarts, columnIndices, values } = matrix;
  const sums = start ? start.slice() : new Float64Array(matrix.columns);
  const errors = new Float64Array(matrix.columns);
  for (let i = 0; i < matrix.rows; i++) {
    const factor = y[i];
    if (factor === 0) continue;
    for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++) {
      const j = columnIndices[k];
      const product = values[k] * factor;
      const next = sums[j] + product;
      errors[j] += productError(values[k], factor, product) + sumError(sums[j], product, next);
      sums[j] = next;
    }
  }
  for (let j = 0; j < sums.length; j++) sums[j] += errors[j];
  return sums;
}
