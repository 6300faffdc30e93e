import { seedOf } from "../chance.ts";
import { touchedColumns } from "../products.ts";
import { exactParts, type Reading } from "../reading.ts";
import { leading, type SparseMatrix, selectRows, stackRows } from "../sparse.ts";
import { concatenate, filled, gather, indicesWhere, seededVector } from "../vector.ts";
import { LEAST_PRIME, Modulus, PRIME_COUNT } from "./residues.ts";
import { type Basis, eliminate } from "./sparse-elimination.ts";

export type { Basis };

/** The same rows twice: as given, which says what numbers they are, and equilibrated, to choose pivots by. */
export interface RankProblem {
  readonly given: SparseMatrix;
  readonly reading: Reading;
  readonly scaled: SparseMatrix;
  /** A row that is left smaller than this stays out of the basis. */
  readonly leastPivot?: number;
}

const LEAST_PIVOT = 1e-11;
/** For a minor that is a product of such primes and nothing else. For any other it is far less. */
const WORST_CHANCE = 1e-8;

/** Its rows are independent for certain, as their determinant has a residue. That they span the rest is only likely. */
export function findBasis({ given, reading, scaled, leastPivot = LEAST_PIVOT }: RankProblem): Basis {
  const modulus = new Modulus(seedOf(given));
  return eliminate(leading(scaled), modulus.residuesOf(given.values, reading), { modulus, leastPivot });
}

/**
 * Whether a basis spans exactly the rows that it seems to. If not, some minor is not zero, and each prime that hides it
 * divides it. Hadamard's bound limits how many can, and so says how many primes to draw.
 */
export function isSpanning({ given, reading, scaled, leastPivot = LEAST_PIVOT }: RankProblem, basis: Basis): boolean {
  const rank = basis.rows.length;
  const isSettled = new Uint8Array(given.rows);
  for (const rows of [basis.rows, basis.inexactRows]) for (let k = 0; k < rows.length; k++) isSettled[rows[k]] = 1;
  const others = selectRows(
    given,
    indicesWhere(given.rows, (i) => !isSettled[i]),
  );
  if (others.rows === 0 || rank === touchedColumns(given).length) return true;
  const divisors = Math.floor(minorBits(given, reading, rank + 1) / Math.log2(LEAST_PRIME));
  // A random combination stands for all the other rows. It has residues only, so it is never a pivot.
  const columns = touchedColumns(others);
  const zeros = filled(columns.length, 0);
  const combined = {
    rows: 1,
    columns: given.columns,
    rowStarts: Int32Array.of(0, zeros.length),
    columnIndices: columns,
    values: zeros,
  };
  const stacked = stackRows(selectRows(leading(scaled), basis.rows), combined);
  const share = Math.min(0.5, divisors / PRIME_COUNT + 2 / LEAST_PRIME);
  const seed = seedOf(given);
  for (let draw = 1, chance = divisors / PRIME_COUNT; chance > WORST_CHANCE; draw++, chance *= share) {
    const modulus = new Modulus(seed + draw);
    const residues = concatenate(
      modulus.residuesOf(selectRows(given, basis.rows).values, reading),
      gather(combination(others, reading, modulus, seed - draw), columns),
    );
    const again = eliminate(stacked, residues, { modulus, leastPivot });
    if (again.rows.length + again.inexactRows.length > rank) return false;
  }
  return true;
}

function combination(rows: SparseMatrix, reading: Reading, modulus: Modulus, seed: number): Float64Array {
  const residues = modulus.residuesOf(rows.values, reading);
  const total = new Float64Array(rows.columns);
  for (const [i, draw] of seededVector(rows.rows, seed).entries()) {
    const weight = Math.floor((draw * modulus.prime) / 2);
    for (let k = rows.rowStarts[i]; k < rows.rowStarts[i + 1]; k++) {
      const j = rows.columnIndices[k];
      total[j] = modulus.reduce(total[j] + weight * residues[k]);
    }
  }
  return total;
}

/** log₂ of Hadamard's bound on the minors of some order, once each row is multiplied up to integers. */
function minorBits({ rows, rowStarts, values }: SparseMatrix, reading: Reading, order: number): number {
  const radixBits = reading === "decimal" ? Math.log2(10) : 1;
  const bits = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    let [largest, places] = [0, 0];
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      const value = values[k];
      largest = Math.max(largest, Math.abs(value));
      if ((value | 0) !== value) places = Math.max(places, -exactParts(value, reading)[1]);
    }
    if (largest > 0) bits[i] = Math.log2(largest) + Math.log2(rowStarts[i + 1] - rowStarts[i]) / 2 + places * radixBits;
  }
  return bits
    .sort()
    .slice(-order)
    .reduce((total, count) => total + count, 1);
}
