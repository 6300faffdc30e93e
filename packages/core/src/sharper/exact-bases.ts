import { exactParts, type Reading, type SparseMatrix, seededVector } from "@hoffman/linalg";

/** Enumeration gives up beyond this many bases, or this many products of 64-bit words. */
const MOST_BASES = 4000;
const MOST_WORK = 4e7;

/**
 * Every basis of { u : Au ≤ 1 } that is feasible once the sides are moved apart infinitesimally, by walking its edges
 * in integer arithmetic. Undefined when there are too many.
 */
export function feasibleBases(matrix: SparseMatrix, reading: Reading): number[][] | undefined {
  const tableau = new Tableau(matrix, reading);
  if (!tableau.reachVertex()) return undefined;
  const keyOf = (rows: number[]): string => rows.toSorted((a, b) => a - b).join();
  const bases = [[...tableau.tight]];
  const seen = new Set([keyOf(tableau.tight)]);
  // Depth first. Each entry is the next edge to try at a basis on the path, and the pivot that leads back from it.
  const path: { next: number; back?: [place: number, column: number] }[] = [{ next: 0 }];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    if (tableau.work > MOST_WORK || bases.length > MOST_BASES) return undefined;
    if (top.next === tableau.tight.length) {
      if (top.back) tableau.pivot(...top.back);
      path.pop();
      continue;
    }
    const column = top.next++;
    const place = tableau.blocking(column);
    if (place === TIE) return undefined;
    if (place === NONE) continue;
    const basis = tableau.tight.with(column, tableau.slack[place]);
    if (seen.has(keyOf(basis))) continue;
    seen.add(keyOf(basis));
    bases.push(basis);
    tableau.pivot(place, column);
    path.push({ next: 0, back: [place, column] });
  }
  return bases;
}

const NONE = -1;
const TIE = -2;

/** determinant · slackᵢ = row[0] + ε row[1] − Σⱼ row[2 + j] · (the variable of column j), all in integers. */
class Tableau {
  /** The row of A whose slack each column holds, and each row of the tableau. */
  readonly tight: number[];
  readonly slack: number[];
  work = 0;
  private rows: bigint[][];
  private determinant = 1n;

  constructor(matrix: SparseMatrix, reading: Reading) {
    const noise = seededVector(matrix.rows, 5);
    this.tight = new Array(matrix.columns).fill(NONE);
    this.slack = Array.from(noise, (_, i) => i);
    this.rows = this.slack.map((i) => {
      const [side, ...entries] = integerRow(matrix, i, reading);
      return [side, side * BigInt(Math.floor(2 ** 31 * noise[i])), ...entries];
    });
  }

  /** From u = 0, trades each coordinate for a slack, and drops those along which no row changes. */
  reachVertex(): boolean {
    for (let column = this.tight.length - 1; column >= 0; column--) {
      if (!this.rows.some((row) => row[2 + column] > 0n)) for (const row of this.rows) row[2 + column] *= -1n;
      const place = this.blocking(column);
      if (place === TIE || this.work > MOST_WORK) return false;
      if (place === NONE) {
        this.tight.splice(column, 1);
        for (const row of this.rows) row.splice(2 + column, 1);
      } else {
        this.pivot(place, column);
        this.rows.splice(place, 1);
        this.slack.splice(place, 1);
      }
    }
    return true;
  }

  /** The row whose slack first reaches zero as the variable of a column grows. */
  blocking(column: number): number {
    let first = NONE;
    let tied = false;
    for (const [place, row] of this.rows.entries()) {
      const rate = row[2 + column];
      if (rate <= 0n) continue;
      const best = this.rows[first];
      const order = best
        ? row[0] * best[2 + column] - best[0] * rate || row[1] * best[2 + column] - best[1] * rate
        : -1n;
      if (order < 0n) first = place;
      if (order <= 0n) tied = order === 0n;
    }
    return tied ? TIE : first;
  }

  /** Edmonds's integer pivoting: every division is exact. */
  pivot(place: number, column: number): void {
    const { determinant } = this;
    const at = 2 + column;
    const pivotRow = this.rows[place];
    const pivot = pivotRow[at];
    this.rows = this.rows.map((row, i) =>
      i === place
        ? row.with(at, determinant)
        : row.map((entry, j) => (j === at ? -entry : (entry * pivot - row[at] * pivotRow[j]) / determinant)),
    );
    this.determinant = pivot;
    [this.tight[column], this.slack[place]] = [this.slack[place], this.tight[column]];
    this.work += this.rows.length * pivotRow.length * (5 + (pivot.toString(16).length / 16) ** 2);
  }
}

/** 1 and then the row, multiplied by the least power of the radix that makes them all integers. */
function integerRow(
  { columns, rowStarts, columnIndices, values }: SparseMatrix,
  row: number,
  reading: Reading,
): bigint[] {
  const radix = reading === "decimal" ? 10n : 2n;
  const parts = Array.from(values.subarray(rowStarts[row], rowStarts[row + 1]), (value) => exactParts(value, reading));
  const least = Math.min(0, ...parts.map(([, exponent]) => exponent));
  const result = new Array<bigint>(columns + 1).fill(0n).fill(radix ** BigInt(-least), 0, 1);
  for (const [k, [digits, exponent]] of parts.entries()) {
    result[1 + columnIndices[rowStarts[row] + k]] = BigInt(digits) * radix ** BigInt(exponent - least);
  }
  return result;
}
