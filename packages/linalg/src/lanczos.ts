import { dot, norm, plusMultiple, times } from "./vector.ts";

export interface Eigenpair {
  readonly value: number;
  readonly vector: Float64Array;
  /** ‖Tv − value · v‖ / value. Some eigenvalue lies within this share of `value`. */
  readonly residual: number;
}

/** Vectors kept before a restart, which bounds the memory. */
const MOST_VECTORS = 120;

/**
 * The largest eigenvalue of a positive semidefinite operator, from below, by Lanczos iteration with full
 * reorthogonalisation. Stops at `tolerance` in the residual, or after `mostSteps`.
 */
export function largestEigenpair(
  operator: (v: Float64Array) => Float64Array,
  start: Float64Array,
  tolerance: number,
  mostSteps: number,
): Eigenpair {
  const basis = [times(1 / norm(start), start)];
  const diagonal: number[] = [];
  const offDiagonal: number[] = [];
  for (;;) {
    const last = basis[basis.length - 1];
    const next = operator(last);
    diagonal.push(dot(next, last));
    orthogonalise(next, basis);
    const length = norm(next);
    const { value, vector: coordinates } = largestOfTridiagonal(diagonal, offDiagonal);
    const residual = (length * Math.abs(coordinates[basis.length - 1])) / value;
    const finished = !(residual > tolerance) || basis.length >= mostSteps;
    if (finished || basis.length === MOST_VECTORS) {
      const vector = basis.reduce(
        (total, v, k) => plusMultiple(total, coordinates[k], v),
        new Float64Array(start.length),
      );
      return finished
        ? { value, vector, residual }
        : largestEigenpair(operator, vector, tolerance, mostSteps - basis.length);
    }
    offDiagonal.push(length);
    basis.push(times(1 / length, next));
  }
}

/** Removes from v, in place, its parts along an orthonormal basis. */
export function orthogonalise(v: Float64Array, basis: readonly Float64Array[]): void {
  // The last two go first, as they hold nearly all that there is to remove.
  for (const other of [...basis.slice(-2), ...basis]) {
    const overlap = dot(v, other);
    for (let i = 0; i < v.length; i++) v[i] -= overlap * other[i];
  }
}

/** By bisection on the least shift that leaves shift · I − T positive definite, then inverse iteration. */
function largestOfTridiagonal(diagonal: number[], offDiagonal: number[]): { value: number; vector: Float64Array } {
  const size = diagonal.length;
  const pivots = new Float64Array(size);
  const isAbove = (shift: number): boolean => {
    for (let k = 0; k < size; k++) {
      pivots[k] = shift - diagonal[k] - (k > 0 ? offDiagonal[k - 1] * (offDiagonal[k - 1] / pivots[k - 1]) : 0);
      if (!(pivots[k] > 0)) return false;
    }
    return true;
  };
  let low = Math.max(...diagonal);
  let high = (low + 2 * Math.max(0, ...offDiagonal)) * (1 + 1e-15);
  for (let step = 0; step < 54; step++) {
    const middle = (low + high) / 2;
    if (isAbove(middle)) high = middle;
    else low = middle;
  }
  isAbove(high * (1 + 1e-14));
  let vector: Float64Array = new Float64Array(size).fill(1);
  for (let step = 0; step < 2; step++) {
    for (let k = 1; k < size; k++) vector[k] += (offDiagonal[k - 1] / pivots[k - 1]) * vector[k - 1];
    for (let k = size - 1; k >= 0; k--) {
      vector[k] = (vector[k] + (k + 1 < size ? offDiagonal[k] * vector[k + 1] : 0)) / pivots[k];
    }
    vector = times(1 / norm(vector), vector);
  }
  return { value: low, vector };
}
