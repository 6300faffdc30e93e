/** A row in the course of elimination. `numbers` holds each entry's double and then its residue. */
export interface Row {
  columns: Int32Array;
  numbers: Float64Array;
  length: number;
  largest: number;
}

export interface Pivots {
  readonly rows: number[];
  readonly columns: number[];
  /** Rows that the pivots span to within LEAST_PIVOT, but not exactly. */
  readonly inexactRows: number[];
}

export const LEAST_PIVOT: number = 1e-11;

/** A zero residue could be chance, once in 67 million, so it counts only where the double is small too. */
export function isExactZero(value: number, residue: number): boolean {
  return residue === 0 && Math.abs(value) < 1e-7;
}
