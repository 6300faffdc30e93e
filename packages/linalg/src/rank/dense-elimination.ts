import { workspace } from "../kernels.ts";
import type { SparseMatrix } from "../sparse.ts";
import { indicesWhere, maxAbs } from "../vector.ts";
import { inverse, PRIME, reduce } from "./residues.ts";
import { isExactZero, LEAST_PIVOT, type Pivots, type Row } from "./row.ts";

/** Finishes an elimination that has filled in. */
export function eliminateRest(rows: ReadonlyMap<number, Row>, columns: Int32Array): Pivots {
  const places = new Int32Array(columns[columns.length - 1] + 1);
  for (let place = 0; place < columns.length; place++) places[columns[place]] = 2 * place;
  return eliminate([...rows.keys()], columns, (index, numbers) => {
    const row = rows.get(index) as Row;
    for (let at = 0; at < row.length; at++) {
      numbers[places[row.columns[at]]] = row.numbers[2 * at];
      numbers[places[row.columns[at]] + 1] = row.numbers[2 * at + 1];
    }
    return row.largest;
  });
}

/** Eliminates a matrix that is dense from the start. */
export function eliminateDense(
  { rows, columns, rowStarts, columnIndices, values }: SparseMatrix,
  residues: Float64Array,
): Pivots {
  const all = (count: number): Int32Array => indicesWhere(count, () => true);
  return eliminate([...all(rows)], all(columns), (index, numbers) => {
    for (let k = rowStarts[index]; k < rowStarts[index + 1]; k++) {
      numbers[2 * columnIndices[k]] = values[k];
      numbers[2 * columnIndices[k] + 1] = residues[k];
    }
    return maxAbs(values.subarray(rowStarts[index], rowStarts[index + 1]));
  });
}

/** Complete pivoting on the SIMD kernels. `fill` writes a row's pairs, and returns its largest entry. */
function eliminate(
  rows: number[],
  columns: Int32Array,
  fill: (index: number, numbers: Float64Array) => number,
): Pivots {
  const width = 2 * columns.length;
  const { kernels, pairs, release } = workspace({ pairs: rows.length * width });
  const open = rows.map((index, k) => {
    const numbers = pairs.subarray(k * width, (k + 1) * width);
    return { index, numbers, address: numbers.byteOffset, largest: fill(index, numbers) };
  });
  const labels = columns.slice();
  const pivots: Pivots = { rows: [], columns: [], inexactRows: [] };
  let length = columns.length;
  while (length > 0 && open.length > 0) {
    let chosen = 0;
    for (let k = 1; k < open.length; k++) if (open[k].largest > open[chosen].largest) chosen = k;
    const { index, numbers, address } = open[chosen];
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
      row.largest = kernels.subtractPairs(row.address, address, length, factor, residueFactor, PRIME);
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
