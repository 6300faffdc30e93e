import {
  denseRow,
  dot,
  filled,
  maxAbs,
  multiply,
  multiplyTransposed,
  norm,
  plusMultiple,
  type SparseMatrix,
  seededVector,
  transpose,
} from "@hoffman/linalg";
import type { Budget } from "./budget.ts";
import type { Polyhedron } from "./polyhedron.ts";

/** Many rows meet at each vertex. Moving them apart by this share keeps the walk from stalling. */
const SPREAD = 1e-7;
/** A row may be passed by this share of its side, where that allows a larger pivot. */
const OVERSHOOT = 1e-9;
/** Cosines below these count as zero, in choosing an edge and the row that ends it. */
const LEAST_SLOPE = 1e-12;
const LEAST_PIVOT = 1e-10;
const NOISE = 1e-13;
/** A row that comes within this share of its side counts as tight. */
const NEARLY_TIGHT = 1e-3;
const MOST_CONFLICT_WORK = 2e9;
const FREE = -1;

/**
 * A vertex of a polyhedron that moves along edges: the simplex method on an explicit inverse. The searches ask
 * thousands of questions, each a few pivots from the last, which the LP port would have to answer from scratch.
 * Nothing that it returns is trusted.
 */
export class Vertex {
  private readonly matrix: SparseMatrix;
  private readonly byColumn: SparseMatrix;
  private readonly sides: Float64Array;
  /** The row that holds each place in the basis, or FREE. Along edges[k] that row rises at rate 1 and the others stay. */
  private readonly basis: Int32Array;
  private readonly edges: Float64Array[];
  private readonly squaredLengths: Float64Array;
  private z!: Float64Array;
  private slacks!: Float64Array;

  constructor(
    private readonly polyhedron: Polyhedron,
    private readonly budget: Budget,
  ) {
    const { matrix, sides } = polyhedron;
    const noise = seededVector(matrix.rows, 11);
    this.matrix = matrix;
    this.byColumn = transpose(matrix);
    this.sides = sides.map((side, i) => side * (1 + SPREAD * (1 + noise[i])));
    this.basis = new Int32Array(matrix.columns);
    this.edges = Array.from(this.basis, () => new Float64Array(matrix.columns));
    this.squaredLengths = new Float64Array(matrix.columns);
    this.restart();
  }

  /** Moves to a maximiser of direction · u, or towards one while `mayGoOn`. Returns it with the multipliers. */
  maximise(direction: Float64Array, mayGoOn?: () => boolean): { u: Float64Array; y: Float64Array } {
    const { gains, multipliers } = this.polyhedron.objective(direction);
    this.settle();
    const prices = this.climb(gains, new Set(), mayGoOn);
    const y = multipliers(this.duals(gains, prices));
    return { u: this.polyhedron.point(this.corrected(this.polyhedron.sides)), y };
  }

  /**
   * Makes the rows tight one after another. Yields each that cannot be, with y such that rowsᵀy is that row, Σ y < 1,
   * and y is negative only on earlier rows.
   */
  *conflicts(
    rows: Iterable<number>,
    directionOf: (row: number) => Float64Array,
  ): Generator<{ row: number; y: Float64Array }> {
    const held = new Set<number>();
    const mayGoOn = this.budget.allow(MOST_CONFLICT_WORK);
    this.settle();
    for (const row of rows) {
      if (!this.basis.includes(row)) {
        const own = denseRow(this.matrix, row);
        this.climb(own, held, () => mayGoOn() && !this.basis.includes(row));
        if (!mayGoOn()) return;
        if (this.slacks[row] > NEARLY_TIGHT * this.sides[row]) {
          const { gains, multipliers } = this.polyhedron.objective(directionOf(row));
          yield { row, y: multipliers(this.duals(gains, this.pricesOf(gains))) };
          continue;
        }
      }
      held.add(row);
    }
  }

  private restart(): void {
    this.basis.fill(FREE);
    this.squaredLengths.fill(1);
    for (const [k, edge] of this.edges.entries()) edge.fill(0)[k] = 1;
    this.z = filled(this.basis.length, 0);
    this.slacks = this.sides.slice();
  }

  /** Removes the drift from the point, or starts again where the inverse itself has drifted. */
  private settle(): void {
    const { matrix, sides } = this;
    this.z = this.corrected(sides);
    this.slacks = plusMultiple(sides, -1, multiply(matrix, this.z));
    const allowed = (row: number): number => 1e-5 * sides[row] + NOISE * size;
    const size = maxAbs(this.z);
    const inside = this.slacks.every((slack, row) => slack >= -allowed(row));
    if (!inside || !this.basis.every((row) => row === FREE || this.slacks[row] <= allowed(row))) this.restart();
  }

  /** The point at which the rows of the basis meet these sides. */
  private corrected(sides: Float64Array): Float64Array {
    const values = multiply(this.matrix, this.z);
    const z = this.z.slice();
    for (const [k, row] of this.basis.entries()) {
      if (row === FREE) continue;
      const edge = this.edges[k];
      const step = sides[row] - values[row];
      for (let j = 0; j < z.length; j++) z[j] += step * edge[j];
    }
    this.budget.spent += z.length ** 2 + this.matrix.values.length;
    return z;
  }

