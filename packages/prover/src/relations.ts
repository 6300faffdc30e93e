import {
  abs,
  bitLength,
  combine,
  inverseModulo,
  primeBelow,
  primitive,
  reserve,
  type Sparse,
  spend,
  subsystem,
  widest,
} from "@hoffman/certificate/internal";
import { addMultiple } from "./dense.ts";

/** Row `index` of A is `scale` times `values`, plus `factors` times the earlier pivots, modulo the prime. */
interface Pivot {
  readonly index: number;
  readonly column: number;
  readonly values: Float64Array;
  readonly factors: Float64Array;
  readonly inverseScale: number;
}

/** Finds exact linear relations among the rows of A, by Dixon's p-adic lifting. */
export class RelationFinder {
  private readonly prime: number;
  private readonly shared: Pivot[];

  /** Every relation may use `sharedRows`, which are eliminated once. */
  constructor(
    private readonly A: Sparse,
    sharedRows: number[],
  ) {
    this.prime = primeBelow(Math.floor(Math.sqrt(2 ** 52 / (A.columns + 1))));
    this.shared = this.eliminate([], sharedRows);
  }

  /** Integers c, one for each row of A, with Aᵀc = 0 and c[row] < 0, using only the shared rows and `support`. */
  express(row: number, support: number[]): bigint[] | undefined {
    const pivots = this.eliminate(this.shared, support);
    const used = subsystem(this.A, [...pivots.map((pivot) => pivot.index), row]);
    const times = (weights: bigint[]): bigint[] =>
      combine({ rows: [weights], columns: weights.length, denominator: 1n }, used).rows[0];
    const base = BigInt(this.prime);
    let residual = this.denseRow(row);
    let [expansion, modulus] = [pivots.map(() => 0n), 1n];
    for (let digits = 1, nextAttempt = 1; ; digits++) {
      const digit = this.solve(pivots, residual)?.map(BigInt);
      if (!digit) return undefined;
      const explained = times(digit);
      residual = residual.map((value, j) => (value - explained[j]) / base);
      expansion = expansion.map((value, k) => value + digit[k] * modulus);
      modulus *= base;
      if (digits < nextAttempt) continue;
      nextAttempt = 1.3 * digits;
      const relation = reconstruct(expansion, modulus);
      if (relation && times(relation).every((value) => value === 0n)) {
        const weights = this.A.rows.map(() => 0n);
        for (const [k, value] of primitive(relation).entries()) weights[pivots[k]?.index ?? row] = value;
        return weights;
      }
    }
  }

  private denseRow(row: number): bigint[] {
    const values = Array<bigint>(this.A.columns).fill(0n);
    for (const [k, j] of this.A.places[row].entries()) values[j] = this.A.rows[row][k];
    return values;
  }

  private reduce(pivots: Pivot[], row: bigint[]): { factors: Float64Array; rest: Float64Array } {
    const base = BigInt(this.prime);
    const work = new Float64Array(row.map((value) => (value === 0n ? 0 : Number(value % base))));
    const factors = new Float64Array(pivots.length);
    pivots.forEach((pivot, k) => {
      factors[k] = work[pivot.column] % this.prime;
      if (factors[k] === 0) return;
      spend(row.length);
      addMultiple(work, -factors[k], pivot.values);
    });
    return { factors, rest: work.map((value) => value % this.prime) };
  }

  private eliminate(earlier: Pivot[], rows: number[]): Pivot[] {
    const pivots = [...earlier];
    for (const index of rows) {
      const { factors, rest } = this.reduce(pivots, this.denseRow(index));
      const column = rest.findIndex((value) => value !== 0);
      if (column < 0) continue;
      const inverseScale = inverseModulo(rest[column], this.prime);
      pivots.push({
        index,
        column,
        factors,
        inverseScale,
        values: rest.map((value) => (value * inverseScale) % this.prime),
      });
    }
    return pivots;
  }

  /** The weights of the pivots' rows that give `target` modulo the prime. */
  private solve(pivots: Pivot[], target: bigint[]): number[] | undefined {
    const { factors, rest } = this.reduce(pivots, target);
    if (rest.some((value) => value !== 0)) return undefined;
    for (let k = pivots.length - 1; k >= 0; k--) {
      factors[k] = ((factors[k] % this.prime) * pivots[k].inverseScale) % this.prime;
      if (factors[k] !== 0) addMultiple(factors, -factors[k], pivots[k].factors);
    }
    return [...factors];
  }
}

/** Small fractions with these residues: their numerators, and then minus their common denominator. */
function reconstruct(residues: bigint[], modulus: bigint): bigint[] | undefined {
  const limit = 1n << BigInt((bitLength(modulus) >> 1) - 2);
  const balanced = (value: bigint): bigint => {
    const rest = ((value % modulus) + modulus) % modulus;
    return 2n * rest > modulus ? rest - modulus : rest;
  };
  reserve(4 * residues.length + bitLength(modulus), widest([residues]), bitLength(modulus));
  let denominator = 1n;
  for (const residue of residues) {
    let [previous, current, previousFactor, factor] = [modulus, abs(balanced(residue * denominator)), 0n, 1n];
    while (current > limit) {
      const quotient = previous / current;
      [previous, current] = [current, previous - quotient * current];
      [previousFactor, factor] = [factor, previousFactor - quotient * factor];
    }
    denominator *= abs(factor);
    if (denominator > limit) return undefined;
  }
  return [...residues.map((residue) => balanced(residue * denominator)), -denominator];
}
