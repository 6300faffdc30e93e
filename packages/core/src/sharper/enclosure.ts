import { dot, filled, multiply, norm, plusMultiple, rowNorms, times } from "@hoffman/linalg";
import type { Run } from "../run.ts";
import type { Spectrum } from "../steps/singular-value.ts";
import type { Geometry } from "./geometry.ts";

/** Bounds that hold for every w orthogonal to L with A_B w ≤ 1. */
export interface Enclosure {
  readonly kind: "simplex" | "ball";
  /** ‖w‖ ≤ radius. */
  readonly radius: number;
  /** 1 − aᵢᵀw ≤ reaches[i] on N. */
  readonly reaches: Float64Array;
  /** The direction in which the enclosure is longest. */
  readonly longest: Float64Array;
}

/** The simplex takes a solve for each row of B. Beyond either limit it would cost far more than Algorithm 1. */
const MOST_CORNERS = 6000;
const MOST_WORK = 4e9;
/** Allowances for the errors of a linear solve and of the singular value. */
const SOLVE_ERROR = 1e-9;
const SIGMA_ERROR = 1e-4;

export function enclose(geometry: Geometry, run: Run): Enclosure {
  const { matrix, B, N, yBar, spectrum } = geometry.analysis;
  if (!yBar || !spectrum) {
    return { kind: "simplex", radius: 0, reaches: filled(N.length, 1), longest: filled(matrix.columns, 0) };
  }
  const affordable = B.length <= MOST_CORNERS && B.length * matrix.values.length <= MOST_WORK;
  return affordable ? simplex(geometry, yBar, spectrum, run) : ball(geometry, yBar, spectrum);
}

/** Theorem 3: w is a convex combination of the corners (Ȳ A_B)⁺(ȳ − eⱼ). */
function simplex(geometry: Geometry, yBar: Float64Array, { inverse }: Spectrum, run: Run): Enclosure {
  const { rowsOfN } = geometry;
  const centre = inverse.apply(yBar);
  const atCentre = multiply(rowsOfN, centre);
  const depths = new Float64Array(rowsOfN.rows);
  const sides = parallelRows(geometry, yBar);
  const multiples = [...sides.values()];
  let longest = centre;
  let radius = 0;
  let done = 0;
  for (const column of inverse.columns([...sides.keys()])) {
    run.limits();
    const alongColumn = multiply(rowsOfN, column);
    for (const multiple of multiples[done++]) {
      const corner = plusMultiple(centre, -multiple, column);
      const length = norm(corner);
      if (length > radius) [longest, radius] = [corner, length];
      for (let i = 0; i < depths.length; i++) {
        const depth = multiple * alongColumn[i] - atCentre[i];
        if (depth > depths[i]) depths[i] = depth;
      }
    }
  }
  const reaches = depths.map((depth) => 1 + depth * (1 + SOLVE_ERROR));
  return { kind: "simplex", radius: radius * (1 + SOLVE_ERROR), reaches, longest };
}

/** Equal and opposite rows of Ȳ A_B share a column of its pseudo-inverse: for each first one, the multiples of it. */
function parallelRows({ system, analysis }: Geometry, yBar: Float64Array): Map<number, number[]> {
  const { leaders, signs } = system.classes;
  const positions = new Map(Array.from(analysis.B, (row, j) => [row, j]));
  const multiples = new Map<number, number[]>();
  for (const [j, row] of analysis.B.entries()) {
    // A zero row has no leader, and a zero column.
    const first = positions.get(leaders[row]) ?? j;
    if (first === j) multiples.set(j, []);
    multiples.get(first)?.push((signs[row] * yBar[j]) / yBar[first]);
  }
  return multiples;
}

/** Theorem 3: no corner is longer than ‖ȳ − eⱼ‖ / σ. */
function ball({ rowsOfN }: Geometry, yBar: Float64Array, { sigma, vector }: Spectrum): Enclosure {
  const least = yBar.reduce((low, weight) => Math.min(low, weight));
  const radius = (Math.sqrt(1 - 2 * least + dot(yBar, yBar)) / sigma) * (1 + SIGMA_ERROR);
  const reaches = rowNorms(rowsOfN).map((length) => 1 + length * radius);
  return { kind: "ball", radius, reaches, longest: times(radius, vector) };
}
