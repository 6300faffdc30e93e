import { Buckets } from "../buckets.ts";
import type { SparseMatrix } from "../sparse.ts";
import { indicesWhere } from "../vector.ts";
import { eliminateDense, eliminateRest } from "./dense-elimination.ts";
import { isExactZero, type Pivots, Rows, type Rules } from "./row.ts";

export interface Basis {
  /** Rising rows and columns that cross in an invertible block. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** Rows that the basis spans to within the least pivot, but not exactly. It spans the others modulo a prime. */
  readonly inexactRows: Int32Array;
}

/** Rows that have shrunk wait for a later round, which keeps the basis well conditioned. */
const ROUNDS = [0.1, 1e-3, 1e-5, 1e-7, 1e-9];
/** A pivot is at least this share of the largest entry in its row. */
const PIVOT_SHARE = 0.25;
/** The dense kernel takes over when the shortest row has this many entries, and this share of the columns. */
const DENSE_LENGTH = 40;
const DENSE_SHARE = 0.06;
/** It does everything when this share of all the entries is not zero. */
const DENSE_START = 0.2;
/** A row this many times longer than the pivot row is updated in place, if it gains no entry. */
const MUCH_LONGER = 16;

/**
 * Rank-revealing sparse elimination of an equilibrated matrix, run in doubles and modulo a prime at once. The doubles
 * choose stable pivots; the residues, of the same matrix under any scaling, tell a true zero from a small number.
 */
export function eliminate(matrix: SparseMatrix, residues: Float64Array, rules: Rules): Basis {
  const isDense = matrix.columns >= DENSE_LENGTH && matrix.values.length >= DENSE_START * matrix.rows * matrix.columns;
  const { rows, columns, inexactRows } = isDense
    ? eliminateDense(matrix, residues, rules)
    : new Elimination(matrix, residues, rules).run();
  const sorted = (list: number[]): Int32Array => Int32Array.from(list).sort();
  return { rows: sorted(rows), columns: sorted(columns), inexactRows: sorted(inexactRows) };
}

/** For each column, the rows that have or once had an entry in it: linked lists of pairs (row, next), oldest first. */
class Holders {
  readonly heads: Int32Array;
  links: Int32Array;
  private readonly tails: Int32Array;
  private free = -1;
  private used = 0;

  constructor(columns: number, entries: number) {
    this.heads = new Int32Array(columns).fill(-1);
    this.tails = new Int32Array(columns);
    this.links = new Int32Array(2 * entries + 2);
  }

  add(column: number, row: number): void {
    let link = this.free;
    if (link >= 0) this.free = this.links[link + 1];
    else {
      link = this.used;
      this.used += 2;
      if (link === this.links.length) {
        const longer = new Int32Array(2 * link);
        longer.set(this.links);
        this.links = longer;
      }
    }
    this.links[link] = row;
    this.links[link + 1] = -1;
    if (this.heads[column] < 0) this.heads[column] = link;
    else this.links[this.tails[column] + 1] = link;
    this.tails[column] = link;
  }

  /** For a column that has some. */
  clear(column: number): void {
    this.links[this.tails[column] + 1] = this.free;
    this.free = this.heads[column];
    this.heads[column] = -1;
  }
}

class Elimination {
  private readonly rows: Rows;
  /** Set while a row holds eliminated entries as zeros, and its largest entry is out of date. */
  private readonly isUntidy: Uint8Array;
  private readonly holders: Holders;
  private readonly columnCounts: Int32Array;
  private readonly queue: Buckets;
  private readonly mergedColumns: Int32Array;
  private readonly mergedNumbers: Float64Array;
  private liveColumns = 0;
  private threshold = ROUNDS[0];

  constructor(
    matrix: SparseMatrix,
    residues: Float64Array,
    private readonly rules: Rules,
  ) {
    this.rows = new Rows(matrix, residues);
    this.isUntidy = new Uint8Array(matrix.rows);
    this.holders = new Holders(matrix.columns, matrix.values.length);
    this.columnCounts = new Int32Array(matrix.columns);
    this.queue = new Buckets(matrix.rows, matrix.columns);
    this.mergedColumns = new Int32Array(matrix.columns);
    this.mergedNumbers = new Float64Array(2 * matrix.columns);
    for (let i = 0; i < matrix.rows; i++) {
      for (let k = matrix.rowStarts[i]; k < matrix.rowStarts[i + 1]; k++) this.hold(matrix.columnIndices[k], i);
    }
  }

  run(): Pivots {
    const { lengths } = this.rows;
    const rows: number[] = [];
    const columns: number[] = [];
    for (this.threshold of [...ROUNDS, this.rules.leastPivot]) {
      for (let i = lengths.length - 1; i >= 0; i--) this.enqueue(i);
      for (let i = this.queue.pop(); i >= 0; i = this.queue.pop()) {
        if (this.isUntidy[i]) {
          this.tidy(i);
          continue;
        }
        if (lengths[i] >= DENSE_LENGTH && lengths[i] >= DENSE_SHARE * this.liveColumns) {
          const left = this.remainingRows();
          const live = indicesWhere(this.columnCounts.length, (j) => this.columnCounts[j] > 0);
          const rest = eliminateRest(this.rows, left, live, this.rules);
          return { ...rest, rows: rows.concat(rest.rows), columns: columns.concat(rest.columns) };
        }
        const at = this.choosePivot(i);
        if (at < 0) continue;
        rows.push(i);
        columns.push(this.rows.columns[at]);
        this.eliminate(i, at);
      }
    }
    return { rows, columns, inexactRows: this.remainingRows() };
  }

