import {
  dot,
  filled,
  multiply,
  multiplyTransposed,
  type SparseMatrix,
  scatter,
  selectRows,
  times,
} from "@hoffman/linalg";
import type { Run } from "../run.ts";
import { bestCover, coverStepCost } from "./ellipsoid.ts";
import type { Geometry } from "./geometry.ts";
import type { Range } from "./ranges.ts";

/** Flops for one ellipsoid, and the most steps that they are spent on. */
const COVER_WORK = 2e10;
const MOST_STEPS = 120;
const FEWEST_STEPS = 4;
/** Below this many flops a step, the ellipsoid is worth finding to the last digits. */
const CHEAP_STEP = 2e7;

export interface Ellipsoid {
  readonly radius: number;
  /** One of each for every row of B. */
  readonly ranges: readonly Range[];
  readonly weights: number[];
}

/** The space across L, in the coordinates sⱼ = aⱼᵀw of the basis rows. */
export class Frame {
  /** w = Σ sⱼ axes[j]. */
  readonly axes: Float64Array[];
  readonly basis: SparseMatrix;
  /** The rows of B that give a slab, counted within B. A row and its opposite give the same one unless an LP cut it. */
  private readonly sources: number[];
  /** |slab · (s, 1)| ≤ 1. */
  private readonly slabs: Float64Array[];
  /** −depths[j] ≤ sⱼ ≤ 1. */
  private readonly depths: Float64Array;

  constructor(
    geometry: Geometry,
    private readonly ranges: readonly Range[],
    private readonly run: Run,
  ) {
    const { matrix, B, subspace } = geometry.analysis;
    const { rank, equations } = subspace;
    const { leaders, signs } = geometry.system.classes;
    this.basis = selectRows(matrix, subspace.basisRows);
    this.depths = Float64Array.from(subspace.basisRows, (row) => ranges[B.indexOf(row)].value);
    this.axes = Array.from({ length: rank }, (_, j) => {
      run.limits();
      return subspace.nullSpace.shortest(scatter([this.scaleOfEquation(j, equations)], [j], rank));
    });
    const seen = new Set<string>();
    this.sources = [...B.keys()].filter((j) => {
      const key = `${leaders[B[j]]} ${ranges[j].value === 1 ? 0 : signs[B[j]]}`;
      return leaders[B[j]] >= 0 && !seen.has(key) && seen.add(key);
    });
    const values = this.axes.map((axis) => multiply(geometry.rowsOfB, axis));
    this.slabs = this.sources.map((j) => {
      const depth = ranges[j].value;
      return times(2 / (1 + depth), Float64Array.from([...values.map((column) => column[j]), (depth - 1) / 2]));
    });
    this.slabs.push(scatter([1], [rank], rank + 1));
  }

  static isAffordable({ analysis, system }: Geometry): boolean {
    const slabs = analysis.B.filter((row) => system.classes.leaders[row] === row).length;
    return FEWEST_STEPS * coverStepCost(slabs, analysis.subspace.rank) <= COVER_WORK;
  }

  /** The factor from a basis row to the subspace's equation. */
  scaleOfEquation(j: number, equations: SparseMatrix): number {
    return equations.values[equations.rowStarts[j]] / this.basis.values[this.basis.rowStarts[j]];
  }

  /** The largest slopes · s over the box that the ranges of the basis rows make. */
  overBox(slopes: Float64Array): number {
    let total = 0;
    for (let j = 0; j < slopes.length; j++) total += Math.max(slopes[j], -slopes[j] * this.depths[j]);
    return total;
  }

  /** The vector whose product with u is vᵀ Σ sⱼ columns[j]. */
  adjoint(columns: readonly Float64Array[], v: Float64Array): Float64Array {
    return multiplyTransposed(
      this.basis,
      Float64Array.from(columns, (column) => dot(column, v)),
    );
  }

  /** Theorem 5: bounds ‖Σ sⱼ columns[j]‖. `rest` will be added to its square, and sets the accuracy worth having. */
  ellipsoid(columns: readonly Float64Array[], rest: number): Ellipsoid | undefined {
    const stepCost = coverStepCost(this.slabs.length, columns.length);
    const share = stepCost < CHEAP_STEP ? 1e-8 : 2e-3;
    const cover = bestCover(this.slabs, [...columns, filled(columns[0].length, 0)], {
      tolerance: (bound) => share * (bound + rest),
      mostSteps: Math.min(MOST_STEPS, COVER_WORK / stepCost),
      beforeStep: () => this.run.limits(),
    });
    if (!cover) return undefined;
    const weights = this.ranges.map(() => 0);
    for (const [k, j] of this.sources.entries()) {
      weights[j] = (cover.weights[k] / cover.bound) * (2 / (1 + this.ranges[j].value)) ** 2;
    }
    return { radius: Math.sqrt(cover.bound) * (1 + 1e-9), ranges: this.ranges, weights };
  }
}
