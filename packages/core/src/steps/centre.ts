import { sum, times } from "@hoffman/linalg";
import type { Split } from "../partition/search.ts";
import { pointOf, Rejection, type Run } from "../run.ts";

/** Enough Newton steps to polish a rough answer, and too few to stand in for the solver. */
const POLISHING_STEPS = 6;

/** Program (9). */
export function analyticCentre({ B, balancer }: Split, run: Run): Promise<Float64Array> {
  return run.step("centre", "convex", async (solver) => {
    const guess = pointOf(await solver.solve({ matrix: balancer.columns }, run.limits()), B.length);
    if (guess.some((weight) => weight <= 0)) throw new Rejection("its centre has a weight that is not positive");
    const polished = balancer.centre(guess, POLISHING_STEPS);
    if (polished.weights) return times(1 / sum(polished.weights), polished.weights);
    const rows = Array.from(polished.unsettled, (i) => B[i]);
    throw new Rejection(`its point is not the centre, most of all on ${run.nameRows(rows)}`, rows);
  });
}
