import { productError, sumError } from "../compensated.ts";
import { type SparseMatrix, transpose } from "../sparse.ts";
import { scatter } from "../vector.ts";
import type { Factorisation, Pair } from "./factorisation.ts";
import { lowerTriangle, permute, type Symbolic } from "./symbolic.ts";

const PIVOT_NOISE = 1e-30;

// A double-double number is the unevaluated sum of a high and a low double, stored side by side.

/** target[i] −= a[j] · b[k]. The low part is left to grow; `normalise` before it is used as a factor. */
function subtractProduct(target: Float64Array, i: number, a: Float64Array, j: number, high: number, low: number): void {
  const aHigh = a[2 * j];
  const product = aHigh * high;
  const error = productError(aHigh, high, product) + (aHigh * low + a[2 * j + 1] * high);
  const before = target[2 * i];
  const after = before - product;
  target[2 * i] = after;
  target[2 * i + 1] += sumError(before, -product, after) - error;
}

function normalise(numbers: Float64Array, i: number): void {
  const total = numbers[2 * i] + numbers[2 * i + 1];
  numbers[2 * i + 1] = sumError(numbers[2 * i], numbers[2 * i + 1], total);
  numbers[2 * i] = total;
}

/** target[i] = (high + low) / divisors[j]. */
function divide(target: Float64Array, i: number, high: number, low: number, divisors: Float64Array, j: number): void {
  const divisor = divisors[2 * j];
  const quotient = high / divisor;
  const product = quotient * divisor;
  const remainder = high - product - productError(quotient, divisor, product) + low - quotient * divisors[2 * j + 1];
  target[2 * i] = quotient;
  target[2 * i + 1] = remainder / divisor;
}

/** As in assembly/supernodal/panels.ts, a pivot that is lost in `noise` gets that size and the sign of its diagonal. */
function safePivot(pivot: number, diagonal: number, noise: number): number {
  const sign = diagonal > 0 ? 1 : -1;
  return sign * pivot > noise ? pivot : sign * Math.max(noise, Math.abs(pivot));
}

/** The matrix's strict lower triangle by rows, and where L has entries below its diagonal: by column, and by row. */
interface FactorPattern {
  readonly order: Int32Array;
  readonly lower: SparseMatrix;
  readonly columnStarts: Int32Array;
  readonly rowIndices: Int32Array;
  readonly rowStarts: Int32Array;
  readonly columnIndices: Int32Array;
}

function factorPattern(matrix: SparseMatrix, { order, firsts, rowStarts: starts, rows }: Symbolic): FactorPattern {
  const size = order.length;
  const square = (rowStarts: Int32Array, count: number): SparseMatrix => {
    return {
      rows: size,
      columns: size,
      rowStarts,
      columnIndices: new Int32Array(count),
      values: new Float64Array(count),
    };
  };
  const upper = square(new Int32Array(size + 1), matrix.values.length);
  lowerTriangle(matrix, order, upper);
  const columnStarts = new Int32Array(size + 1);
  for (let s = 1; s < firsts.length; s++) {
    for (let j = firsts[s - 1] + 1; j <= firsts[s]; j++)
      columnStarts[j] = columnStarts[j - 1] + firsts[s] - j + starts[s] - starts[s - 1];
  }
  const byColumn = square(columnStarts, columnStarts[size]);
  const rowIndices = byColumn.columnIndices;
  for (let s = 1, at = 0; s < firsts.length; s++) {
    for (let j = firsts[s - 1]; j < firsts[s]; j++) {
      for (let i = j + 1; i < firsts[s]; i++) rowIndices[at++] = i;
      for (let k = starts[s - 1]; k < starts[s]; k++) rowIndices[at++] = rows[k];
    }
  }
  const { rowStarts, columnIndices } = transpose(byColumn);
  return { order, lower: transpose(upper), columnStarts, rowIndices, rowStarts, columnIndices };
}

/** Sparse LDLᵀ a row at a time with 32 digits, for the systems where 16 are not enough. */
export class PreciseLdl implements Factorisation {
  readonly regularisation: { p: number; q: number };
  private readonly pattern: FactorPattern;
  private readonly entries: Float64Array;
  private readonly pivots: Float64Array;

  constructor(matrix: SparseMatrix, symbolic: Symbolic, regularisation = 1e-25) {
    const pattern = factorPattern(matrix, symbolic);
    this.pattern = pattern;
    this.regularisation = { p: regularisation, q: regularisation };
    this.entries = new Float64Array(2 * pattern.rowIndices.length);
    this.pivots = new Float64Array(2 * pattern.order.length);
  }

  factor(p: Float64Array, q: Float64Array): void {
    const { lower, rowStarts, columnIndices, columnStarts, rowIndices } = this.pattern;
    const { entries, pivots } = this;
    const diagonal = permute(this.pattern.order, p, q, -1);
    const work = new Float64Array(pivots.length);
    const ends = columnStarts.slice();
    for (let row = 0; row < diagonal.length; row++) {
      for (let k = lower.rowStarts[row]; k < lower.rowStarts[row + 1]; k++) {
        work[2 * lower.columnIndices[k]] = lower.values[k];
      }
      pivots[2 * row] = diagonal[row];
      pivots[2 * row + 1] = 0;
      let magnitude = 0;
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
        const j = columnIndices[at];
        normalise(work, j);
        const high = work[2 * j];
        const low = work[2 * j + 1];
        const end = ends[j]++;
        work[2 * j] = 0;
        work[2 * j + 1] = 0;
        divide(entries, end, high, low, pivots, j);
        for (let k = columnStarts[j]; k < end; k++) subtractProduct(work, rowIndices[k], entries, k, high, low);
        subtractProduct(pivots, row, entries, end, high, low);
        magnitude += Math.abs(entries[2 * end] * high);
      }
      normalise(pivots, row);
      pivots[2 * row] = safePivot(pivots[2 * row], diagonal[row], PIVOT_NOISE * magnitude);
    }
  }

  solve(f: Float64Array, g: Float64Array): Pair {
    const { columnStarts, rowIndices } = this.pattern;
    const { entries, pivots } = this;
    const rounded = permute(this.pattern.order, f, g);
    const z = new Float64Array(pivots.length);
    for (let j = 0; j < rounded.length; j++) z[2 * j] = rounded[j];
    for (let j = 0; j < rounded.length; j++) {
      normalise(z, j);
      const high = z[2 * j];
      const low = z[2 * j + 1];
      if (high === 0) continue;
      for (let k = columnStarts[j], end = columnStarts[j + 1]; k < end; k++) {
        subtractProduct(z, rowIndices[k], entries, k, high, low);
      }
      divide(z, j, high, low, pivots, j);
    }
    for (let j = rounded.length - 1; j >= 0; j--) {
      for (let k = columnStarts[j], end = columnStarts[j + 1]; k < end; k++) {
        subtractProduct(z, j, entries, k, z[2 * rowIndices[k]], z[2 * rowIndices[k] + 1]);
      }
      normalise(z, j);
      rounded[j] = z[2 * j];
    }
    const solution = scatter(rounded, this.pattern.order, rounded.length);
    return { x: solution.subarray(0, f.length), y: solution.subarray(f.length) };
  }
}
