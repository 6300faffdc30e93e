import { filled, type Reading, readingOf, reciprocalPowerOfTwo, type SparseMatrix, scale } from "@hoffman/linalg";
import { type RowClasses, rowClasses } from "./partition/presolve.ts";

/** Sizes from 1 / this to this are left alone. */
const ORDINARY_SIZE = 1e20;

/** The system Ax ≤ 0 as the steps see it. */
export class System {
  readonly original: SparseMatrix;
  /** `original` times `unit`, a power of two that keeps squares from overflowing. H₀(original) = unit · H₀(matrix). */
  readonly matrix: SparseMatrix;
  readonly unit: number;
  readonly classes: RowClasses;
  private knownReading?: Reading;

  constructor({ rows, columns, rowStarts, columnIndices, values }: SparseMatrix) {
    // A matrix from another thread has another hidden class, which would make the engine compile every loop again.
    const original = { rows, columns, rowStarts, columnIndices, values };
    this.original = original;
    this.unit = unitFor(original.values);
    this.matrix = this.unit === 1 ? original : scale(original, filled(original.rows, this.unit));
    this.classes = rowClasses(original);
  }

  /** Which exact numbers the entries stand for, where a rank depends on it. */
  get reading(): Reading {
    this.knownReading ??= readingOf(this.original.values);
    return this.knownReading;
  }
}

function unitFor(values: Float64Array): number {
  let largest = 0;
  let smallest = Infinity;
  for (let k = 0; k < values.length; k++) {
    const size = Math.abs(values[k]);
    if (size > largest) largest = size;
    if (size < smallest) smallest = size;
  }
  // The largest entry goes to 1, unless that would bring the smallest near underflow.
  const size = smallest > 1e-150 * largest ? largest : Math.sqrt(smallest) * Math.sqrt(largest);
  return size > ORDINARY_SIZE || size < 1 / ORDINARY_SIZE ? reciprocalPowerOfTwo(size) : 1;
}