  private pricesOf(gains: Float64Array): Float64Array {
    const prices = new Float64Array(gains.length);
    for (let k = 0; k < prices.length; k++) prices[k] = dot(gains, this.edges[k]);
    this.budget.spent += prices.length ** 2;
    return prices;
  }

  /** The prices by row, after a step of refinement, without those that are rounding noise. */
  private duals(gains: Float64Array, prices: Float64Array): Float64Array {
    const { basis, matrix } = this;
    const y = new Float64Array(matrix.rows);
    for (const [k, row] of basis.entries()) if (row !== FREE) y[row] = prices[k];
    const corrections = this.pricesOf(plusMultiple(gains, -1, multiplyTransposed(matrix, y)));
    for (const [k, row] of basis.entries()) if (row !== FREE) y[row] += corrections[k];
    const least = NOISE * maxAbs(y);
    return y.map((value) => (Math.abs(value) > least ? value : 0));
  }

  /** Follows the steepest edges that keep the held rows tight. Returns the price of each place in the basis. */
  private climb(gains: Float64Array, held: ReadonlySet<number>, mayGoOn = (): boolean => true): Float64Array {
    const { basis, squaredLengths } = this;
    const prices = this.pricesOf(gains);
    const least = (LEAST_SLOPE * norm(gains)) ** 2;
    for (let pivots = 0; pivots < 100 + 10 * basis.length && mayGoOn(); pivots++) {
      let place = -1;
      let steepest = least;
      for (let k = 0; k < basis.length; k++) {
        if (prices[k] >= 0 && basis[k] !== FREE) continue;
        const slope = prices[k] ** 2 / squaredLengths[k];
        if (slope > steepest && !held.has(basis[k])) [place, steepest] = [k, slope];
      }
      if (place < 0) break;
      const row = this.follow(place, Math.sign(prices[place]));
      // No objective here is unbounded, so an edge without end had only noise for a price.
      if (row < 0) prices[place] = 0;
      else this.exchange(place, row, prices);
    }
    return prices;
  }

  /** Moves to the end of an edge, by Harris's ratio test, and returns the row met there. */
  private follow(place: number, sign: number): number {
    const { slacks, sides, z } = this;
    const edge = this.edges[place];
    const rates = multiplyTransposed(this.byColumn, edge);
    const least = LEAST_PIVOT * maxAbs(edge);
    let reach = Infinity;
    for (let i = 0; i < rates.length; i++) {
      const rate = sign * rates[i];
      if (rate > least) reach = Math.min(reach, (Math.max(slacks[i], 0) + OVERSHOOT * sides[i]) / rate);
    }
    let row = -1;
    let fastest = least;
    for (let i = 0; i < rates.length; i++) {
      const rate = sign * rates[i];
      if (rate > fastest && slacks[i] <= reach * rate) [row, fastest] = [i, rate];
    }
    this.budget.spent += 8 * rates.length + this.matrix.values.length;
    if (row < 0) return row;
    const step = (sign * Math.max(slacks[row], 0)) / fastest;
    for (let i = 0; i < rates.length; i++) slacks[i] -= step * rates[i];
    for (let j = 0; j < z.length; j++) z[j] += step * edge[j];
    return row;
  }

  private exchange(place: number, row: number, prices: Float64Array): void {
    const { edges, squaredLengths } = this;
    const { rowStarts, columnIndices, values } = this.matrix;
    const [start, end] = [rowStarts[row], rowStarts[row + 1]];
    const rates = new Float64Array(edges.length);
    for (let k = 0; k < rates.length; k++) {
      const edge = edges[k];
      let rate = 0;
      let terms = 0;
      for (let at = start; at < end; at++) {
        const term = values[at] * edge[columnIndices[at]];
        rate += term;
        terms += Math.abs(term);
      }
      rates[k] = Math.abs(rate) > NOISE * terms || k === place ? rate : 0;
    }
    const pivot = edges[place];
    const support = new Int32Array(pivot.length);
    let count = 0;
    for (let j = 0; j < pivot.length; j++) {
      if (pivot[j] === 0) continue;
      pivot[j] /= rates[place];
      support[count++] = j;
    }
    prices[place] /= rates[place];
    squaredLengths[place] = dot(pivot, pivot);
    for (let k = 0; k < rates.length; k++) {
      if (k === place || rates[k] === 0) continue;
      const before = squaredLengths[k];
      squaredLengths[k] += subtract(edges[k], rates[k], pivot, support, count);
      if (!(squaredLengths[k] > 1e-3 * before)) squaredLengths[k] = dot(edges[k], edges[k]);
      prices[k] -= rates[k] * prices[place];
      this.budget.spent += 3 * count;
    }
    this.basis[place] = row;
    this.budget.spent += rates.length * (8 + 2 * (end - start));
  }
}

/** edge −= factor · pivot, keeping exact cancellations as zeros. Returns the change in its squared length. */
function subtract(edge: Float64Array, factor: number, pivot: Float64Array, support: Int32Array, count: number): number {
  let change = 0;
  for (let at = 0; at < count; at++) {
    const j = support[at];
    const old = edge[j];
    const value = old - factor * pivot[j];
    edge[j] = Math.abs(value) > NOISE * Math.abs(old) ? value : 0;
    change += value * value - old * old;
  }
  return change;
}
