import { EPSILON, roundUp, sum } from "@hoffman/linalg";
import { type Norm, normOf } from "../norms.ts";
import type { Shifts } from "./shifts.ts";
import type { Pruned } from "./tree.ts";

/** What holds for the shift of a tree, whichever leaf it comes from. */
export interface Term {
  readonly tree: Pruned;
  /** The least that it gives each row that it does not exclude. */
  readonly values: Float64Array;
  readonly longest: number;
  /** Its coordinates lie between these, apart from a vector of length `excess`. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly excess: number;
}

export function termOf(tree: Pruned, shifts: Shifts): Term {
  const leaves = tree.leaves.map(({ shift, excluded }) => ({ ...shifts.measure(shift), x: shift.x, excluded }));
  for (const { values, excluded } of leaves) for (const row of excluded) values[row] = Infinity;
  const fold = (vectors: Float64Array[], pick: (a: number, b: number) => number): Float64Array =>
    vectors.reduce((total, vector) => total.map((value, k) => pick(value, vector[k])));
  const points = leaves.map(({ x }) => x);
  return {
    tree,
    values: fold(
      leaves.map(({ values }) => values),
      Math.min,
    ),
    longest: Math.max(...leaves.map(({ norm }) => norm)),
    low: fold(points, Math.min),
    high: fold(points, Math.max),
    excess: Math.max(...leaves.map(({ excess }) => excess)),
  };
}

/** What the terms leave of the sides. A term that lowers a row adds to its side. */
export function sidesLeftBy(terms: readonly Term[], sides: Float64Array): Float64Array {
  return terms.reduce(
    (left, { values }) =>
      left.map((side, i) => {
        const difference = side - values[i];
        // After an overflow nothing is known of the row, and a side of NaN would leave it out.
        if (Number.isNaN(difference)) return Infinity;
        return difference > -Infinity ? difference + 2 * EPSILON * Math.abs(difference) : difference;
      }),
    sides,
  );
}

/** The longest sum of one shift from each term. Their boxes show where they move different coordinates. */
export function lengthOfSum(terms: readonly Term[], p: Norm): number {
  if (terms.length === 0) return 0;
  const total = (value: (term: Term) => number): number => sum(Float64Array.from(terms, value));
  const corner = terms[0].low.map((_, j) => {
    const rounding = EPSILON * terms.length * total(({ low, high }) => Math.max(-low[j], high[j]));
    return (
      Math.max(
        -total(({ low }) => low[j]),
        total(({ high }) => high[j]),
      ) + rounding
    );
  });
  const byBoxes = normOf(corner, p) + total(({ excess }) => excess);
  return roundUp(
    Math.min(
      byBoxes,
      total(({ longest }) => longest),
    ),
    terms.length + 4,
  );
}
