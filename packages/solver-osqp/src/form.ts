import { diagonal } from "@hoffman/adapter-kit";
import type { QuadraticProgram, Solution } from "@hoffman/core";
import {
  concatenate,
  entrywiseProduct,
  entrywiseQuotient,
  equilibrate,
  filled,
  gather,
  indicesWhere,
  maxAbs,
  reciprocalPowerOfTwo,
  type SparseMatrix,
  selectRows,
  stackRows,
  times,
  transpose,
} from "@hoffman/linalg";
import type { Iterate } from "./binding.ts";

/** Minimise ½ Σ curvatureⱼ xⱼ² + costᵀx with lower ≤ matrix·x ≤ upper, scaled so that its entries are near 1. */
export interface Form {
  readonly cost: Float64Array;
  readonly curvature: Float64Array;
  readonly matrix: SparseMatrix;
  readonly transposed: SparseMatrix;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Back to the program's own units and signs. */
  restore(iterate: Iterate): Pick<Solution, "x" | "rowDuals">;
}

/** OSQP has no bounds on variables, so they follow the program's rows as rows of the identity. */
export function toForm(program: QuadraticProgram): Form {
  const { columnLower, columnUpper } = program;
  const { matrix: rows, rowFactors, columnFactors } = equilibrate(program.matrix);
  const bounded = indicesWhere(rows.columns, (j) => columnLower[j] > -Infinity || columnUpper[j] < Infinity);
  const matrix = stackRows(rows, selectRows(diagonal(filled(rows.columns, 1)), bounded));
  const sides = (ofRows: Float64Array, ofColumns: Float64Array) =>
    concatenate(entrywiseProduct(ofRows, rowFactors), gather(entrywiseQuotient(ofColumns, columnFactors), bounded));
  const cost = entrywiseProduct(program.cost, columnFactors);
  const curvature = program.curvature.map((value, j) => value * columnFactors[j] ** 2);
  const objectiveFactor = reciprocalPowerOfTwo(Math.max(maxAbs(cost), maxAbs(curvature)));
  return {
    cost: times(objectiveFactor, cost),
    curvature: times(objectiveFactor, curvature),
    matrix,
    transposed: transpose(matrix),
    lower: sides(program.rowLower, columnLower),
    upper: sides(program.rowUpper, columnUpper),
    restore: ({ x, y }) => ({
      x: entrywiseProduct(x, columnFactors),
      rowDuals: rowFactors.map((factor, i) => (-y[i] * factor) / objectiveFactor),
    }),
  };
}
