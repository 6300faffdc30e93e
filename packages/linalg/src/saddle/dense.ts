import { GRAM_SCRATCH_WIDTH, type Kernels, padded, workspace } from "../kernels.ts";
import type { SparseMatrix } from "../sparse.ts";
import type { Factorisation, Pair } from "./factorisation.ts";

const PIVOT_NOISE = 2e-15;
/** A zero on the side that is eliminated becomes a large weight, which costs as many digits as it gains. */
const ELIMINATED_REGULARISATION = 1e-9;
const KEPT_REGULARISATION = 1e-28;

type Arrays = Record<"t" | "triangle" | "scratch" | "roots" | "diagonal" | "short" | "long", Float64Array>;

/** Flops and bytes for the normal equations of `size` unknowns and `depth` terms. */
export function denseCost(size: number, depth: number): { flops: number; bytes: number } {
  return {
    flops: size * size * (depth + size / 3),
    bytes: 8 * (size + 4) * (2 * depth + size + 2 * GRAM_SCRATCH_WIDTH),
  };
}

/**
 * Weighted normal equations on the SIMD kernels. With T = Mᵀ they are diag(p) + T diag(1/q) Tᵀ, in x; when `keepRows`
 * is set, T = M and they are diag(q) + T diag(1/p) Tᵀ, in y.
 */
export class NormalEquations implements Factorisation {
  readonly regularisation: { p: number; q: number };
  /** QR takes about five times as long as Cholesky, and does not square the condition number. */
  method: "cholesky" | "qr" = "cholesky";
  private readonly kept: number;
  private readonly eliminated: number;
  private readonly size: number;
  private readonly depth: number;
  private readonly space: Arrays & { kernels: Kernels };
  private divisors: Float64Array = new Float64Array(0);

  constructor(
    matrix: SparseMatrix,
    private readonly keepRows: boolean,
  ) {
    this.kept = keepRows ? matrix.rows : matrix.columns;
    this.eliminated = keepRows ? matrix.columns : matrix.rows;
    this.regularisation = keepRows
      ? { p: ELIMINATED_REGULARISATION, q: KEPT_REGULARISATION }
      : { p: KEPT_REGULARISATION, q: ELIMINATED_REGULARISATION };
    const size = padded(this.kept);
    const depth = padded(this.eliminated);
    this.size = size;
    this.depth = depth;
    this.space = workspace({
      t: size * depth,
      triangle: size * size,
      roots: depth,
      diagonal: size,
      short: size,
      long: depth,
      scratch: size * Math.max(depth, GRAM_SCRATCH_WIDTH),
    });
    const { t } = this.space;
    const { rowStarts, columnIndices, values } = matrix;
    const rowStride = keepRows ? depth : 1;
    const columnStride = keepRows ? 1 : depth;
    for (let i = 0; i < matrix.rows; i++) {
      for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++) {
        t[i * rowStride + columnIndices[k] * columnStride] = values[k];
      }
    }
  }

  factor(p: Float64Array, q: Float64Array): void {
    const { size, depth } = this;
    const { kernels, t, triangle, scratch, roots, diagonal } = this.space;
    this.divisors = this.keepRows ? p : q;
    for (let k = 0; k < this.eliminated; k++) roots[k] = 1 / Math.sqrt(this.divisors[k]);
    diagonal.fill(1).set(this.keepRows ? q : p);
    const shared = [triangle.byteOffset, t.byteOffset, size, depth, roots.byteOffset] as const;
    if (this.method === "qr") {
      diagonal.set(diagonal.map(Math.sqrt));
      kernels.householder(...shared, diagonal.byteOffset, scratch.byteOffset);
      return;
    }
    kernels.gram(...shared, scratch.byteOffset);
    for (let j = 0; j < size; j++) {
      triangle[j * size + j] += diagonal[j];
      diagonal[j] = PIVOT_NOISE * triangle[j * size + j];
    }
    kernels.cholesky(triangle.byteOffset, size, diagonal.byteOffset);
  }

  solve(f: Float64Array, g: Float64Array): Pair {
    const { kernels, t, triangle, short, long } = this.space;
    const { size, depth, divisors, keepRows } = this;
    const keptSide = keepRows ? g : f;
    const eliminatedSide = keepRows ? f : g;
    const sign = keepRows ? -1 : 1;
    long.fill(0);
    for (let k = 0; k < this.eliminated; k++) long[k] = eliminatedSide[k] / divisors[k];
    kernels.multiply(t.byteOffset, size, depth, long.byteOffset, short.byteOffset);
    for (let j = 0; j < this.kept; j++) short[j] += sign * keptSide[j];
    kernels.solveFactored(triangle.byteOffset, size, short.byteOffset);
    kernels.multiplyTransposed(t.byteOffset, size, depth, short.byteOffset, long.byteOffset);
    for (let k = 0; k < this.eliminated; k++) long[k] = (sign * (long[k] - eliminatedSide[k])) / divisors[k];
    const kept = short.slice(0, this.kept);
    const eliminated = long.slice(0, this.eliminated);
    return keepRows ? { x: eliminated, y: kept } : { x: kept, y: eliminated };
  }

  /** M · vector, or Mᵀ · vector. */
  multiply(vector: Float64Array, transposed: boolean): Float64Array {
    const { kernels, t, short, long } = this.space;
    if (transposed === this.keepRows) {
      short.fill(0).set(vector);
      kernels.multiplyTransposed(t.byteOffset, this.size, this.depth, short.byteOffset, long.byteOffset);
      return long.slice(0, this.eliminated);
    }
    long.fill(0).set(vector);
    kernels.multiply(t.byteOffset, this.size, this.depth, long.byteOffset, short.byteOffset);
    return short.slice(0, this.kept);
  }
}
