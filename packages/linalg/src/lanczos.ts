import { dot, norm, plusMultiple, times } from "./vector.ts";

export interface Eigenpair {
  readonly value: number;
  readonly vector: Float64Array;
  /** ‖Tv − value · v‖ / value. Some eigenvalue lies within this share of `value`. */
  readonly residual: number;
}

/** Vectors kept before a restart, which bounds the memory. */
export const MOST_VECTORS: number = 120;
const SETTLED_STEPS = 30;

/** Lanczos iteration on a positive semidefinite operator, with full reorthogonalisation. */
export class Lanczos {
  private readonly basis: Float64Array[];
  private readonly diagonal: number[] = [];
  /** The last one leads to the next vector. */
  private readonly offDiagonal: number[] = [];
  private ritz = { value: 0, vector: new Float64Array(0) as Float64Array };

  constructor(
    private readonly operator: (v: Float64Array) => Float64Array,
    start: Float64Array,
  ) {
    this.basis = [times(1 / norm(start), start)];
  }

  get steps(): number {
    return this.diagonal.length;
  }

  /** The largest eigenvalue, from below. */
  get value(): number {
    return this.ritz.value;
  }

  get residual(): number {
    return (this.offDiagonal[this.steps - 1] * Math.abs(this.ritz.vector[this.steps - 1])) / this.value;
  }

  get eigenpair(): Eigenpair {
    const { basis, value, residual } = this;
    const zero: Float64Array = new Float64Array(basis[0].length);
    return {
      value,
      residual,
      vector: this.ritz.vector.reduce((sum, part, k) => plusMultiple(sum, part, basis[k]), zero),
    };
  }

  step(): void {
    const { basis, diagonal, offDiagonal } = this;
    const last = basis[basis.length - 1];
    const next = this.operator(last);
    diagonal.push(dot(next, last));
    // What is left after much cancellation is not yet orthogonal; if it cancels again, it was nothing but rounding.
    if (cancels(next, basis) && cancels(next, basis)) next.fill(0);
    this.ritz = largestOfTridiagonal(diagonal, offDiagonal);
    offDiagonal.push(norm(next));
    basis.push(times(1 / norm(next), next));
  }

  /**
   * Whether `limit` is above the largest eigenvalue λ, given that the unit start has at least this product with its
   * eigenvector. The next Lanczos vector is p(T) · start and has length 1, so p(λ) · overlap ≤ 1; and p only grows
   * beyond its largest root.
   */
  isBelow(limit: number, overlap: number): boolean {
    const { diagonal, offDiagonal } = this;
    let growth = overlap;
    for (let k = 0, pivot = 1; k < diagonal.length; k++) {
      pivot = limit - diagonal[k] - (k > 0 ? offDiagonal[k - 1] * (offDiagonal[k - 1] / pivot) : 0);
      if (!(pivot > 0)) return false;
      growth *= pivot / offDiagonal[k];
    }
    return growth > 1;
  }
}

/**
 * The largest eigenvalue from below. Stops at `tolerance` in the residual, or after `mostSteps`. Within a cluster the
 * value settles long before the vector does, so it also stops when many steps have gained less than `tolerance`.
 * The operator is told the residual so far, since the later products count for less (Simoncini, 2005).
 */
export function largestEigenpair(
  operator: (v: Float64Array, residual: number) => Float64Array,
  start: Float64Array,
  tolerance: number,
  mostSteps: number,
): Eigenpair {
  const values: number[] = [];
  let residual = 1;
  const from = (vector: Float64Array): Lanczos => new Lanczos((v) => operator(v, residual), vector);
  for (let lanczos = from(start); ; ) {
    lanczos.step();
    values.push(lanczos.value);
    residual = lanczos.residual;
    const hasSettled = lanczos.value <= (1 + tolerance) * (values.at(-SETTLED_STEPS) ?? 0);
    if (!(residual > tolerance) || hasSettled || values.length >= mostSteps) return lanczos.eigenpair;
    if (lanczos.steps === MOST_VECTORS) lanczos = from(lanczos.eigenpair.vector);
  }
}

/** Orthogonalises v, and says whether little of it is left. */
function cancels(v: Float64Array, basis: readonly Float64Array[]): boolean {
  const before = norm(v);
  orthogonalise(v, basis);
  return norm(v) < 1e-3 * before;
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
