import { sumOfSquares, widest } from "./block.ts";
import { OVERHEAD, spend, words } from "./budget.ts";
import { bitLength, primitive } from "./ratio.ts";
import { Rejection } from "./rejection.ts";
import type { Sparse } from "./system.ts";

interface Row {
  readonly index: number;
  readonly places: number[];
  readonly values: bigint[];
}

/**
 * Proves that the rows of B have rank at most `basis.length`. Every larger minor vanishes modulo primes whose
 * product exceeds Hadamard's bound on it, so it is zero.
 */
export function checkRankAtMost(A: Sparse, B: number[], basis: number[]): void {
  const rank = basis.length;
  const rows = distinctDirections(A, [...basis, ...B]);
  if (rank >= A.columns || rank >= rows.length) return;
  const squaredNorms = rows.map((row) => sumOfSquares(row.values)).sort((a, b) => (a < b ? 1 : -1));
  const squaredBound = squaredNorms.slice(0, rank + 1).reduce((product, value) => product * value, 1n);
  const residueWork = OVERHEAD + words(widest(rows.map((row) => row.values)));
  const entries = rows.reduce((count, row) => count + row.values.length, 0);

  // With (rank + 1) p² < 2⁵², doubles hold every intermediate integer exactly.
  let prime = Math.floor(Math.sqrt(2 ** 52 / (rank + 1)));
  for (let squaredProduct = 1n; squaredProduct <= squaredBound; squaredProduct *= BigInt(prime) ** 2n) {
    prime = primeBelow(prime);
    spend(entries * residueWork + words(bitLength(squaredProduct)));
    const extra = firstRowBeyondRank(rows, A.columns, rank, prime);
    if (extra !== undefined) {
      throw new Rejection("rank", `the rows of B have rank above ${rank}: see row ${extra + 1}`, [extra]);
    }
  }
}

/** Leaves out zero rows and multiples of earlier rows, which cannot raise a rank. */
function distinctDirections(A: Sparse, indices: number[]): Row[] {
  const rows = new Map<string, Row>();
  for (const index of new Set(indices)) {
    const values = primitive(A.rows[index][0] < 0n ? A.rows[index].map((value) => -value) : A.rows[index]);
    const key = `${A.places[index]}:${values}`;
    if (values.length > 0 && !rows.has(key)) rows.set(key, { index, places: A.places[index], values });
  }
  return [...rows.values()];
}

export function primeBelow(limit: number): number {
  for (let candidate = limit - 1; candidate > 1; candidate--) {
    let divisor = 2;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor++;
    spend(divisor);
    if (divisor * divisor > candidate) return candidate;
  }
  throw new Rejection("oversized", "the rank takes more primes than the checker has");
}

/** The inverse modulo a prime below 2²⁶, by Fermat's little theorem. */
export function inverseModulo(value: number, prime: number): number {
  let [result, power] = [1, value];
  for (let exponent = prime - 2; exponent > 0; exponent >>= 1) {
    if (exponent & 1) result = (result * power) % prime;
    power = (power * power) % prime;
  }
  return result;
}

/** Gaussian elimination modulo a prime. Sums are reduced only when they are read. */
function firstRowBeyondRank(rows: Row[], columns: number, rank: number, prime: number): number | undefined {
  const modulus = BigInt(prime);
  const pivots: { places: Int32Array; values: Float64Array }[] = [];
  const work = new Float64Array(columns);
  for (const row of rows) {
    let steps = 4 * columns + pivots.length;
    work.fill(0);
    row.places.forEach((j, k) => {
      work[j] = Number(row.values[k] % modulus);
    });
    for (const { places, values } of pivots) {
      const factor = work[places[0]] % prime;
      if (factor === 0) continue;
      for (let k = 0; k < places.length; k++) work[places[k]] -= factor * values[k];
      steps += places.length;
    }
    spend(steps);
    const left: number[] = [];
    for (let j = 0; j < columns; j++) if (work[j] !== 0 && work[j] % prime !== 0) left.push(j);
    if (left.length === 0) continue;
    if (pivots.length === rank) return row.index;
    const inverse = inverseModulo(work[left[0]] % prime, prime);
    const values = new Float64Array(left.map((j) => ((work[j] % prime) * inverse) % prime));
    pivots.push({ places: new Int32Array(left), values });
  }
  return undefined;
}
