import { maxAbs, norm, roundUp, sum } from "@hoffman/linalg";
import type { Centre } from "../algorithm1/centre.ts";
import { DUAL, type Norm, normOf } from "../norms.ts";
import type { Polytope } from "../polytope.ts";

/** Equal and opposite rows of Ȳ A_B, which share a column of its pseudo-inverse. */
export interface ParallelRows {
  /** The place in B of the first, and its weight. */
  readonly first: number;
  readonly weight: number;
  /** Each row as a multiple of the first, and the largest of those in magnitude. */
  readonly multiples: Float64Array;
  readonly size: number;
  readonly isEquality: boolean;
}

export function parallelRows({ system, B }: Polytope, { weights }: Centre): ParallelRows[] {
  const { leaders, signs } = system.classes;
  const positions = new Map(Array.from(B, (row, j) => [row, j]));
  const classes = new Map<number, number[]>();
  for (const [j, row] of B.entries()) {
    // A zero row has no leader, and a zero column.
    const first = positions.get(leaders[row]) ?? j;
    if (first === j) classes.set(j, []);
    classes.get(first)?.push((signs[row] * weights[j]) / weights[first]);
  }
  return Array.from(classes, ([first, list]) => {
    const multiples = Float64Array.from(list);
    const isEquality = !list.every((multiple) => multiple > 0);
    return { first, weight: weights[first], multiples, size: maxAbs(multiples), isEquality };
  });
}

/**
 * Theorem 3 with the equalities apart. The violations add at most `violations` to the length of Ȳ A_B w. The slacks of
 * the rows that have no opposite, each times its weight, add up to at most `slacks`.
 */
export function violationsAndSlacks(
  classes: readonly ParallelRows[],
  { weights, imbalance }: Centre,
  residual: Norm,
): { violations: number; slacks: number } {
  const each = (value: (multiples: Float64Array) => number): Float64Array =>
    Float64Array.from(classes, ({ weight, multiples }) => weight * value(multiples));
  const violations = normOf(each(norm), residual === "inf" ? "2" : "inf");
  const slacks = classes.every(({ isEquality }) => isEquality) ? 0 : normOf(each(sum), DUAL[residual]) + imbalance;
  return { violations: roundUp(violations, weights.length + 4), slacks: roundUp(slacks * (1 + imbalance), 4) };
}
