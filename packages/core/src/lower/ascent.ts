import { dot, gather, multiply, multiplyTransposed, norm, plusMultiple, times } from "@hoffman/linalg";
import { MOST_STEPS } from "../budget.ts";
import type { Interval } from "../interval.ts";
import { DUAL, normOf } from "../norms.ts";
import type { Programs } from "../programs/programs.ts";
import type { Maximum } from "../programs/support-function.ts";
import { Relaxation } from "../relaxation.ts";
import { Search } from "../search.ts";
import { LEAST_GAIN, NEARLY_ACTIVE, NEGLIGIBLE, NOISE } from "../tolerances.ts";
import { Starts, toUnit } from "./starts.ts";
import type { LowerWitness } from "./witness.ts";

/** A search has converged after this many climbs without a gain, and as many more as came before the last gain. */
const PATIENCE = 1500;

/** A climb whose steps still gain this factor may go on, to so many times the search's work. */
const STEEP = 1.3;
const STEEP_WORK = 3;

/** The end of a climb, with an estimate of its bound. */
interface Summit {
  readonly value: number;
  readonly y?: Float64Array;
  readonly Q: Relaxation;
}

/** Raises the bound of Theorem 8 by turns: u maximises vᵀu over Q, and v is u minus its projection onto P. */
export class Ascent {
  private readonly starts: Starts;

  constructor(
    private readonly interval: Interval,
    private readonly programs: Programs,
  ) {
    this.starts = new Starts(interval.P.system.matrix);
  }

  /**
   * Climbs from the given directions, and from the best witness if those do not beat it. Then it takes turns between fresh starts, ones near the
   * best witness, and ones near the best summit of the last few climbs, until that gains no more.
   */
  async explore(directions: readonly Float64Array[], work: number): Promise<void> {
    const { interval, starts } = this;
    const search = new Search(interval.run, "lower", work);
    // Each takes at least one step, since it is not known which will do best.
    const first = interval.lower;
    for (const start of directions) await this.climb(this.inside(start), this.widened(interval.P.relaxation), search);
    const witness = interval.best;
    if (witness && witness.value <= (1 + LEAST_GAIN) * first) {
      const normal = multiplyTransposed(interval.P.system.matrix, witness.y);
      await this.climb(
        this.inwards(normal, interval.P.position ? normal : witness.u.high),
        this.aroundBest(witness),
        search,
      );
    }
    const patience = Math.min(PATIENCE, 10 * interval.P.system.matrix.rows);
    let recent: Summit | undefined;
    for (let count = 0, gained = 0; !search.isSpent && !interval.isClosed && count < 2 * gained + patience; count++) {
      search.report();
      const { lower: before, best } = interval;
      if (count % 60 === 0) recent = undefined;
      const base =
        count % 3 === 0 ? best && { y: best.y, Q: this.aroundBest(best) } : [undefined, recent][(count % 3) - 1];
      const Q = this.widened(base?.Q ?? interval.P.relaxation);
      const summit = await this.climb(this.inside(base?.y ? starts.near(base.y) : starts.fresh()), Q, search);
      if (count % 3 > 0 && summit.value > (recent?.value ?? 0)) recent = summit;
      if (interval.lower > before * (1 + LEAST_GAIN ** 2)) gained = count;
    }
    search.end(interval.isClosed ? "closed" : undefined);
  }

