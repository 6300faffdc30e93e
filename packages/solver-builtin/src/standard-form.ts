import type { QuadraticProgram } from "@hoffman/core";
import { concatenate, RowBuilder, reciprocalPowerOfTwo, rowNorms } from "@hoffman/linalg";
import type { StandardForm } from "./interior-point.ts";

export interface Conversion {
  readonly form: StandardForm;
  /** The program's row multipliers, from those of the standard form. */
  rowDuals(y: Float64Array): Float64Array;
}

/** Each finite side of a row or of a variable becomes one row, of length about 1. */
export function toStandardForm(program: QuadraticProgram): Conversion {
  const { matrix, cost, curvature } = program;
  const builder = new RowBuilder(matrix.columns, matrix.values.length);
  const factors = rowNorms(matrix).map(reciprocalPowerOfTwo);
  const lower = concatenate(program.rowLower, program.columnLower);
  const upper = concatenate(program.rowUpper, program.columnUpper);
  const sources: number[] = [];
  const multiples: number[] = [];
  const rhs: number[] = [];
  const add = (index: number, sign: number, side: number): void => {
    const factor = sign * (index < matrix.rows ? factors[index] : 1);
    if (index < matrix.rows) builder.addRowOf(matrix, index, factor);
    else builder.add(index - matrix.rows, factor);
    builder.endRow();
    sources.push(index);
    multiples.push(factor);
    rhs.push(factor * side);
  };
  for (let index = 0; index < lower.length; index++) if (lower[index] === upper[index]) add(index, 1, upper[index]);
  const equalities = rhs.length;
  for (let index = 0; index < lower.length; index++) {
    if (lower[index] === upper[index]) continue;
    if (upper[index] < Infinity) add(index, 1, upper[index]);
    if (lower[index] > -Infinity) add(index, -1, lower[index]);
  }
  return {
    form: { matrix: builder.build(), equalities, rhs: new Float64Array(rhs), cost, curvature },
    rowDuals(y: Float64Array): Float64Array {
      const duals = new Float64Array(matrix.rows);
      for (let k = 0; k < sources.length; k++) if (sources[k] < matrix.rows) duals[sources[k]] -= multiples[k] * y[k];
      return duals;
    },
  };
}
