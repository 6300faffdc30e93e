import { type ComplementaryPair, type Cone, fromRows, type LpSolver, transpose } from "@hoffman/core";
import { type Check, demand, demandSmall, demandVector, leavingIntact, Skip } from "./check.ts";
import { largest, times } from "./vectors.ts";

/** The rows, how many of them are equalities, and which can be slack. */
// biome-ignore format: one cone a line
const CONES: readonly [rows: number[][], equalities: number, slack: number[]][] = [
  [[[1, 0], [1, 1], [1, -2]], 0, [1, 1, 1]],
  [[[1, 0], [0, 1], [-1, -2]], 0, [0, 0, 0]],
  [[[1, 1, 0], [-2, 1, 0], [1, -3, 0], [1, 2, 1], [5, -1, 2]], 0, [0, 0, 0, 1, 1]],
  [[[1, -1, 0], [1, 0, 0], [0, -1, 0], [1, 1, -1]], 1, [0, 0, 0, 1]],
];

const MAX_GUESSES = 500;

function judge(
  { matrix, equalities }: Cone,
  expected: number[],
  { x, y, slack }: ComplementaryPair,
  tolerance: number,
): void {
  demandVector("x", x, matrix.columns);
  demandVector("y", y, matrix.rows);
  demand(String(slack) === String(expected), `the slack rows are marked ${slack}, not ${expected}`);
  const values = times(matrix, x);
  const strict = expected.every((isSlack, i) => i < equalities || (isSlack ? values[i] < 0 : y[i] > 0));
  demand(strict, "an inequality is neither slack nor has y > 0");
  const size = Math.max(largest(x), largest(y));
  const stray = expected.map((isSlack, i) => (isSlack ? y[i] : values[i]));
  demandSmall("the error in complementarity", largest(stray) / size, tolerance);
  demandSmall("matrixᵀy", largest(times(transpose(matrix), y)) / size, tolerance);
}

export const complementaryPairs: Check<LpSolver> = {
  name: "complementaryPairs",
  async run(solver, tolerance) {
    if (!solver.complementaryPairs) throw new Skip("the solver offers no complementaryPairs");
    for (const [rows, equalities, slack] of CONES) {
      await leavingIntact({ matrix: fromRows(rows), equalities }, (cone) => {
        // Early guesses may be wrong. Like core, take the first that passes.
        let fault: unknown = new Error("there were no guesses");
        let guesses = 0;
        for (const pair of solver.complementaryPairs?.(cone) ?? []) {
          try {
            return judge(cone, slack, pair, tolerance);
          } catch (error) {
            fault = error;
          }
          if (++guesses === MAX_GUESSES) break;
        }
        throw fault;
      });
    }
  },
};