  /** `start` is in the cone of the rows. Only a pair that looks like a record is worth checking. */
  private async climb(start: Float64Array, first: Relaxation, search: Search): Promise<Summit> {
    const { interval, programs } = this;
    const { P } = interval;
    const { matrix, norms } = P.system;
    const isRecord = (estimate: number): boolean => !(estimate <= interval.lower * (1 + NOISE));
    let summit: Summit = { value: 0, Q: first };
    const { isWarm } = programs.overQ.series;
    let [direction, Q] = [start, first];
    for (let step = 0; step < MOST_STEPS && norm(direction) > 0 && !interval.isClosed; step++) {
      const { u, y } = await this.farthest(direction, Q, summit.value, search);
      search.spent += 50_000 + (P.position ? 60 : 30) * (matrix.values.length + matrix.rows);
      if (!u) break;
      const { offsets } = Q;
      const violations = multiply(matrix, u).map((value, i) => Math.max(0, value - offsets[i]));
      const violation = normOf(violations, norms.residual);
      const gain = dot(direction, u) - (y ? dot(y, offsets) : 0);
      const value = gain / normOf(direction, DUAL[norms.distance]) / violation;
      if (y && isRecord(value)) interval.offerLower(Q.point(u), y);
      // Near the best, a warm climb goes to the very top, so that a small system's interval can close.
      const isThorough = isWarm && value > (1 - 3 * LEAST_GAIN) * interval.lower;
      const least = 1 + (isThorough ? NOISE : LEAST_GAIN);
      const hasGained = value > least * summit.value;
      const isSteep = value > STEEP * summit.value && search.spent < STEEP_WORK * search.limit;
      if (value > summit.value) summit = { value, y, Q };
      if (!hasGained && !P.position) break;

      const w = P.W.project(u);
      const excess = plusMultiple(multiply(P.rowsOfN, plusMultiple(u, -1, w)), -1, gather(offsets, P.N));
      const { x, multipliers, normal } = await programs.projection.solve(excess, search, { w });
      const offset = plusMultiple(w, 1, x);
      const distance = normOf(offset, norms.distance) / violation;
      if (isRecord(distance)) interval.offerLower(Q.point(u), P.multipliers(P.W.project(normal), multipliers));
      // The support function of Q is concave in δ. Where its secant is steeper than its tangent, a smaller δ gains.
      const isCurved = distance > (least + NEGLIGIBLE) * value && Q.delta > NEGLIGIBLE * P.relaxation.delta;
      if ((search.isSpent && !isSteep) || !(hasGained || isCurved)) break;
      Q = Q.moved(plusMultiple(u, -1, offset), hasGained && isWarm ? 1 : 1 / 8);
      direction = this.inwards(normal, P.position ? offset : u);
    }
    return summit;
  }

  /**
   * A point of Q that is far in the direction. Other residuals than ℓ∞ begin with its LP too, which finds the rows that
   * matter and the size of the constant. Their QP then spreads the violations, at a scale that makes those about 1.
   */
  private farthest(direction: Float64Array, Q: Relaxation, size: number, search: Search): Promise<Maximum> {
    const { position, system } = this.interval.P;
    const { distance, residual } = system.norms;
    if (residual === "inf" || size === 0) {
      return this.programs.overQ.maximise(direction, search, position && { sides: Q.sides });
    }
    const factor = size * normOf(direction, DUAL[distance]);
    const offsets = position && Q.offsets.map((offset) => Math.min(offset, 1 / NEARLY_ACTIVE));
    return this.programs.overEuclideanQ
      .maximise(times(1 / factor, direction), search, offsets)
      .then(({ u, y }) => ({ u, y: y && times(factor, y) }));
  }

  /** A larger δ lets a climb see rows that are active further away. */
  private widened(Q: Relaxation): Relaxation {
    const { position, relaxation } = this.interval.P;
    return position ? Q.scaled((relaxation.delta / Q.delta) * 10 ** (6 * this.starts.random(1)[0])) : Q;
  }

  private aroundBest({ u, violation }: LowerWitness): Relaxation {
    const { system, position, relaxation } = this.interval.P;
    return position ? new Relaxation(system, u, violation) : relaxation;
  }

  /** An interior-point method needs the maximisers to be bounded. */
  private inside(start: Float64Array): Float64Array {
    return this.programs.overQ.series.isWarm ? start : plusMultiple(this.starts.interior, 5, toUnit(start));
  }

  /**
   * The same for a later step. The rows of N in an interior direction charge for
   * going along P, and the best point may lie very far along it, so the charge is kept to a small share of vᵀu.
   */
  private inwards(normal: Float64Array, u: Float64Array): Float64Array {
    if (this.programs.overQ.series.isWarm) return normal;
    return plusMultiple(normal, (0.1 * LEAST_GAIN * dot(normal, u)) / norm(u), this.starts.interior);
  }
}
