import { workspace } from "../kernels.ts";
import type { SparseMatrix } from "../sparse.ts";
import { indicesWhere, maxAbs } from "../vector.ts";
import { isExactZero, type Pivots, type Rows, type Rules } from "./row.ts";

/** A reduced residue is about 2²⁵ at most, so one and this many products of two stay well below 2⁵³, and exact. */
const STEPS_PER_REDUCTION = 7;

/** Finishes an elimination that has filled in. */
export function eliminateRest(rows: Rows, left: number[], columns: Int32Array, rules: Rules): Pivots {
  const places = new Int32Array(columns[columns.length - 1] + 1);
  for (let place = 0; place < columns.length; place++) places[columns[place]] = 2 * place;
  return eliminate(left, columns, rules, (index, numbers) => {
    for (let at = rows.starts[index]; at < rows.starts[index] + rows.lengths[index]; at++) {
      numbers[places[rows.columns[at]]] = rows.numbers[2 * at];
      numbers[places[rows.columns[at]] + 1] = rows.numbers[2 * at + 1];
    }
    return rows.largest[index];
  });
}

/** Eliminates a matrix that is dense from the start. */
export function eliminateDense(
  { rows, columns, rowStarts, columnIndices, values }: SparseMatrix,
  residues: Float64Array,
  rules: Rules,
): Pivots {
  const all = (count: number): Int32Array => indicesWhere(count, () => true);
  return eliminate([...all(rows)], all(columns), rules, (index, numbers) => {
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
  rules: Rules,
  fill: (index: number, numbers: Float64Array) => number,
): Pivots {
  const width = 2 * columns.length;
  const { kernels, pairs, open, release } = workspace({ pairs: rows.length * width, open: 2 * rows.length });
  const entries = rows.map((index, k) => {
    const numbers = pairs.subarray(k * width, (k + 1) * width);
    open[2 * k] = numbers.byteOffset;
    open[2 * k + 1] = fill(index, numbers);
    return { index, numbers };
  });
  const labels = columns.slice();
  const pivots: Pivots = { rows: [], columns: [], inexactRows: [] };
  for (let length = columns.length, count = rows.length; length > 0 && count > 0; ) {
    // The last open row takes the chosen one's place, and the last column the pivot's.
    const chosen = kernels.largestRow(open.byteOffset, count--);
    const { index, numbers } = entries[chosen];
    entries[chosen] = entries[count];
    open.copyWithin(2 * chosen, 2 * count, 2 * count + 2);
    kernels.reducePairs(numbers.byteOffset, length, rules.modulus.prime);
    const at = largestEntry(numbers, length);
    if (at < 0) continue;
    const [pivot, residue] = [numbers[2 * at], numbers[2 * at + 1]];
    if (Math.abs(pivot) < rules.leastPivot || residue === 0) {
      pivots.inexactRows.push(index);
      continue;
    }
    pivots.rows.push(index);
    pivots.columns.push(labels[at]);
    labels[at] = labels[--length];
    numbers.copyWithin(2 * at, 2 * length, 2 * length + 2);
    kernels.clearColumn(
      open.byteOffset,
      count,
      numbers.byteOffset,
      at,
      length,
      pivot,
      rules.modulus.inverse(residue),
      rules.modulus.prime,
      Number(pivots.rows.length % STEPS_PER_REDUCTION === 0),
    );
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
