import {
  accurateDot,
  accurateMultiply,
  accurateMultiplyTransposed,
  dot,
  EPSILON,
  maxAbs,
  multiplyMagnitudes,
  multiplyMagnitudesTransposed,
  norm,
  reciprocalPowerOfTwo,
  type SparseMatrix,
  times,
} from "@hoffman/linalg";
import { isExactDecimal } from "../decimals.ts";
import type { Geometry } from "./geometry.ts";

const FAR = 16;

export interface LowerWitness {
  readonly u: Float64Array;
  readonly y: Float64Array;
  readonly value: number;
}

/** The lower bound yᵀAu / (‖Aᵀy‖ · ‖(Au)⁺‖∞), which holds for every u and every y ≥ 0. */
export class Quotient {
  private readonly matrix: SparseMatrix;
  /** How far each entry may be from the number that it stands for. Absent when all are exact. */
  private readonly doubts?: SparseMatrix;

  constructor({ system, analysis }: Geometry) {
    const { matrix, subspace } = analysis;
    const { values } = system.original;
    this.matrix = matrix;
    // Cancellation in Aᵀy would otherwise turn the rounding of the entries into a bound.
    if (subspace.roundedRows.length > 0) {
      this.doubts = { ...matrix, values: times(4 * EPSILON, matrix.values) };
    } else if (!values.every(isExactDecimal) && system.reading === "decimal") {
      const doubt = (value: number, k: number): number => (isExactDecimal(values[k]) ? 0 : (EPSILON / 2) * value);
      this.doubts = { ...matrix, values: matrix.values.map(doubt) };
    }
  }

  /** The value is 0 for a pair that shows nothing. */
  of(point: Float64Array, multipliers: Float64Array): LowerWitness {
    const { matrix, doubts } = this;
    const y = toUnitSize(multipliers.map((value) => Math.max(0, value)));
    const u = times(reciprocalPowerOfTwo(maxAbs(point)), point);
    const normal = accurateMultiplyTransposed(matrix, y);
    const residuals = accurateMultiply(matrix, u);
    let length = norm(normal);
    let gain = accurateDot(normal, u);
    // Rounding Aᵀy shows in the product only when u lies far along P.
    if (length * norm(u) > FAR * gain) gain -= EPSILON * length * norm(u);
    if (doubts) {
      const spread = multiplyMagnitudes(doubts, u);
      length += norm(multiplyMagnitudesTransposed(doubts, y));
      gain -= dot(y, spread);
      for (let i = 0; i < spread.length; i++) residuals[i] += spread[i];
    }
    const violation = residuals.reduce((most, value) => Math.max(most, value), 0);
    const value = gain / length / violation;
    return value > 0 && value < Infinity ? { u, y, value } : { u, y, value: 0 };
  }
}

function toUnitSize(vector: Float64Array): Float64Array {
  return times(reciprocalPowerOfTwo(maxAbs(vector)), vector);
}
