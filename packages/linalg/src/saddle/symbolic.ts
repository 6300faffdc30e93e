import { FACTOR_BYTES } from "../limits.ts";
import { type SparseMatrix, transpose } from "../sparse.ts";
import { minimumDegreeOrder } from "./ordering.ts";

/** An entry of L takes two indices and, in double-double arithmetic, two doubles. */
const MOST_ENTRIES = FACTOR_BYTES / 24;

/** The saddle matrix in elimination order, and the shape of its factor L. Nodes are M's columns, then its rows. */
export interface EliminationTree {
  readonly columns: number;
  readonly order: Int32Array;
  /** The strict lower triangle, with each row's entries in no particular order. */
  readonly lower: SparseMatrix;
  readonly parents: Int32Array;
  readonly columnStarts: Int32Array;
  readonly flops: number;
}

/** Where L has entries below its diagonal: by column, and again by row. */
export interface FactorPattern extends Omit<EliminationTree, "parents"> {
  readonly rowIndices: Int32Array;
  readonly rowStarts: Int32Array;
  readonly columnIndices: Int32Array;
}

/** Undefined when the factor would not fit in memory. */
export function eliminationTree(matrix: SparseMatrix): EliminationTree | undefined {
  const saddle = symmetricForm(matrix);
  const order = minimumDegreeOrder({ starts: saddle.rowStarts, neighbours: saddle.columnIndices }, MOST_ENTRIES);
  if (!order) return undefined;
  const lower = permutedLowerTriangle(saddle, order);
  const size = order.length;
  const parents = new Int32Array(size).fill(-1);
  const visited = new Int32Array(size);
  const columnStarts = new Int32Array(size + 1);
  let entries = 0;
  for (let row = 0; row < size; row++) {
    visited[row] = row;
    for (let k = lower.rowStarts[row]; k < lower.rowStarts[row + 1]; k++) {
      for (let node = lower.columnIndices[k]; visited[node] !== row; node = parents[node]) {
        if (parents[node] < 0) parents[node] = row;
        visited[node] = row;
        columnStarts[node + 1]++;
        entries++;
      }
    }
    if (entries > MOST_ENTRIES) return undefined;
  }
  let flops = 0;
  for (let j = 0; j < size; j++) {
    flops += columnStarts[j + 1] ** 2;
    columnStarts[j + 1] += columnStarts[j];
  }
  return { columns: matrix.columns, order, lower, parents, columnStarts, flops };
}

export function factorPattern(tree: EliminationTree): FactorPattern {
  const { columns, order, lower, parents, columnStarts, flops } = tree;
  const size = parents.length;
  const rowIndices = new Int32Array(columnStarts[size]);
  const columnIndices = new Int32Array(rowIndices.length);
  const rowStarts = new Int32Array(size + 1);
  const visited = new Int32Array(size);
  let next = columnStarts.slice();
  for (let row = 0; row < size; row++) {
    visited[row] = row;
    rowStarts[row + 1] = rowStarts[row];
    for (let k = lower.rowStarts[row]; k < lower.rowStarts[row + 1]; k++) {
      for (let node = lower.columnIndices[k]; visited[node] !== row; node = parents[node]) {
        visited[node] = row;
        rowIndices[next[node]++] = row;
        rowStarts[row + 1]++;
      }
    }
  }
  next = rowStarts.slice();
  for (let j = 0; j < size; j++) {
    for (let k = columnStarts[j]; k < columnStarts[j + 1]; k++) columnIndices[next[rowIndices[k]]++] = j;
  }
  // A spread would give each pattern its own hidden class, and the solves would be compiled again for each.
  return { columns, order, lower, columnStarts, flops, rowIndices, rowStarts, columnIndices };
}

/** [0 Mᵀ; M 0]. */
function symmetricForm(matrix: SparseMatrix): SparseMatrix {
  const top = transpose(matrix);
  const count = matrix.values.length;
  const size = matrix.rows + matrix.columns;
  const rowStarts = new Int32Array(size + 1);
  const columnIndices = new Int32Array(2 * count);
  const values = new Float64Array(2 * count);
  rowStarts.set(top.rowStarts);
  for (let i = 0; i <= matrix.rows; i++) rowStarts[matrix.columns + i] = count + matrix.rowStarts[i];
  for (let k = 0; k < count; k++) columnIndices[k] = matrix.columns + top.columnIndices[k];
  columnIndices.set(matrix.columnIndices, count);
  values.set(top.values);
  values.set(matrix.values, count);
  return { rows: size, columns: size, rowStarts, columnIndices, values };
}

function permutedLowerTriangle(symmetric: SparseMatrix, order: Int32Array): SparseMatrix {
  const size = order.length;
  const position = new Int32Array(size);
  for (let i = 0; i < size; i++) position[order[i]] = i;
  const rowStarts = new Int32Array(size + 1);
  const columnIndices = new Int32Array(symmetric.values.length / 2);
  const values = new Float64Array(columnIndices.length);
  let count = 0;
  for (let i = 0; i < size; i++) {
    for (let k = symmetric.rowStarts[order[i]]; k < symmetric.rowStarts[order[i] + 1]; k++) {
      const column = position[symmetric.columnIndices[k]];
      if (column > i) continue;
      columnIndices[count] = column;
      values[count++] = symmetric.values[k];
    }
    rowStarts[i + 1] = count;
  }
  return { rows: size, columns: size, rowStarts, columnIndices, values };
}

/** The two blocks as one vector in elimination order. */
export function permute({ order, columns }: FactorPattern, x: Float64Array, y: Float64Array, ySign = 1): Float64Array {
  const result = new Float64Array(order.length);
  for (let i = 0; i < order.length; i++) result[i] = order[i] < columns ? x[order[i]] : ySign * y[order[i] - columns];
  return result;
}

export function unpermute(
  { order, columns }: FactorPattern,
  vector: Float64Array,
): { x: Float64Array; y: Float64Array } {
  const result = new Float64Array(order.length);
  for (let i = 0; i < order.length; i++) result[order[i]] = vector[i];
  return { x: result.subarray(0, columns), y: result.subarray(columns) };
}

/**
 * A quasi-definite matrix has pivots with the signs of its diagonal, in any order. One that cancellation has reduced
 * to `noise` gets that size and its proper sign, and refinement repairs the difference.
 */
export function safePivot(pivot: number, diagonal: number, noise: number): number {
  const sign = diagonal > 0 ? 1 : -1;
  return sign * pivot > noise ? pivot : sign * Math.max(noise, Math.abs(pivot));
}
