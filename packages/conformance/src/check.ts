import type { Solution, Status } from "@hoffman/core";

/** One test of a provider. It throws to fail, and throws `Skip` where the provider lacks something optional. */
export interface Check<Provider> {
  readonly name: string;
  run(provider: Provider, tolerance: number): Promise<void>;
}

export class Skip extends Error {}

export function demand(condition: unknown, fault: string): asserts condition {
  if (!condition) throw new Error(fault);
}

/** Written so that NaN fails. */
export function demandSmall(what: string, error: number, tolerance: number): void {
  demand(error <= tolerance, `${what} is ${error.toPrecision(3)}, above the tolerance of ${tolerance.toPrecision(1)}`);
}

export function demandVector(what: string, vector: unknown, length: number): asserts vector is Float64Array {
  demand(vector instanceof Float64Array, `${what} is ${vector === undefined ? "missing" : "not a Float64Array"}`);
  demand(vector.length === length, `${what} has ${vector.length} entries, not ${length}`);
  demand(vector.every(Number.isFinite), `${what} holds NaN or an infinity`);
}

const STATUSES: readonly Status[] = ["optimal", "infeasible", "unbounded", "stopped", "unknown", "failed"];

export function demandStatus(solution: Solution, allowed = STATUSES): void {
  demand(STATUSES.includes(solution?.status), `the status is ${solution?.status}, not one of ${STATUSES.join(", ")}`);
  demand(typeof solution.message === "string", "the message, the solver's own words for the status, is missing");
  demand(allowed.includes(solution.status), `the status is ${solution.status} (${solution.message})`);
}

/** The point of a problem that has an optimum. As in core, it is judged by its residuals and not by its status. */
export function pointOf(solution: Solution, length: number): Float64Array {
  demandStatus(solution, ["optimal", "stopped", "unknown"]);
  demandVector("x", solution.x, length);
  return solution.x;
}

/** A solver need not recognise a problem with no optimum, but it must not claim anything false. */
export function demandNoOptimum(solution: Solution, truth: "infeasible" | "unbounded"): void {
  demandStatus(solution, [truth, "stopped", "unknown", "failed"]);
  if (solution.status !== truth) throw new Skip(`not recognised as ${truth}: ${solution.status} (${solution.message})`);
}

/** Core goes on using a problem after handing it over, so a solver must leave it as it was. */
export async function leavingIntact<Problem, Answer>(
  problem: Problem,
  solve: (problem: Problem) => Answer | Promise<Answer>,
): Promise<Answer> {
  const copy = structuredClone(problem);
  const answer = await solve(copy);
  const text = (value: Problem) => JSON.stringify(value, (_, part) => (ArrayBuffer.isView(part) ? String(part) : part));
  demand(text(copy) === text(problem), "the solver changed the problem's arrays");
  return answer;
}
