import { fromRows, type SingularProblem, type SingularSolution, type SvdSolver } from "@hoffman/core";
import { type Check, demand, demandSmall, leavingIntact, pointOf } from "./check.ts";
import { dot, lessProjection, seeded, tabulate, times } from "./vectors.ts";

interface Singular {
  readonly problem: SingularProblem;
  readonly value: number;
}

function known(rows: number[][], value: number, basisRows: number[], basisColumns = basisRows): Singular {
  const bases = { basisRows: Int32Array.from(basisRows), basisColumns: Int32Array.from(basisColumns) };
  return { problem: { matrix: fromRows(rows), rank: basisRows.length, ...bases }, value };
}

/** diag(values), reflected on both sides. */
function planted(seed: number, rows: number, columns: number, values: number[]): Singular {
  const random = seeded(seed);
  const [left, right] = [tabulate(rows, random), tabulate(columns, random)];
  const byColumn = tabulate(columns, (j) =>
    lessProjection(
      tabulate(rows, (i) => (i === j ? (values[j] ?? 0) : 0)),
      left,
      2,
    ),
  );
  const entries = tabulate(rows, (i) =>
    lessProjection(
      byColumn.map((column) => column[i]),
      right,
      2,
    ),
  );
  return known(entries, Math.min(...values), [...values.keys()]);
}

/** The incidence matrix of a cycle: sparse, one short of full rank, and with its smallest value repeated. */
function cycle(nodes: number): Singular {
  const rows = tabulate(nodes, (i) => tabulate(nodes, (j) => Number(j === i) - Number(j === (i + 1) % nodes)));
  return known(
    rows,
    2 * Math.sin(Math.PI / nodes),
    tabulate(nodes - 1, (i) => i),
  );
}

function judge({ problem: { matrix }, value }: Singular, solution: SingularSolution, tolerance: number): void {
  const x = pointOf(solution, matrix.columns);
  demand(typeof solution.value === "number", "the value is missing");
  demandSmall("the relative error in the value", Math.abs(solution.value / value - 1), tolerance);
  const image = times(matrix, x).map((entry) => entry / value);
  demandSmall("the relative error in ‖matrix·x‖", Math.abs(Math.sqrt(dot(image, image) / dot(x, x)) - 1), tolerance);
}

function finds(name: string, ...problems: Singular[]): Check<SvdSolver> {
  return {
    name,
    async run(solver, tolerance) {
      const solutions: SingularSolution[] = [];
      for (const { problem } of problems) solutions.push(await leavingIntact(problem, (copy) => solver.solve(copy)));
      for (const [k, problem] of problems.entries()) judge(problem, solutions[k], tolerance);
    },
  };
}

// biome-ignore format: one case a line
export const svdChecks = (): Check<SvdSolver>[] => [
  finds("square", planted(1, 4, 4, [5, 3, 2, 0.5])),
  finds("tall", planted(2, 30, 5, [9, 7, 4, 2, 1])),
  finds("wide", planted(3, 3, 8, [4, 2, 1.5])),
  finds("one row, and one column", known([[3, 4]], 5, [0]), known([[3], [-4]], 5, [0])),
  finds("deficient rank", planted(4, 9, 6, [3, 2, 0.25]), planted(5, 5, 9, [6, 2])),
  finds("empty rows and columns", known([[0, 0, 0], [0, 3, 0], [0, 0, 2], [0, 4, 0]], 2, [1, 2])),
  finds("a repeated value in a sparse matrix", cycle(60)),
  finds("bad scaling", planted(6, 8, 4, [1e3, 10, 1, 1e-2]), planted(7, 4, 2, [3e40, 1e40]), planted(8, 4, 2, [3e-40, 1e-40])),
  finds("many solves in a row", ...tabulate(50, (k) => planted(100 + k, 3 + (k % 4), 3 + (k % 3), [4, 3, 1 + k / 50]))),
];
