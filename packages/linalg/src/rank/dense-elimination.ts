import { workspace } from "../kernels.ts";
import { inverse, PRIME, reduce } from "./residues.ts";
import { isExactZero, LEAST_PIVOT, type Pivots, type Row } from "./row.ts";

/** Finishes an elimination that has filled in, with complete pivoting on the SIMD kernels. */
export function eliminateDense(rows: ReadonlyMap<number, Row>, columns: Int32Array): Pivots {
  const width = 2 * columns.length;
  const { kernels, pairs, release } = workspace({ pairs: rows.size * width });
  const places = new Map(Array.from(columns, (column, place) => [column, 2 * place]));
  const open = Array.from(rows, ([index, row], k) => {
    const numbers = pairs.subarray(k * width, (k + 1) * width);
    for (let at = 0; at < row.length; at++) {
      const place = places.get(row.columns[at]) as number;
      numbers[place] = row.numbers[2 * at];
      numbers[place + 1] = row.numbers[2 * at + 1];
    }
    return { index, numbers, largest: row.largest };
  });
  const labels = columns.slice();
  const pivots: Pivots = { rows: [], columns: [], inexactRows: [] };
  let length = columns.length;
  while (length > 0 && open.length > 0) {
    const chosen = open.reduce((best, row, k) => (row.largest > open[best].largest ? k : best), 0);
    const { index, numbers } = open[chosen];
    open.splice(chosen, 1);
    const at = largestEntry(numbers, length);
    if (at < 0) continue;
    const pivot = numbers[2 * at];
    if (Math.abs(pivot) < LEAST_PIVOT || numbers[2 * at + 1] === 0) {
      pivots.inexactRows.push(index);
      continue;
    }
    const inverseResidue = inverse(numbers[2 * at + 1]);
    pivots.rows.push(index);
    pivots.columns.push(labels[at]);
    // The last column takes the pivot column's place.
    labels[at] = labels[--length];
    numbers.copyWithin(2 * at, 2 * length, 2 * length + 2);
    for (const row of open) {
      const factor = row.numbers[2 * at] / pivot;
      const residueFactor = reduce(row.numbers[2 * at + 1] * inverseResidue);
      row.numbers[2 * at] = row.numbers[2 * length];
      row.numbers[2 * at + 1] = row.numbers[2 * length + 1];
      if (factor === 0 && residueFactor === 0) continue;
      row.largest = kernels.subtractPairs(
        row.numbers.byteOffset,
        numbers.byteOffset,
        length,
        factor,
        residueFactor,
        PRIME,
      );
    }
  }
  release();
  return pivots;
}

/** −1 when the row is exactly zero. */
function largestEntry(numbers: Float64Array, length: number): number {
  let best = -1;
  let largest = -1;
  for (let k = 0; k < length; k++) {
    if (isExactZero(numbers[2 * k], numbers[2 * k + 1])) continue;
    const size = numbers[2 * k + 1] === 0 ? 0 : Math.abs(numbers[2 * k]);
    if (size > largest) {
      best = k;
      largest = size;
    }
  }
  return best;
}
