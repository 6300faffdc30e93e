import { type Countdown, countdown } from "@hoffman/adapter-kit";
import { type CentreProblem, type Solution, type SolveOptions, type SparseMatrix, transpose } from "@hoffman/core";
import { columnMaxima, entrywiseProduct, filled, RowBuilder, reciprocalPowerOfTwo, scale } from "@hoffman/linalg";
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

/** This build's feasibility tolerance is fixed at 1e-8. Long columns tighten it, as nearly dependent ones need. */
const COLUMN_SIZE = 1024;

/** Scaling the columns changes the answer of neither form. */
function inUnits(matrix: SparseMatrix, units: Float64Array): SparseMatrix {
  const scaled = scale(matrix, units);
  return scale(
    scaled,
    undefined,
    columnMaxima(scaled).map((size) => COLUMN_SIZE * reciprocalPowerOfTwo(size)),
  );
}

/** Program (9) over (t, u), where xᵢ = unitsᵢ uᵢ. */
async function solvePrimal(matrix: SparseMatrix, units: Float64Array, secondsLeft: Countdown): Promise<Solution> {
  const { rows, columns } = matrix;
  const builder = new RowBuilder(2 * rows, matrix.values.length + 3 * rows);
  const transposed = transpose(inUnits(matrix, units));
  for (let j = 0; j < columns; j++) {
    builder.addRowOf(transposed, j, 1, rows);
    builder.endRow();
  }
  for (let i = 0; i < rows; i++) builder.add(rows + i, units[i]);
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
  return x ? { status, message, x: entrywiseProduct(x.subarray(rows), units) } : { status, message };
}

/** Its dual, max Σ log(1 + (matrix·w)ᵢ) over (t, w). The multipliers of the logarithms' arguments are the centre. */
async function solveDual(matrix: SparseMatrix, units: Float64Array, secondsLeft: Countdown): Promise<Solution> {
  const { rows, columns } = matrix;
  const scaled = inUnits(matrix, units);
  const builder = new RowBuilder(rows + columns, matrix.values.length + rows);
  for (let i = 0; i < rows; i++) {
    openLogarithm(builder, i);
    builder.addRowOf(scaled, i, -1, rows);
    builder.endRow();
  }
  const offset = new Float64Array(3 * rows).map((_, k) => [0, 1, units[Math.floor(k / 3)]][k % 3]);
  const cones = { zero: 0, nonneg: 0, exp: rows };
  const program = { ...sumOfLogarithms(rows, rows + columns), matrix: builder.build(), offset, cones };
  const { status, message, rowDuals } = await solveConic(program, secondsLeft);
  if (status === "unbounded") return { status: "infeasible", message: `the dual is ${message}` };
  if (!rowDuals) return { status: status === "infeasible" ? "failed" : status, message };
  const multipliers = units.map((unit, i) => unit * rowDuals[3 * i + 2]);
  const mean = multipliers.reduce((sum, value) => sum + value, 0) / rows;
  // A logarithm grows too slowly for Clarabel to see an unbounded dual. It stops far out, where the multipliers vanish.
  if (!(Math.abs(mean - 1) < 0.01)) return { status: "failed", message: `${message}, but not at a centre` };
  return { status, message, x: multipliers.map((value) => value / mean) };
}

/** Exponential cones are Clarabel's least robust, and it often solves one form where it stalls on the other. */
async function solveEither(matrix: SparseMatrix, units: Float64Array, secondsLeft: Countdown): Promise<Solution> {
  const primal = await solvePrimal(matrix, units, secondsLeft);
  if (primal.status === "optimal") return primal;
  const dual = await solveDual(matrix, units, secondsLeft);
  return dual.status === "optimal" || (!primal.x && dual.status !== "failed") ? dual : primal;
}

const MOST_RESCALINGS = 3;
/** Clarabel's errors are absolute, so an entry below this share of its unit has few correct digits. */
const SMALL = 1e-3;
const LEAST_UNIT_RATIO = 1e-8;

/** A centre with very small entries is solved for again, with each entry as its own unit. */
export async function solveCentre({ matrix }: CentreProblem, options?: SolveOptions): Promise<Solution> {
  const secondsLeft = countdown(options);
  let units = filled(matrix.rows, 1);
  let best = await solveEither(matrix, units, secondsLeft);
  for (let pass = 0; pass < MOST_RESCALINGS; pass++) {
    const { x, status } = best;
    if (!x || ((status === "optimal" || pass > 0) && x.every((value, i) => value > SMALL * units[i]))) break;
    units = units.map((unit, i) => Math.max(x[i], LEAST_UNIT_RATIO * unit));
    const rescaled = await solveEither(matrix, units, secondsLeft);
    if (!rescaled.x) break;
    best = rescaled;
  }
  return best;
}
