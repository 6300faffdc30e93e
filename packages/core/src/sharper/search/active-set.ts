import { dot, entrywiseQuotient, gather, multiply, norm, plusMultiple, scatter } from "@hoffman/linalg";
import type { Budget } from "./budget.ts";
import type { Normals } from "./normals.ts";
import { Span } from "./span.ts";

/** A row may be missed by this share of its side, or by this share of ‖x‖ in distance. */
const SIDE_TOLERANCE = 1e-10;
const NOISE = 1e-14;
/** A unit normal this near the span of the active ones depends on them. */
const DEPENDENT = 1e-12;
/** A solve that takes more operations than this returns the point that it has reached. */
const MOST_WORK = 1e9;

export interface Shortest {
  readonly x: Float64Array;
  /** One for each row, not negative. */
  readonly multipliers: Float64Array;
}

/**
 * Finds the shortest x in a subspace with rows · x ≥ sides, for one set of sides after another, by the dual method of
 * Goldfarb and Idnani. Each solve starts from the rows that were active in the last. Its answers are not trusted.
 */
export class ActiveSet {
  private readonly active: number[] = [];
  private readonly span: Span;

  constructor(
    private readonly normals: Normals,
    private readonly budget: Budget,
  ) {
    this.span = new Span(normals.rows.columns, Math.min(normals.rank, normals.rows.rows), budget);
  }

  /** A side of −Infinity leaves its row out. */
  shortest(sides: Float64Array): Shortest {
    const { rows, lengths } = this.normals;
    const distances = entrywiseQuotient(sides, lengths);
    const mayGoOn = this.budget.allow(MOST_WORK);
    let state = this.resume(distances);
    for (let step = 0; step < 100 + 10 * this.span.capacity && mayGoOn(); step++) {
      const row = this.farthestRow(state.x, distances);
      if (row < 0) break;
      const next = this.enforce(row, distances[row], state.x, state.y);
      if (next) state = next;
      else {
        // Only rounding makes these programs infeasible.
        distances[row] = -Infinity;
        state = this.resume(distances);
      }
    }
    const { x, y } = this.resume(distances);
    return { x, multipliers: entrywiseQuotient(scatter(y, this.active, rows.rows), lengths) };
  }

  /** Drops active rows until the shortest point on the others has no negative multiplier. */
  private resume(distances: Float64Array): { x: Float64Array; y: number[] } {
    const { active, span } = this;
    for (let k = active.length - 1; k >= 0; k--) if (distances[active[k]] === -Infinity) this.release(k);
    for (;;) {
      const coordinates = span.coordinatesFor(gather(distances, active));
      const y = span.multiples(coordinates);
      const worst = y.reduce((least, value) => Math.min(least, value), 0);
      if (!(worst < 0)) return { x: span.point(coordinates), y: [...y] };
      for (let k = y.length - 1; k >= 0; k--) if (y[k] <= 0.5 * worst) this.release(k);
    }
  }

  private farthestRow(x: Float64Array, distances: Float64Array): number {
    const { rows, lengths } = this.normals;
    const values = multiply(rows, x);
    for (const row of this.active) values[row] = Infinity;
    let farthest = -1;
    let gap = NOISE * norm(x);
    for (let i = 0; i < values.length; i++) {
      const missing = distances[i] - values[i] / lengths[i];
      if (missing > gap && missing > SIDE_TOLERANCE * Math.abs(distances[i])) [farthest, gap] = [i, missing];
    }
    this.budget.spent += rows.values.length + 4 * values.length;
    return farthest;
  }

  /** Raises the row's multiplier until the row holds, releasing each active row whose own reaches zero. */
  private enforce(
    row: number,
    distance: number,
    start: Float64Array,
    y: number[],
  ): { x: Float64Array; y: number[] } | undefined {
    const { span } = this;
    const normal = this.normals.units[row];
    let x = start;
    let own = 0;
    for (;;) {
      const split = span.split(normal);
      const rates = span.multiples(split.coordinates);
      const independent = split.distance > DEPENDENT && span.size < span.capacity;
      let step = independent ? Math.max(0, distance - dot(normal, x)) / split.distance ** 2 : Infinity;
      let blocking = -1;
      for (let k = 0; k < rates.length; k++) {
        if (rates[k] > DEPENDENT && y[k] < step * rates[k]) [blocking, step] = [k, y[k] / rates[k]];
      }
      if (!(step < Infinity)) return undefined;
      if (independent) x = plusMultiple(x, step, split.remainder);
      for (let k = 0; k < rates.length; k++) y[k] = Math.max(0, y[k] - step * rates[k]);
      own += step;
      if (blocking < 0) {
        span.append(split);
        this.active.push(row);
        return { x, y: [...y, own] };
      }
      this.release(blocking);
      y.splice(blocking, 1);
    }
  }

  private release(place: number): void {
    this.active.splice(place, 1);
    this.span.remove(place);
  }
}