  private remainingRows(): number[] {
    const { lengths } = this.rows;
    for (let i = 0; i < lengths.length; i++) if (this.isUntidy[i]) this.tidy(i);
    return [...indicesWhere(lengths.length, (i) => lengths[i] > 0)];
  }

  private tidy(i: number): void {
    this.subtract(i, -1, -1, 0, 0);
    this.enqueue(i);
  }

  private hold(column: number, i: number): void {
    this.holders.add(column, i);
    if (this.columnCounts[column]++ === 0) this.liveColumns++;
  }

  private drop(column: number): void {
    if (--this.columnCounts[column] === 0) this.liveColumns--;
  }

  private enqueue(i: number): void {
    const { lengths, largest } = this.rows;
    this.queue.remove(i);
    if (lengths[i] > 0 && largest[i] >= this.threshold) this.queue.insert(i, lengths[i]);
  }

  /** Among the large entries, the one in the emptiest column (Markowitz). */
  private choosePivot(i: number): number {
    const { columns, numbers, starts, lengths, largest } = this.rows;
    let best = -1;
    let bestCost = Infinity;
    for (let k = starts[i]; k < starts[i] + lengths[i]; k++) {
      const size = Math.abs(numbers[2 * k]);
      const cost = (this.columnCounts[columns[k]] - 0.9) / Math.sqrt(size);
      if (size >= PIVOT_SHARE * largest[i] && numbers[2 * k + 1] !== 0 && cost < bestCost) {
        best = k;
        bestCost = cost;
      }
    }
    return best;
  }

  private eliminate(pivotRow: number, at: number): void {
    const { rows, holders } = this;
    const { starts, lengths, largest } = rows;
    const { modulus } = this.rules;
    const column = rows.columns[at];
    const pivot = rows.numbers[2 * at];
    const residue = rows.numbers[2 * at + 1];
    let inverseResidue = Math.abs(residue) === 1 ? residue : 0;
    for (let k = starts[pivotRow]; k < starts[pivotRow] + lengths[pivotRow]; k++) this.drop(rows.columns[k]);
    for (let link = holders.heads[column]; link >= 0; link = holders.links[link + 1]) {
      const i = holders.links[link];
      const place = i === pivotRow ? -1 : rows.find(i, column);
      if (place < 0) continue;
      inverseResidue ||= modulus.inverse(residue);
      const factor = rows.numbers[2 * place] / pivot;
      const residueFactor = modulus.reduce(rows.numbers[2 * place + 1] * inverseResidue);
      if (
        lengths[i] > MUCH_LONGER * lengths[pivotRow] &&
        rows.subtractInPlace(i, pivotRow, factor, residueFactor, modulus)
      ) {
        rows.numbers[2 * place] = rows.numbers[2 * place + 1] = 0;
        largest[i] = Math.max(largest[i], Math.abs(factor) * largest[pivotRow]);
        this.isUntidy[i] = 1;
      } else this.subtract(i, pivotRow, column, factor, residueFactor);
      this.enqueue(i);
    }
    holders.clear(column);
    lengths[pivotRow] = 0;
  }

  /** With −1 for the pivot row, it only drops the zeros. */
  private subtract(i: number, pivotRow: number, pivotColumn: number, factor: number, residueFactor: number): void {
    const { rows, mergedColumns, mergedNumbers } = this;
    const { columns, numbers, starts, lengths } = rows;
    const { modulus } = this.rules;
    let a = starts[i];
    let b = pivotRow < 0 ? 0 : starts[pivotRow];
    const ownEnd = a + lengths[i];
    const otherEnd = pivotRow < 0 ? 0 : b + lengths[pivotRow];
    let length = 0;
    let largest = 0;
    while (a < ownEnd || b < otherEnd) {
      const left = a < ownEnd ? columns[a] : 0x3fffffff;
      const right = b < otherEnd ? columns[b] : 0x3fffffff;
      let column = left;
      let value = 0;
      let residue = 0;
      if (left <= right) {
        value = numbers[2 * a];
        residue = numbers[2 * a++ + 1];
      } else {
        column = right;
        this.hold(column, i);
      }
      if (right <= left) {
        value -= factor * numbers[2 * b];
        residue = modulus.reduce(residue - residueFactor * numbers[2 * b++ + 1]);
      }
      const size = Math.abs(value);
      if (column === pivotColumn || isExactZero(value, residue)) {
        this.drop(column);
        continue;
      }
      if (size > largest) largest = size;
      mergedColumns[length] = column;
      mergedNumbers[2 * length] = value;
      mergedNumbers[2 * length++ + 1] = residue;
    }
    rows.replace(i, mergedColumns, mergedNumbers, length);
    rows.largest[i] = largest;
    this.isUntidy[i] = 0;
  }
}
