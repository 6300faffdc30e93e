import { computeBound, computePartition, toSparse } from "@hoffman/core";
import { seededVector } from "@hoffman/linalg";
import { simd } from "@hoffman/linalg-simd";
import { expect } from "vitest";
import { builtin } from "../src/index.ts";

export const solvers = { lp: [builtin.lp], qp: [builtin.qp], convex: [builtin.convex], svd: [simd.svd] };

export const paper = (matrix, options = {}) => computeBound(toSparse(matrix), { solvers, effort: "paper", ...options });
export const partition = async (matrix, options = {}) =>
  (await computePartition(toSparse(matrix), { solvers, ...options })).partition;

export const range = (length) => Array.from({ length }, (_, i) => i);
export const identity = (size) => range(size).map((i) => range(size).map((j) => Number(i === j)));
export const negated = (rows) => rows.map((row) => row.map((value) => -value));
export const dot = (x, y) => x.reduce((total, value, i) => total + value * y[i], 0);
export const combine = (weights, rows) =>
  rows[0].map((_, j) =>
    dot(
      weights,
      rows.map((row) => row[j]),
    ),
  );

export const reals = (rows, columns, seed) => range(rows).map((i) => [...seededVector(columns, 1000 * seed + i)]);
export const integers = (rows, columns, seed) =>
  reals(rows, columns, seed).map((row) => row.map((value) => Math.round(4 * value)));

export function expectClose(actual, expected, tolerance = 1e-8) {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance * Math.abs(expected));
}

/** The first `balanced` rows sum to zero and miss the last column, and the others are positive there. */
export function planted(balanced, slack, columns, seed) {
  const rows = integers(balanced + slack, columns, seed);
  for (const [i, row] of rows.entries()) row[columns - 1] = i < balanced ? 0 : 1 + Math.abs(row[columns - 1]);
  if (balanced > 0)
    rows[balanced - 1] = combine(
      range(balanced).map((i) => (i < balanced - 1 ? -1 : 0)),
      rows.slice(0, balanced),
    );
  // A shear hides the structure, and keeps the entries whole.
  return rows.map((row) => row.map((value, j) => value + (j > 0 ? row[j - 1] : 0)));
}
