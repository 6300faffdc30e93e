import {
  fromTriplets,
  type LinearProgram,
  type QuadraticProgram,
  type Solution,
  type SparseMatrix,
} from "@hoffman/core";

/** Answers the programs that solvers reject as malformed: those with crossed bounds or no variables. */
export function trivialSolution(program: LinearProgram): Solution | undefined {
  const { matrix, rowLower, rowUpper, columnLower, columnUpper } = program;
  if (rowLower.some((lower, i) => lower > rowUpper[i]) || columnLower.some((lower, j) => lower > columnUpper[j])) {
    return { status: "infeasible", message: "a lower bound exceeds its upper bound" };
  }
  if (matrix.columns > 0) return undefined;
  const message = "no variables";
  return rowLower.every((lower, i) => lower <= 0 && rowUpper[i] >= 0)
    ? { status: "optimal", message, x: new Float64Array(0), rowDuals: new Float64Array(matrix.rows) }
    : { status: "infeasible", message };
}

export function asQuadratic(program: LinearProgram): QuadraticProgram {
  return { ...program, curvature: new Float64Array(program.cost.length) };
}

/** diag(entries) without its zeros, by rows or columns alike. */
export function diagonal(entries: Float64Array): SparseMatrix {
  const places = [...entries.keys()];
  return fromTriplets(entries.length, entries.length, places, places, entries);
}
