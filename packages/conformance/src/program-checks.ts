import {
  type LinearProgram,
  type LpSolver,
  type QpSolver,
  type QuadraticProgram,
  type Solution,
  transpose,
} from "@hoffman/core";
import {
  type Check,
  demand,
  demandNoOptimum,
  demandSmall,
  demandStatus,
  demandVector,
  leavingIntact,
  pointOf,
  Skip,
} from "./check.ts";
import { type Case, costFamily, linearCases, objective, planted, quadraticCases } from "./programs.ts";
import { largest, tabulate, times } from "./vectors.ts";

/** Each row's violation is measured against the size of its own terms, so scaling a row hides nothing. */
function violation(program: QuadraticProgram, x: Float64Array): number {
  const { matrix, rowLower, rowUpper, columnLower, columnUpper } = program;
  const sizes = times(
    { ...matrix, values: matrix.values.map(Math.abs) },
    x.map((value) => 1 + Math.abs(value)),
  );
  const ofRows = times(matrix, x).map(
    (value, i) => Math.max(0, rowLower[i] - value, value - rowUpper[i]) / (sizes[i] || 1),
  );
  const ofColumns = x.map(
    (value, j) => Math.max(0, columnLower[j] - value, value - columnUpper[j]) / (1 + Math.abs(value)),
  );
  return Math.max(largest(ofRows), largest(ofColumns));
}

function judge({ program, optimum }: Case, solution: Solution, tolerance: number): void {
  if (typeof optimum === "string") {
    demandNoOptimum(solution, optimum);
    return;
  }
  const x = pointOf(solution, program.cost.length);
  demandSmall("the violation of the constraints", violation(program, x), tolerance);
  demandSmall(
    "the error in the objective",
    Math.abs(objective(program, x) - optimum) / (1 + Math.abs(optimum)),
    tolerance,
  );
}

/** A positive multiplier belongs to a lower side that holds, and a negative one to an upper side. */
function slackness(
  multipliers: ArrayLike<number>,
  values: ArrayLike<number>,
  lower: Float64Array,
  upper: Float64Array,
): number {
  const slack = (k: number) => (multipliers[k] > 0 ? values[k] - lower[k] : upper[k] - values[k]);
  return largest(lower.map((_, k) => multipliers[k] * Math.min(1, slack(k))));
}

function judgeDuals({ program }: Case, { x, rowDuals }: Solution, tolerance: number): void {
  if (!x || !rowDuals) return;
  const { cost, curvature, matrix } = program;
  demandVector("rowDuals", rowDuals, matrix.rows);
  const reducedCosts = times(transpose(matrix), rowDuals).map((pull, j) => cost[j] + curvature[j] * x[j] - pull);
  const allowed = 10 * tolerance * (1 + largest(cost));
  const onRows = slackness(rowDuals, times(matrix, x), program.rowLower, program.rowUpper);
  demandSmall("the error in the duals (≥ 0 at a row's lower side, ≤ 0 at its upper)", onRows, allowed);
  demandSmall(
    "the error in the reduced costs",
    slackness(reducedCosts, x, program.columnLower, program.columnUpper),
    allowed,
  );
}

/** An LP solver is given exactly the fields of its port. */
function linearPart({ curvature: _, ...program }: QuadraticProgram): LinearProgram {
  return program;
}

function programChecks(cases: Case[], curved: boolean): Check<QpSolver>[] {
  const solve = (solver: QpSolver, { program }: Case, timeLimit?: number) =>
    leavingIntact((curved ? program : linearPart(program)) as QuadraticProgram, (copy) =>
      timeLimit === undefined ? solver.solve(copy) : solver.solve(copy, { timeLimit }),
    );
  const series = (length: number) => tabulate(length, (k) => planted(100 + k, 6 + (k % 5), 2 + (k % 4), curved));
  return [
    ...cases.map(
      (known): Check<QpSolver> => ({
        name: known.name,
        run: async (solver, tolerance) => judge(known, await solve(solver, known), tolerance),
      }),
    ),
    {
      name: "duals",
      async run(solver, tolerance) {
        for (const known of [cases[0], ...series(5)]) {
          const solution = await solve(solver, known);
          judge(known, solution, tolerance);
          if (!solution.rowDuals) throw new Skip("the solver returns no rowDuals");
          judgeDuals(known, solution, tolerance);
        }
      },
    },
    {
      name: "many solves in a row",
      async run(solver, tolerance) {
        const problems = series(50);
        const solutions: Solution[] = [];
        for (const known of problems) solutions.push(await solve(solver, known));
        // Judged only now, which catches an answer that is a view of memory that the solver reuses.
        for (const [k, known] of problems.entries()) judge(known, solutions[k], tolerance);
      },
    },
    {
      name: "solves that overlap",
      async run(solver, tolerance) {
        await Promise.all(series(4).map(async (known) => judge(known, await solve(solver, known), tolerance)));
      },
    },
    {
      name: "a time limit",
      async run(solver, tolerance) {
        const known = planted(5, 40, 15, curved);
        const hurried = await solve(solver, known, 1e-6);
        demandStatus(hurried, ["optimal", "stopped", "unknown", "failed"]);
        if (hurried.status === "optimal") judge(known, hurried, tolerance);
        judge(known, await solve(solver, known, 600), tolerance);
      },
    },
  ];
}

const solveMany: Check<LpSolver> = {
  name: "solveMany",
  async run(solver, tolerance) {
    if (!solver.solveMany) throw new Skip("the solver offers no solveMany");
    const family = costFamily();
    const given = { program: linearPart(family[0].program), costs: family.map(({ program }) => program.cost) };
    const solutions = await leavingIntact(given, ({ program, costs }) => solver.solveMany?.(program, costs));
    demand(solutions?.length === family.length, `${family.length} costs gave ${solutions?.length} solutions`);
    for (const [k, known] of family.entries()) {
      if (known.optimum === "unbounded") {
        demandStatus(solutions[k], ["unbounded", "stopped", "unknown", "failed"]);
      } else {
        judge(known, solutions[k], tolerance);
        judgeDuals(known, solutions[k], tolerance);
      }
    }
  },
};

export const lpChecks = (): Check<LpSolver>[] => [...programChecks(linearCases(), false), solveMany];
export const qpChecks = (): Check<QpSolver>[] => programChecks(quadraticCases(), true);
