import { type ConvexSolver, fromRows, type SparseMatrix, transpose } from "@hoffman/core";
import { scale } from "@hoffman/linalg";
import { type Check, demandNoOptimum, demandSmall, leavingIntact, pointOf } from "./check.ts";
import { largest, lessProjection, seeded, tabulate } from "./vectors.ts";

interface Centre {
  readonly matrix: SparseMatrix;
  readonly centre: readonly number[];
}

/** x is the centre when every column is orthogonal to x and one of them is 1/x − 1. `spread` is in decades. */
function planted(seed: number, rows: number, columns: number, spread = 0.5): Centre {
  const random = seeded(seed);
  const weights = tabulate(rows, () => 10 ** (spread * random()));
  const mean = weights.reduce((sum, weight) => sum + weight) / rows;
  const centre = weights.map((weight) => weight / mean);
  const others = tabulate(columns - 1, () => lessProjection(tabulate(rows, random), centre, 1));
  return { matrix: transpose(fromRows([centre.map((value) => 1 / value - 1), ...others])), centre };
}

function badlyScaled({ matrix, centre }: Centre): Centre {
  const units = new Float64Array(matrix.columns).map((_, j) => 10 ** (2 * (j % 5) - 4));
  return { matrix: scale(matrix, undefined, units), centre };
}

const solve = (solver: ConvexSolver, matrix: SparseMatrix) => leavingIntact({ matrix }, (copy) => solver.solve(copy));

function finds(name: string, ...problems: Centre[]): Check<ConvexSolver> {
  return {
    name,
    async run(solver, tolerance) {
      const points: Float64Array[] = [];
      for (const { matrix } of problems) points.push(pointOf(await solve(solver, matrix), matrix.rows));
      problems.forEach(({ centre }, k) => {
        // The objective is flat at its maximum, so the point is less accurate than the value.
        demandSmall(
          "the relative error in x",
          largest(centre.map((value, i) => points[k][i] / value - 1)),
          100 * tolerance,
        );
      });
    },
  };
}

export const centreChecks = (): Check<ConvexSolver>[] => [
  finds("optimal", { matrix: fromRows([[1], [-1], [-1]]), centre: [1.5, 0.75, 0.75] }),
  finds("a single feasible point", { matrix: fromRows([[1], [-2]]), centre: [4 / 3, 2 / 3] }),
  finds("empty rows", { matrix: fromRows([[1], [0], [-2]]), centre: [4 / 3, 1, 2 / 3] }),
  finds("40 dense rows", planted(1, 40, 12)),
  finds("entries of unlike sizes", planted(2, 12, 4, 1.5)),
  finds("bad scaling", badlyScaled(planted(3, 12, 5))),
  {
    name: "infeasible",
    run: async (solver) => demandNoOptimum(await solve(solver, fromRows([[1], [2], [3]])), "infeasible"),
  },
  finds("many solves in a row", ...tabulate(50, (k) => planted(100 + k, 5 + (k % 4), 1 + (k % 3)))),
];
