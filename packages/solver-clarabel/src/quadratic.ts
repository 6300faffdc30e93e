import { countdown, trivialSolution } from "@hoffman/adapter-kit";
import type { QuadraticProgram, Solution, SolveOptions } from "@hoffman/core";
import { RowBuilder } from "@hoffman/linalg";
import { solveConic } from "./conic.ts";

/** sign · (row or variable) ≤ sign · bound. Indices from `matrix.rows` on are variables. */
interface Side {
  readonly index: number;
  readonly sign: 1 | -1;
  readonly bound: number;
}

function sidesOf(program: QuadraticProgram): { equalities: Side[]; inequalities: Side[] } {
  const lowers = [...program.rowLower, ...program.columnLower];
  const uppers = [...program.rowUpper, ...program.columnUpper];
  const equalities: Side[] = [];
  const inequalities: Side[] = [];
  lowers.forEach((lower, index) => {
    const upper = uppers[index];
    if (upper < Infinity) (lower === upper ? equalities : inequalities).push({ index, sign: 1, bound: upper });
    if (lower > -Infinity && lower !== upper) inequalities.push({ index, sign: -1, bound: lower });
  });
  return { equalities, inequalities };
}

export async function solveQuadratic(program: QuadraticProgram, options?: SolveOptions): Promise<Solution> {
  const trivial = trivialSolution(program);
  if (trivial) return trivial;
  const { cost, curvature, matrix } = program;
  const { equalities, inequalities } = sidesOf(program);
  const sides = [...equalities, ...inequalities];
  const builder = new RowBuilder(matrix.columns, matrix.values.length);
  for (const { index, sign } of sides) {
    if (index < matrix.rows) builder.addRowOf(matrix, index, sign);
    else builder.add(index - matrix.rows, sign);
    builder.endRow();
  }
  const offset = Float64Array.from(sides, ({ sign, bound }) => sign * bound);
  const cones = { zero: equalities.length, nonneg: inequalities.length, exp: 0 };
  const solution = await solveConic({ cost, curvature, matrix: builder.build(), offset, cones }, countdown(options));
  const z = solution.rowDuals;
  if (!z) return solution;
  const rowDuals = new Float64Array(matrix.rows);
  sides.forEach(({ index, sign }, k) => {
    if (index < matrix.rows) rowDuals[index] -= sign * z[k];
  });
  return { ...solution, rowDuals };
}
