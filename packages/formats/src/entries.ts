import { fromTriplets, RowBuilder, type SparseMatrix } from "@hoffman/linalg";
import { count, refuse } from "./errors.ts";
import { limits } from "./limits.ts";
import type { Reading } from "./reading.ts";

export function checkSize(rows: number, columns: number, nonZeros = 0): void {
  if (rows > limits.dimension || columns > limits.dimension) {
    refuse(`The matrix is ${rows} × ${columns}; the limit is ${count(limits.dimension, "row")} and as many columns.`);
  }
  if (nonZeros > limits.nonZeros) refuse(`The matrix is over the limit of ${count(limits.nonZeros, "non-zero")}.`);
}

/** Collects entries in any order. Memory follows the entries that arrive, never a size that a header claims. */
export class Entries {
  private rows = new Int32Array(256);
  private columns = new Int32Array(256);
  private values = new Float64Array(256);
  private length = 0;
  private inRowOrder = true;

  /** `expected` only stops the arrays from growing further than they need. */
  constructor(private readonly expected = 0) {}

  add(row: number, column: number, value: number): void {
    if (value === 0) return;
    const k = this.length++;
    if (k === this.values.length) this.grow();
    if (k > 0 && (row - this.rows[k - 1] || column - this.columns[k - 1]) <= 0) this.inRowOrder = false;
    this.rows[k] = row;
    this.columns[k] = column;
    this.values[k] = value;
  }

  get size(): number {
    return this.length;
  }

  /** Entries at the same place are summed. */
  build(rows: number, columns: number): SparseMatrix {
    checkSize(rows, columns, this.length);
    if (rows === 0 || columns === 0) refuse(`The matrix is empty (${rows} × ${columns}).`);
    const matrix = this.inRowOrder
      ? this.copyRows(rows, columns)
      : fromTriplets(
          rows,
          columns,
          this.rows,
          this.columns.subarray(0, this.length),
          this.values.subarray(0, this.length),
        );
    for (let i = 0; i < rows; i++) {
      for (let k = matrix.rowStarts[i]; k < matrix.rowStarts[i + 1]; k++) {
        if (Number.isFinite(matrix.values[k])) continue;
        refuse(`Row ${i + 1}, column ${matrix.columnIndices[k] + 1}: ${matrix.values[k]} is not a finite number.`);
      }
    }
    return matrix;
  }

  buildNotingSums(rows: number, columns: number, reading: Reading): SparseMatrix {
    const matrix = this.build(rows, columns);
    if (matrix.values.length < this.length) reading.note("Entries listed more than once were summed.");
    return matrix;
  }

  private copyRows(rows: number, columns: number): SparseMatrix {
    const builder = new RowBuilder(columns, this.length);
    for (let i = 0, k = 0; i < rows; i++) {
      for (; k < this.length && this.rows[k] === i; k++) builder.add(this.columns[k], this.values[k]);
      builder.endRow();
    }
    return builder.build();
  }

  private grow(): void {
    checkSize(0, 0, this.length);
    const { rows, columns, values } = this;
    const capacity =
      this.expected > values.length ? Math.min(this.expected, 8 * values.length) : Math.ceil(1.5 * values.length);
    this.rows = new Int32Array(capacity);
    this.columns = new Int32Array(capacity);
    this.values = new Float64Array(capacity);
    this.rows.set(rows);
    this.columns.set(columns);
    this.values.set(values);
  }
}
