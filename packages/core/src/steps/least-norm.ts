import { filled, IllConditionedError, maxAbs } from "@hoffman/linalg";
import type { QpSolver } from "../ports.ts";
import { isVector, pointOf, Rejection, type Run } from "../run.ts";
import { Bracket, type LeastNormProblem } from "./least-norm-bracket.ts";
import { polishedPoints } from "./least-norm-polish.ts";
import { formulations } from "./least-norm-programs.ts";

export interface LeastNormSolution {
  /** Feasible, as checked against the rows. */
  readonly x: Float64Array;
  readonly norm: number;
  /** One for each row, not negative: x is about the projection of rowsᵀ · multipliers onto the subspace. */
  readonly multipliers: Float64Array;
}

/** Relative duality gaps: one that ends the search, and the widest that passes as optimal. */
const CLOSED = 1e-7;
const ACCEPTABLE = 1e-5;
/** Up to this many entries, polishing to the last digit costs next to nothing. */
const SMALL = 2000;

/** Programs (8) and (10), and any other of their form. */
export async function leastNorm(problem: LeastNormProblem, step: string, run: Run): Promise<LeastNormSolution> {
  const { rows, rhs } = problem;
  if (maxAbs(rhs) === 0) return { x: filled(rows.columns, 0), norm: 0, multipliers: filled(rows.rows, 0) };
  const last = run.options.solvers.qp.at(-1);
  let shortest: Bracket | undefined;
  const bracket = await run.step(step, "qp", async (solver) => {
    const { bracket, claimed } = await solveWith(solver, problem, run);
    if (bracket.gap <= ACCEPTABLE) return bracket;
    if (claimed && bracket.upper < (shortest?.upper ?? Infinity)) shortest = bracket;
    // A feasible point still gives a valid bound, but only once no solver is left to find the best.
    if (solver !== last || !shortest) throw new Rejection(`its point is not optimal: ${describeGap(bracket)}`);
    run.warn(
      `${step}: the solver's point is feasible but may not be optimal (${describeGap(shortest)}), so the bound is valid but may be loose`,
    );
    return shortest;
  });
  return { x: bracket.x as Float64Array, norm: bracket.upper, multipliers: bracket.multipliers };
}

function describeGap({ lower, upper }: Bracket): string {
  return `the least norm is between ${lower.toPrecision(6)} and ${upper.toPrecision(6)}`;
}

/** `claimed` is whether the solver vouched for any of its points. */
async function solveWith(
  solver: QpSolver,
  problem: LeastNormProblem,
  run: Run,
): Promise<{ bracket: Bracket; claimed: boolean }> {
  const bracket = new Bracket(problem);
  const wanted = bracket.matrix.values.length <= SMALL ? 1e-15 : CLOSED;
  let claimed = false;
  let failure: Error | undefined;
  for (const { program, toPoint, toMultipliers } of formulations(bracket, problem.subspace)) {
    try {
      const solution = await solver.solve(program, run.limits());
      const x = toPoint(pointOf(solution, program.matrix.columns));
      const y = isVector(solution.rowDuals, program.matrix.rows) ? toMultipliers(solution.rowDuals) : undefined;
      claimed ||= solution.status === "optimal";
      bracket.offerPoint(x);
      if (y) bracket.offerMultipliers(y);
      if (bracket.gap <= wanted) break;
      for (const point of polishedPoints(bracket, x, y)) {
        bracket.offerPoint(point.x);
        bracket.offerMultipliers(point.y);
        if (bracket.gap <= Math.max(wanted, 1e-12)) break;
        run.limits();
      }
      if (bracket.gap <= (wanted < CLOSED ? 1e-10 : 10 * CLOSED)) break;
    } catch (error) {
      if (!(error instanceof Rejection || error instanceof IllConditionedError)) throw error;
      failure ??= error;
    }
  }
  if (!bracket.x) throw failure ?? new Rejection("its point is not feasible");
  return { bracket, claimed };
}
