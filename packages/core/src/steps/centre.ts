import { indicesWhere, sum, times } from "@hoffman/linalg";
import type { Split } from "../partition/search.ts";
import { pointOf, Rejection, type Run } from "../run.ts";

const POLISHING_STEPS = 6;
/** To change a weight by more than this share would be to stand in for the solver, and hide its fault. */
const POLISH = 0.2;

/** Program (9). */
export function analyticCentre({ B, balancer, yHat }: Split, run: Run): Promise<Float64Array> {
  const start = times(B.length / sum(yHat), yHat);
  return run.step("centre", "convex", async (solver) => {
    const guess = pointOf(await solver.solve({ matrix: balancer.columns, start }, run.limits()), B.length);
    if (guess.some((weight) => weight <= 0)) throw new Rejection("its centre has a weight that is not positive");
    const polished = balancer.centre(guess, POLISHING_STEPS);
    const { weights } = polished;
    const level = guess.length / sum(guess);
    const wrong = weights
      ? indicesWhere(B.length, (i) => Math.abs((level * guess[i]) / weights[i] - 1) > POLISH)
      : polished.unsettled;
    if (weights && wrong.length === 0) return times(1 / sum(weights), weights);
    const rows = Array.from(wrong, (i) => B[i]);
    throw new Rejection(`its point is not the centre, most of all on ${run.nameRows(rows)}`, rows);
  });
}
