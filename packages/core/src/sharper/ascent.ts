import {
  denseRow,
  filled,
  indicesWhere,
  multiply,
  multiplyTransposed,
  norm,
  plusMultiple,
  rowNorms,
  seededVector,
} from "@hoffman/linalg";
import type { Run } from "../run.ts";
import type { Interval } from "./interval.ts";
import type { ActiveSet } from "./search/active-set.ts";
import type { Toolbox } from "./search/toolbox.ts";

const MOST_STEPS = 30;
const MOST_WORK_A_STEP = 4e9;
/** A climb that gains less than this in a step ends, unless it is near the best. */
const LEAST_GAIN = 1e-2;
const LEAST_GAIN_NEAR_BEST = 1e-9;
/** The search ends after this many climbs without a gain, or as many as came before the last gain. */
const PATIENCE = 1500;

interface Summit {
  readonly value: number;
  readonly y: Float64Array;
}

/** Raises the lower bound by climbing between vertices of { Au ≤ 1 } and their normals to P (Theorem 8). */
export class Ascent {
  private activeSet?: ActiveSet;
  private readonly lengths: Float64Array;
  private seed = 100;

  constructor(
    private readonly tools: Toolbox,
    private readonly interval: Interval,
    private readonly run: Run,
  ) {
    this.lengths = rowNorms(tools.geometry.analysis.matrix).map((length) => length || 1);
  }

  /** `start` is in the cone of the rows. */
  climb(start: Float64Array, mayGoOn: () => boolean = () => true): Summit {
    const { interval, tools } = this;
    let summit: Summit = { value: 0, y: filled(this.lengths.length, 0) };
    let direction = start;
    for (let step = 0; step < MOST_STEPS && norm(direction) > 0 && !interval.closed; step++) {
      this.run.limits();
      const { u, y } = tools.vertex.maximise(direction, tools.budget.allow(MOST_WORK_A_STEP));
      const value = interval.offerLower(u, y);
      tools.budget.spent += 50_000 + 100 * tools.geometry.analysis.matrix.values.length;
      const gain = value / summit.value - 1;
      if (gain > 0) summit = { value, y };
      if (!(gain > (value < 0.97 * interval.lower ? LEAST_GAIN : LEAST_GAIN_NEAR_BEST))) break;
      if (step > 0 && !mayGoOn()) break;
      direction = this.normalAt(u);
    }
    return summit;
  }

  climbFrom(starts: readonly Float64Array[], operations: number): void {
    const mayGoOn = this.tools.budget.allow(operations);
    for (const start of starts) if (mayGoOn()) this.climb(start, mayGoOn);
  }

  /** Climbs from random starts, and from kicks to the best summit and to the best since the last fresh run. */
  explore(operations: number, starts: readonly Float64Array[] = []): void {
    const { interval, tools, run } = this;
    const mayGoOn = tools.budget.allow(operations);
    const patience = Math.min(PATIENCE, 10 * this.lengths.length);
    const began = tools.budget.spent;
    this.climbFrom(starts, operations);
    let local: Summit | undefined;
    for (let count = 0, lastGain = 0; mayGoOn() && !interval.closed && count < 2 * lastGain + patience; count++) {
      run.report({ step: "lower", done: Math.floor((100 * (tools.budget.spent - began)) / operations), total: 100 });
      const before = interval.lower;
      if (count % 60 === 0) local = undefined;
      const base = count % 3 === 1 ? local : count % 3 === 2 ? interval.best : undefined;
      const summit = this.climb(base ? this.kicked(base.y) : this.randomStart(), mayGoOn);
      if (count % 3 < 2 && summit.value > (local?.value ?? 0)) local = summit;
      if (interval.lower > before * (1 + 1e-4)) lastGain = count;
    }
  }

  /** u minus its projection onto P. */
  private normalAt(u: Float64Array): Float64Array {
    const { geometry } = this.tools;
    const w = geometry.across(u);
    if (geometry.rowsOfN.rows === 0) return w;
    this.activeSet ??= this.tools.newActiveSet();
    return plusMultiple(w, 1, this.activeSet.shortest(multiply(geometry.rowsOfN, plusMultiple(u, -1, w))).x);
  }

  /** A combination of a random share of the rows, taken either at their own lengths or at length 1. */
  private randomStart(): Float64Array {
    const { lengths } = this;
    const [share, asGiven] = this.random(2);
    const density = Math.max(0.02 ** share, 2 / lengths.length);
    const weights = this.random(lengths.length);
    const y = weights.map((weight, i) => Math.max(0, density - weight) ** 2 / (asGiven < 0.3 ? 1 : lengths[i]));
    return multiplyTransposed(this.tools.geometry.analysis.matrix, y);
  }

  /** The summit's direction with a few rows added, as heavy as one of its own or as long as all of them. */
  private kicked(y: Float64Array): Float64Array {
    const { matrix } = this.tools.geometry.analysis;
    const support = indicesWhere(y.length, (i) => y[i] > 0);
    const [count, style, strength] = this.random(3);
    let direction = multiplyTransposed(matrix, y);
    const length = norm(direction);
    for (const pick of this.random(1 + Math.floor(8 * count ** 2))) {
      const row = Math.floor(pick * y.length);
      const weight =
        style < 0.6 ? y[support[Math.floor(strength * support.length)]] : (strength * length) / this.lengths[row];
      direction = plusMultiple(direction, weight, denseRow(matrix, row));
    }
    return direction;
  }

  /** Numbers spread over (0, 1). */
  private random(count: number): Float64Array {
    return seededVector(count, this.seed++).map((value) => (value + 1) / 2);
  }
}
