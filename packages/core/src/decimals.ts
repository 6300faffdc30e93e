import { EPSILON, multiplyMagnitudes, type SparseMatrix } from "@hoffman/linalg";
import type { Run } from "./run.ts";
import type { System } from "./system.ts";

/** A smaller change than this does not show in the digits that are printed. */
const NOTICEABLE = 1e-6;

/** Whole numbers, and short binary fractions such as 0.25, are the very decimals that they print as. */
export function isExactDecimal(value: number): boolean {
  return Number.isSafeInteger(value) || (Math.abs(value) < 1e5 && Number.isInteger(1024 * value));
}

/** Warns when rows · x ≥ rhs cancels so much that it matters how the decimal entries were rounded to doubles. */
export function warnIfRoundingMatters(
  system: System,
  rows: SparseMatrix,
  rhs: Float64Array,
  x: Float64Array,
  run: Run,
): void {
  const share = multiplyMagnitudes(rows, x).reduce(
    (most, terms, i) => Math.max(most, (EPSILON * terms) / 2 / rhs[i]),
    0,
  );
  if (share < NOTICEABLE || system.original.values.every(isExactDecimal) || system.reading !== "decimal") return;
  run.warn(
    `rounding the entries to doubles can move a floating-point bound by about ${(100 * share).toPrecision(1)}%; ` +
      "a proved one holds for the decimals as written",
  );
}
