import { type Countdown, countdown, trivialSolution } from "@hoffman/adapter-kit";
import type { QuadraticProgram, Solution, SolveOptions } from "@hoffman/core";
import { maxAbs, RowBuilder } from "@hoffman/linalg";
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

async function solveAsGiven(program: QuadraticProgram, secondsLeft: Countdown): Promise<Solution> {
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
  const solution = await solveConic({ cost, curvature, matrix: builder.build(), offset, cones }, secondsLeft);
  const z = solution.rowDuals;
  if (!z) return solution;
  const rowDuals = new Float64Array(matrix.rows);
  sides.forEach(({ index, sign }, k) => {
    if (index < matrix.rows) rowDuals[index] -= sign * z[k];
  });
  return { ...solution, rowDuals };
}

/** Half-widths of the boxes to try, as multiples of the program's largest finite bound. */
const BOXES = [1e7, 1e4];

/** Clarabel breaks down where the optima are unbounded, as on a cone. Inside a wide box it gets close to one. */
export async function solveQuadratic(program: QuadraticProgram, options?: SolveOptions): Promise<Solution> {
  const secondsLeft = countdown(options);
  const solution = trivialSolution(program) ?? (await solveAsGiven(program, secondsLeft));
  if (solution.status !== "failed") return solution;
  const { rowLower, rowUpper, columnLower, columnUpper } = program;
  const size = Math.max(
    ...[rowLower, rowUpper, columnLower, columnUpper].map((sides) => maxAbs(sides.filter(Number.isFinite))),
  );
  for (const box of BOXES) {
    const reach = box * (size || 1);
    const boxed = {
      ...program,
      columnLower: columnLower.map((lower) => Math.max(lower, -reach)),
      columnUpper: columnUpper.map((upper) => Math.min(upper, reach)),
    };
    const within = await solveAsGiven(boxed, secondsLeft);
    if (within.x) return { ...within, status: "stopped", message: `${within.message}, for |x| ≤ ${reach}` };
  }
  return solution;
}
