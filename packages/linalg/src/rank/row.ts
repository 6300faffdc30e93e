import { FACTOR_BYTES, TooLargeError } from "../limits.ts";
import type { SparseMatrix } from "../sparse.ts";
import type { Modulus } from "./residues.ts";

export interface Pivots {
  readonly rows: number[];
  readonly columns: number[];
  /** Rows that the pivots span to within the least pivot, but not exactly. */
  readonly inexactRows: number[];
}

export interface Rules {
  readonly modulus: Modulus;
  readonly leastPivot: number;
}

/** A column, a double and a residue, with as much again to grow into. */
const BYTES_PER_ENTRY = 40;

/** A zero residue could be chance, so it counts only where the double is small too. `isSpanning` has the last word. */
export function isExactZero(value: number, residue: number): boolean {
  return residue === 0 && Math.abs(value) < 1e-7;
}

/** Rows in the course of elimination, in shared arrays. `numbers` holds each entry's double and then its residue. */
export class Rows {
  columns: Int32Array;
  numbers: Float64Array;
  readonly starts: Int32Array;
  /** 0 once a row is gone. */
  readonly lengths: Int32Array;
  readonly largest: Float64Array;
  private readonly capacities: Int32Array;
  private used: number;

  constructor({ rows, rowStarts, columnIndices, values }: SparseMatrix, residues: Float64Array) {
    this.used = rowStarts[rows];
    this.columns = new Int32Array(2 * this.used);
    this.numbers = new Float64Array(4 * this.used);
    this.starts = rowStarts.slice();
    this.lengths = new Int32Array(rows);
    this.largest = new Float64Array(rows);
    this.columns.set(columnIndices);
    for (let i = 0; i < rows; i++) {
      this.lengths[i] = rowStarts[i + 1] - rowStarts[i];
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        this.numbers[2 * k] = values[k];
        this.numbers[2 * k + 1] = residues[k];
        this.largest[i] = Math.max(this.largest[i], Math.abs(values[k]));
      }
    }
    this.capacities = this.lengths.slice();
  }

  /** Where row i holds a column, or −1. */
  find(i: number, column: number): number {
    const { columns } = this;
    const end = this.starts[i] + this.lengths[i];
    let low = this.starts[i];
    for (let high = end; low < high; ) {
      const middle = (low + high) >> 1;
      if (columns[middle] < column) low = middle + 1;
      else high = middle;
    }
    return low < end && columns[low] === column ? low : -1;
  }

  /** Gives row i the first `length` of these entries. It may move any row. */
  replace(i: number, columns: Int32Array, numbers: Float64Array, length: number): void {
    if (length > this.capacities[i]) {
      const capacity = length + (length >> 1);
      this.lengths[i] = 0;
      if (this.used + capacity > this.columns.length) this.compact(capacity);
      this.starts[i] = this.used;
      this.capacities[i] = capacity;
      this.used += capacity;
    }
    copy(columns, numbers, 0, length, this, this.starts[i]);
    this.lengths[i] = length;
  }

  /** Does nothing, and says so, when row i lacks one of the pivot row's columns. */
  subtractInPlace(i: number, pivotRow: number, factor: number, residueFactor: number, modulus: Modulus): boolean {
    const { columns, numbers } = this;
    const [start, end] = [this.starts[pivotRow], this.starts[pivotRow] + this.lengths[pivotRow]];
    for (let k = start; k < end; k++) if (this.find(i, columns[k]) < 0) return false;
    for (let k = start; k < end; k++) {
      const place = this.find(i, columns[k]);
      numbers[2 * place] -= factor * numbers[2 * k];
      numbers[2 * place + 1] = modulus.reduce(numbers[2 * place + 1] - residueFactor * numbers[2 * k + 1]);
    }
    return true;
  }

  private compact(room: number): void {
    const { columns, numbers, starts, lengths, capacities } = this;
    let needed = room;
    for (let i = 0; i < lengths.length; i++) needed += lengths[i] > 0 ? capacities[i] : 0;
    if (needed * BYTES_PER_ENTRY > FACTOR_BYTES) throw new TooLargeError("finding the rank");
    this.columns = new Int32Array(Math.max(2 * needed, lengths.length));
    this.numbers = new Float64Array(2 * this.columns.length);
    this.used = 0;
    for (let i = 0; i < lengths.length; i++) {
      if (lengths[i] === 0) capacities[i] = 0;
      copy(columns, numbers, starts[i], lengths[i], this, this.used);
      starts[i] = this.used;
      this.used += capacities[i];
    }
  }
}

function copy(
  columns: Int32Array,
  numbers: Float64Array,
  from: number,
  length: number,
  target: Rows,
  to: number,
): void {
  const { columns: ownColumns, numbers: own } = target;
  for (let k = from, at = to; k < from + length; k++, at++) {
    ownColumns[at] = columns[k];
    own[2 * at] = numbers[2 * k];
    own[2 * at + 1] = numbers[2 * k + 1];
  }
}
