import { type Countdown, countdown } from "@hoffman/adapter-kit";
import { type CentreProblem, type Solution, type SolveOptions, type SparseMatrix, transpose } from "@hoffman/core";
import { RowBuilder } from "@hoffman/linalg";
import { solveConic } from "./conic.ts";

/** The objective of both forms: maximise the sum of the first `terms` variables, each of which is below a logarithm. */
function sumOfLogarithms(terms: number, variables: number) {
  return { cost: new Float64Array(variables).fill(-1, 0, terms), curvature: new Float64Array(variables) };
}

/** Adds the first two rows of the exponential cone (tᵢ, 1, ·), which says tᵢ ≤ log(·). */
function openLogarithm(builder: RowBuilder, term: number): void {
  builder.add(term, -1);
  builder.endRow();
  builder.endRow();
}

/** Program (9) as it stands, over (t, x). */
async function solvePrimal(matrix: SparseMatrix, secondsLeft: Countdown): Promise<Solution> {
  const { rows, columns } = matrix;
  const builder = new RowBuilder(2 * rows, matrix.values.length + 3 * rows);
  const transposed = transpose(matrix);
  for (let j = 0; j < columns; j++) {
    builder.addRowOf(transposed, j, 1, rows);
    builder.endRow();
  }
  for (let i = 0; i < rows; i++) builder.add(rows + i, 1);
  builder.endRow();
  const offset = new Float64Array(columns + 1 + 3 * rows);
  offset[columns] = rows;
  for (let i = 0; i < rows; i++) {
    openLogarithm(builder, i);
    builder.add(rows + i, -1);
    builder.endRow();
    offset[columns + 1 + 3 * i + 1] = 1;
  }
  const cones = { zero: columns + 1, nonneg: 0, exp: rows };
  const program = { ...sumOfLogarithms(rows, 2 * rows), matrix: builder.build(), offset, cones };
  const { status, message, x } = await solveConic(program, secondsLeft);
  return x ? { status, message, x: x.slice(rows) } : { status, message };
}

/** Its dual, max Σ log(1 + (matrix·w)ᵢ) over (t, w). The multipliers of the logarithms' arguments are the centre. */
async function solveDual(matrix: SparseMatrix, secondsLeft: Countdown): Promise<Solution> {
  const { rows, columns } = matrix;
  const builder = new RowBuilder(rows + columns, matrix.values.length + rows);
  for (let i = 0; i < rows; i++) {
    openLogarithm(builder, i);
    builder.addRowOf(matrix, i, -1, rows);
    builder.endRow();
  }
  const offset = new Float64Array(3 * rows).map((_, k) => (k % 3 === 0 ? 0 : 1));
  const cones = { zero: 0, nonneg: 0, exp: rows };
  const program = { ...sumOfLogarithms(rows, rows + columns), matrix: builder.build(), offset, cones };
  const { status, message, rowDuals } = await solveConic(program, secondsLeft);
  if (status === "unbounded") return { status: "infeasible", message: `the dual is ${message}` };
  if (!rowDuals) return { status: status === "infeasible" ? "failed" : status, message };
  const multipliers = rowDuals.filter((_, k) => k % 3 === 2);
  const mean = multipliers.reduce((sum, value) => sum + value, 0) / rows;
  // A logarithm grows too slowly for Clarabel to see an unbounded dual. It stops far out, where the multipliers vanish.
  if (!(Math.abs(mean - 1) < 0.01)) return { status: "failed", message: `${message}, but not at a centre` };
  return { status, message, x: multipliers.map((value) => value / mean) };
}

/** Exponential cones are Clarabel's least robust, and it often solves one form where it stalls on the other. */
export async function solveCentre({ matrix }: CentreProblem, options?: SolveOptions): Promise<Solution> {
  const secondsLeft = countdown(options);
  const primal = await solvePrimal(matrix, secondsLeft);
  if (primal.status === "optimal") return primal;
  const dual = await solveDual(matrix, secondsLeft);
  return dual.status === "optimal" || (!primal.x && dual.status !== "failed") ? dual : primal;
}
