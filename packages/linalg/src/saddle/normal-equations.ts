import { padded, type Workspace } from "../kernels.ts";
import type { SparseMatrix } from "../sparse.ts";
import { entrywiseQuotient } from "../vector.ts";
import type { Factorisation, Pair } from "./factorisation.ts";

const PIVOT_NOISE = 2e-15;
/** A zero on the side that is eliminated becomes a large weight, which costs as many digits as it gains. */
const ELIMINATED_REGULARISATION = 1e-9;
const KEPT_REGULARISATION = 1e-28;

/**
 * Weighted normal equations, factored on the SIMD kernels. With T = Mᵀ they are diag(p) + T diag(1/q) Tᵀ, in x; when
 * `keepRows` is set, T = M and they are diag(q) + T diag(1/p) Tᵀ, in y.
 */
export abstract class NormalEquations implements Factorisation {
  readonly regularisation: { p: number; q: number };
  abstract readonly work: Factorisation["work"];
  protected readonly kept: number;
  protected readonly size: number;
  protected divisors: Float64Array = new Float64Array(0);
  protected abstract readonly space: Record<"triangle" | "diagonal" | "short", Float64Array> & Workspace;

  constructor(
    matrix: SparseMatrix,
    private readonly keepRows: boolean,
  ) {
    this.kept = keepRows ? matrix.rows : matrix.columns;
    this.size = padded(this.kept);
    this.regularisation = keepRows
      ? { p: ELIMINATED_REGULARISATION, q: KEPT_REGULARISATION }
      : { p: KEPT_REGULARISATION, q: ELIMINATED_REGULARISATION };
  }

  /** Puts the lower triangle of T diag(1 / divisors) Tᵀ in `triangle`. */
  protected abstract formGram(): void;
  /** T · long. */
  protected abstract toKept(long: Float64Array): Float64Array;
  /** Tᵀ · short. */
  protected abstract toEliminated(short: Float64Array): Float64Array;

  factor(p: Float64Array, q: Float64Array): void {
    this.divisors = this.keepRows ? p : q;
    this.space.diagonal.fill(1).set(this.keepRows ? q : p);
    this.triangulate();
  }

  protected triangulate(): void {
    const { size } = this;
    const { kernels, triangle, diagonal } = this.space;
    this.formGram();
    for (let j = 0; j < size; j++) {
      triangle[j * size + j] += diagonal[j];
      diagonal[j] = PIVOT_NOISE * triangle[j * size + j];
    }
    kernels.cholesky(triangle.byteOffset, size, diagonal.byteOffset);
  }

  solve(f: Float64Array, g: Float64Array): Pair {
    const { kernels, triangle, short } = this.space;
    const { divisors, keepRows } = this;
    const [keptSide, eliminatedSide] = keepRows ? [g, f] : [f, g];
    const sign = keepRows ? -1 : 1;
    const carried = this.toKept(entrywiseQuotient(eliminatedSide, divisors));
    short.fill(0);
    for (let j = 0; j < carried.length; j++) short[j] = carried[j] + sign * keptSide[j];
    kernels.solveFactored(triangle.byteOffset, this.size, short.byteOffset);
    const kept = short.slice(0, this.kept);
    const eliminated = this.toEliminated(kept);
    for (let k = 0; k < eliminated.length; k++)
      eliminated[k] = (sign * (eliminated[k] - eliminatedSide[k])) / divisors[k];
    return keepRows ? { x: eliminated, y: kept } : { x: kept, y: eliminated };
  }

  release(): void {
    this.space.release();
  }

  /** M · vector, or Mᵀ · vector. */
  multiply(vector: Float64Array, transposed: boolean): Float64Array {
    return transposed === this.keepRows ? this.toEliminated(vector) : this.toKept(vector);
  }
}
