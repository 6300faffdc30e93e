import {
  concatenate,
  dot,
  filled,
  maxAbs,
  multiply,
  multiplyTransposed,
  norm,
  plusMultiple,
  Saddle,
  scatter,
  stackRows,
  sum,
  times,
} from "@hoffman/linalg";
import type { Run } from "../run.ts";
import type { Frame } from "./frame.ts";
import type { Ranges } from "./ranges.ts";
import type { Toolbox } from "./search/toolbox.ts";

const MOST_ROUNDS = 25;
const WORK = 3e9;
/** Rows that are not active keep this share of the mean weight, so that the tilt does not make them so. */
const FLOOR = 1e-3;

export interface Tilt {
  /** One vector of L for each basis row. */
  readonly columns: Float64Array[];
  /** Estimates of the longest Kw and of the bound. */
  readonly reach: number;
  readonly estimate: number;
}

/**
 * Looks for the linear map K of Theorem 6, by reweighted least squares: t = w + Kw minimises ‖t‖² + Σ dᵢ (aᵢᵀt)², and
 * each dᵢ follows the multiplier of its row in the shift's QP. Any K is valid, so nothing here needs a check.
 */
export function findTilt(
  tools: Toolbox,
  frame: Frame,
  ranges: Ranges,
  start: Float64Array,
  run: Run,
): Tilt | undefined {
  const { geometry, budget } = tools;
  const activeSet = tools.newActiveSet();
  const saddle = new Saddle(stackRows(geometry.analysis.subspace.equations, geometry.rowsOfN));
  const mayGoOn = budget.allow(WORK);
  let sides = start;
  let reach = ranges.radius;
  let pulls = filled(sides.length, 0);
  let best: Tilt | undefined;
  let { x, multipliers } = activeSet.shortest(sides);
  for (let round = 0; round < MOST_ROUNDS && mayGoOn(); round++) {
    run.report({ step: "tilt", done: round, total: MOST_ROUNDS });
    const rate = round === 0 ? 1 : Math.max(0.15, 1 / (round + 1.5));
    pulls = plusMultiple(times(1 - rate, pulls), rate, pullsOf(multipliers, sides, ranges, reach / norm(x)));
    const images = weightedImages(tools, frame, saddle, pulls, run);
    const columns = images.map((image, j) => plusMultiple(image, -1, frame.axes[j]));
    sides = sidesFor(tools, frame, ranges, images);
    ({ x, multipliers } = activeSet.shortest(sides));
    reach = longestImage(frame, ranges, columns, x);
    const estimate = Math.hypot(norm(x) + reach, ranges.radius);
    if (estimate < (best?.estimate ?? Infinity)) best = { columns, reach, estimate };
    if (!(reach > 0 && estimate < Infinity)) break;
  }
  return best && { ...best, columns: best.columns.map((column) => geometry.analysis.subspace.snap(column)) };
}

/** The weights at which least squares balances a shorter x against a longer Kw. */
function pullsOf(multipliers: Float64Array, sides: Float64Array, { substitutes }: Ranges, ratio: number): Float64Array {
  let shares = multipliers;
  for (const [row, parents] of substitutes) {
    if (multipliers[row] > 0) shares = plusMultiple(shares, multipliers[row], parents);
  }
  const floor = (FLOOR * dot(multipliers, sides)) / sides.length;
  return shares.map((share, i) => (ratio * (share + floor / Math.max(1, sides[i]))) / Math.max(sides[i] - 1, 0.01));
}

/** t for each axis. */
function weightedImages(
  { geometry, budget }: Toolbox,
  frame: Frame,
  saddle: Saddle,
  pulls: Float64Array,
  run: Run,
): Float64Array[] {
  const { rank, equations } = geometry.analysis.subspace;
  const { rows, columns, values } = saddle.matrix;
  saddle.factor(
    filled(columns, 1),
    concatenate(
      filled(rank, 0),
      pulls.map((pull) => 1 / pull),
    ),
  );
  budget.spent += 60 * rank * values.length;
  return frame.axes.map((_, j) => {
    run.limits();
    return saddle.attempt(filled(columns, 0), scatter([frame.scaleOfEquation(j, equations)], [j], rows), 1e-9).x;
  });
}

/** The ranges rᵢ under these images, unchecked. */
function sidesFor({ geometry }: Toolbox, frame: Frame, ranges: Ranges, images: Float64Array[]): Float64Array {
  const products = images.map((image) => multiply(geometry.rowsOfN, image));
  const own = filled(geometry.rowsOfN.rows, 1).map((one, i) => {
    const slopes = Float64Array.from(products, (product) => -product[i]);
    return maxAbs(slopes) === 0 ? one : one + sum(ranges.vertex.maximise(multiplyTransposed(frame.basis, slopes)).y);
  });
  return own.map((side, i) => {
    const parents = ranges.substitutes.get(i);
    return parents ? Math.min(side, dot(parents, own)) : side;
  });
}

/** A few steps of ascent towards the longest Kw. */
function longestImage(frame: Frame, { vertex }: Ranges, columns: Float64Array[], start: Float64Array): number {
  let image = start;
  for (let step = 0; step < 4; step++) {
    const coordinates = multiply(frame.basis, vertex.maximise(frame.adjoint(columns, image)).u);
    image = columns.reduce((total, column, j) => plusMultiple(total, coordinates[j], column), filled(start.length, 0));
  }
  return norm(image);
}
