/** A vector in two blocks: one entry for each column of the matrix, and one for each row. */
export interface Pair {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** The kernels do about this many flops in the time of one scalar operation. */
export const SIMD_GAIN: number = 5;

/** An approximate inverse of [diag(p) Mᵀ; M −diag(q)], for positive p and q. */
export interface Factorisation {
  /** What stands in for a zero in p or q, as a share of the diagonal that elimination would put there. */
  readonly regularisation: { readonly p: number | Float64Array; readonly q: number | Float64Array };
  /** What each takes, in operations of scalar speed. */
  readonly work: { readonly factor: number; readonly solve: number };
  factor(p: Float64Array, q: Float64Array): void;
  solve(f: Float64Array, g: Float64Array): Pair;
  /** Gives up its share of the kernels' memory. */
  release(): void;
}
