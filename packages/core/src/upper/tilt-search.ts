import {
  concatenate,
  filled,
  gather,
  indicesWhere,
  leading,
  multiply,
  multiplyTransposed,
  plusMultiple,
  Saddle,
  type SparseMatrix,
  selectRows,
  stackRows,
  sum,
  times,
} from "@hoffman/linalg";
import { denseCost, WORK } from "../budget.ts";
import { DUAL, normOf } from "../norms.ts";
import { Search } from "../search.ts";
import { LEAST_GAIN, NOISE } from "../tolerances.ts";
import type { Slabs } from "./ellipsoid.ts";
import type { Ranges } from "./ranges.ts";
import { boundOf } from "./shift.ts";
import type { Shift } from "./shifts.ts";

const ROUNDS = 20;
/** The least share of a round in the running mean of the multipliers. */
const LEAST_RATE = 0.2;
/** The weights are set as if Kw were at least this share of the shift, which lets it grow. */
const LEAST_RATIO = 0.2;
/** Rows that are not active keep this share of the mean weight, so that the tilt does not make them so. */
const FLOOR = 1e-3;

interface Tilt {
  /** One vector near L for each basis row. */
  readonly columns: Float64Array[];
  /** Estimates of the longest Kw and of the bound. */
  readonly length: number;
  readonly estimate: number;
}

/** A shift, with the range and the multiplier of each row. */
interface Trial {
  readonly shift: Shift;
  readonly depths: Float64Array;
  readonly multipliers: Float64Array;
}

/**
 * Looks for the linear map K of Theorem 6, by reweighted least squares: t = w + Kw minimises ‖t‖² + Σ dᵢ (aᵢᵀt)², and
 * each dᵢ follows the multiplier of its row in the shift's QP. Any K is valid, so nothing here needs a check.
 */
export class TiltSearch {
  private readonly search: Search;
  private readonly saddle: Saddle;
  /** The rows of N that are neither redundant nor thin, and their places in N. */
  private readonly rows: SparseMatrix;
  private readonly kept: Int32Array;

  constructor(
    private readonly ranges: Ranges,
    private readonly slabs: Slabs,
    /** The longest w. */
    private readonly radius: number,
  ) {
    const { rowsOfN, N, L } = ranges.P;
    this.search = new Search(ranges.run, "tilt", WORK.tilt);
    this.kept = indicesWhere(N.length, (row) => !ranges.redundant.has(row) && !ranges.thin.has(row));
    this.rows = leading(selectRows(rowsOfN, this.kept));
    this.saddle = new Saddle(stackRows(leading(L.equations), this.rows));
  }

  /** Undefined unless it promises a gain. */
  async best(): Promise<Tilt | undefined> {
    const { search, slabs, ranges } = this;
    let trial = await this.trial(slabs.axes);
    const { distance } = ranges.P.system.norms;
    const estimateOf = (shift: number): number => boundOf({ radius: this.radius }, shift, distance);
    const untilted = estimateOf(trial?.shift.norm ?? 0);
    let length = this.radius;
    let multipliers = filled(this.kept.length, 0);
    let best: Tilt | undefined;
    for (let round = 0; trial && round < ROUNDS && !search.isSpent; round++) {
      search.report(round, ROUNDS);
      const rate = round === 0 ? 1 : Math.max(LEAST_RATE, 1 / (round + 1.5));
      multipliers = plusMultiple(times(1 - rate, multipliers), rate, trial.multipliers);
      const ratio = Math.max(length / trial.shift.norm, LEAST_RATIO);
      const images = this.images(times(ratio, this.weightsOf(multipliers, trial.depths)));
      const columns = images.map((image, j) => plusMultiple(image, -1, slabs.axes[j]));
      trial = await this.trial(images);
      if (!trial) break;
      length = await this.longestImage(columns, trial.shift.x);
      const estimate = estimateOf(trial.shift.norm + length);
      if (estimate < (best?.estimate ?? Infinity)) best = { columns, length, estimate };
      if (!(length > 0 && estimate < Infinity)) break;
    }
    this.saddle.release();
    search.end();
    return best && best.length > 0 && best.estimate < (1 - LEAST_GAIN) * untilted ? best : undefined;
  }

  /** The weights at which least squares balances a shorter x against a longer Kw, for Kw as long as x. */
  private weightsOf(multipliers: Float64Array, depths: Float64Array): Float64Array {
    const floor = (FLOOR * sum(multipliers.map((multiplier, k) => multiplier * (1 + depths[k])))) / depths.length;
    return depths.map((depth, k) => (multipliers[k] + floor / (1 + depth)) / Math.max(depth, LEAST_GAIN));
  }

  /** t for each axis. */
  private images(weights: Float64Array): Float64Array[] {
    const { slabs, saddle, search } = this;
    const { rows, columns, values } = saddle.matrix;
    const rank = slabs.axes.length;
    const reciprocals = weights.map((weight) => 1 / weight);
    saddle.factor(filled(columns, 1), concatenate(filled(rank, 0), reciprocals));
    search.spent += 30 * rank * (values.length + 20 * rows) * denseCost(columns);
    return slabs.axes.map((_, j) => {
      search.run.limits();
      return saddle.attempt(filled(columns, 0), slabs.sidesOfAxis(j, rows), NOISE).x;
    });
  }

  /** Ranges start as those over the box of the coordinates, and an LP cuts only the ones that the shift presses on. */
  private async trial(images: readonly Float64Array[]): Promise<Trial | undefined> {
    const { slabs, ranges, kept, search } = this;
    const slopes = Array.from(kept, () => new Float64Array(images.length));
    for (const [j, image] of images.entries()) {
      const products = multiply(this.rows, image);
      for (let k = 0; k < products.length; k++) slopes[k][j] = -products[k];
    }
    const depths = Float64Array.from(slopes, (slope) => (ranges.isBox ? this.price(slope) : slabs.overBox(slope)));
    const isCut = Array.from(depths, (depth) => ranges.isBox || depth < LEAST_GAIN);
    for (;;) {
      const sides = filled(ranges.P.N.length, -Infinity);
      for (const [k, row] of kept.entries()) sides[row] = this.price(Float64Array.of(1, depths[k]));
      const found = await ranges.shifts.find(sides, ranges.programs, search);
      const { shift } = found;
      if (!shift) return undefined;
      const multipliers = gather(found.multipliers, kept);
      const pressed = indicesWhere(kept.length, (k) => multipliers[k] > 0 && !isCut[k]);
      if (pressed.length === 0 || search.isSpent) return { shift, depths, multipliers };
      for (const k of pressed) {
        const { y } = await ranges.programs.overW.maximise(multiplyTransposed(slabs.basis, slopes[k]), search);
        if (y) depths[k] = Math.min(depths[k], this.price(y));
        isCut[k] = true;
      }
    }
  }

  /** A few steps of ascent towards the longest Kw. */
  private async longestImage(columns: Float64Array[], start: Float64Array): Promise<number> {
    const { slabs, ranges, search } = this;
    let image = start;
    for (let step = 0; step < 4; step++) {
      const { u } = await ranges.programs.overW.maximise(slabs.adjoint(columns, image).high, search);
      if (!u) return 0;
      const coordinates = multiply(slabs.basis, u);
      image = columns.reduce((total, column, j) => plusMultiple(total, coordinates[j], column), filled(u.length, 0));
    }
    return normOf(image, ranges.P.system.norms.distance);
  }

  /** The range that some multipliers give. */
  private price(y: Float64Array): number {
    return normOf(y, DUAL[this.ranges.residual]);
  }
}
