import { columnMaxima } from "./products.ts";
import { type PreciseMatrix, type SparseMatrix, scale, selectColumns } from "./sparse.ts";

/** `matrix` = diag(rowFactors) · original · diag(columnFactors), exactly, since the factors are powers of two. */
export interface Equilibrated {
  readonly matrix: PreciseMatrix;
  readonly rowFactors: Float64Array;
  readonly columnFactors: Float64Array;
}

/**
 * `geometric` makes the logarithms of the entries as small as possible in least squares (Curtis and Reid), which undoes
 * any scaling of rows and columns. `largest` looks at the largest entries alone, so stray tiny ones do not sway it.
 */
export type Scaling = "geometric" | "largest";

const MOST_SWEEPS = 40;
const WIDEST_EXPONENT = 1000;
const POWERS = new Float64Array(2 * WIDEST_EXPONENT + 1).map((_, k) => 2 ** (k - WIDEST_EXPONENT));

/** The power of two that brings `size` to about 1; 1 for 0. */
export function reciprocalPowerOfTwo(size: number): number {
  return size > 0 ? powerOfTwo(-Math.log2(size)) : 1;
}

function powerOfTwo(exponent: number): number {
  return POWERS[WIDEST_EXPONENT + Math.max(-WIDEST_EXPONENT, Math.min(WIDEST_EXPONENT, Math.round(exponent)))];
}

/** Leaves the largest entry of every row and column near 1. */
export function equilibrate(matrix: PreciseMatrix, scaling: Scaling = "geometric"): Equilibrated {
  const { rowFactors, columnFactors } = equilibratingFactors(matrix, scaling);
  return { matrix: scale(matrix, rowFactors, columnFactors), rowFactors, columnFactors };
}

export function equilibratingFactors(matrix: SparseMatrix, scaling: Scaling): Omit<Equilibrated, "matrix"> {
  const { rowStarts, columnIndices } = matrix;
  const logs = exponents(matrix.values);
  const columnShifts =
    scaling === "geometric" && !isEven(logs) ? geometricShifts(matrix, logs) : new Float64Array(matrix.columns);
  const rowFactors = new Float64Array(matrix.rows).fill(1);
  const columnTops = new Float64Array(matrix.columns).fill(-Infinity);
  for (let i = 0; i < matrix.rows; i++) {
    const end = rowStarts[i + 1];
    let top = -Infinity;
    for (let k = rowStarts[i]; k < end; k++) {
      const size = logs[k] + columnShifts[columnIndices[k]];
      if (size > top) top = size;
    }
    if (top > -Infinity) rowFactors[i] = powerOfTwo(-top);
    for (let k = rowStarts[i]; k < end; k++) {
      if (logs[k] - top > columnTops[columnIndices[k]]) columnTops[columnIndices[k]] = logs[k] - top;
    }
  }
  const columnFactors = columnTops.map((top) => (top > -Infinity ? powerOfTwo(-top) : 1));
  return { rowFactors, columnFactors };
}

/** Entries within a factor of 16 leave no scaling to undo. */
function isEven(logs: Int16Array): boolean {
  let [least, most] = [Infinity, -Infinity];
  for (let k = 0; k < logs.length && !(most - least > 3); k++) {
    if (logs[k] < least) least = logs[k];
    if (logs[k] > most) most = logs[k];
  }
  return !(most - least > 3);
}

function exponents(values: Float64Array): Int16Array {
  const words = new DataView(values.buffer, values.byteOffset, values.byteLength);
  const logs = new Int16Array(values.length);
  for (let k = 0; k < logs.length; k++) logs[k] = ((words.getUint16(8 * k + 6, true) >> 4) & 0x7ff) - 1023;
  return logs;
}

function geometricShifts(matrix: SparseMatrix, logs: Int16Array): Float64Array {
  const { rowStarts, columnIndices } = matrix;
  const shifts = new Float64Array(matrix.columns);
  const counts = new Int32Array(matrix.columns);
  for (let k = 0; k < columnIndices.length; k++) counts[columnIndices[k]]++;
  for (let sweep = 0, change = 1; sweep < MOST_SWEEPS && change > 0.1; sweep++) {
    const excess = new Float64Array(matrix.columns);
    for (let i = 0; i < matrix.rows; i++) {
      const end = rowStarts[i + 1];
      let total = 0;
      for (let k = rowStarts[i]; k < end; k++) total += logs[k] + shifts[columnIndices[k]];
      const mean = total / (end - rowStarts[i]);
      for (let k = rowStarts[i]; k < end; k++) excess[columnIndices[k]] += logs[k] - mean;
    }
    change = 0;
    for (let j = 0; j < shifts.length; j++) {
      const shift = counts[j] > 0 ? -excess[j] / counts[j] : 0;
      change = Math.max(change, Math.abs(shift - shifts[j]));
      shifts[j] = shift;
    }
  }
  return shifts.map(Math.round);
}

/** The given columns, each scaled to a largest entry of about 1. */
export function unitColumns(matrix: PreciseMatrix, columns: Int32Array): Omit<Equilibrated, "rowFactors"> {
  const selected = selectColumns(matrix, columns);
  const columnFactors = columnMaxima(selected).map(reciprocalPowerOfTwo);
  return { matrix: scale(selected, undefined, columnFactors), columnFactors };
}
