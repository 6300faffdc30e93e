import { asQuadratic, countdown, trivialSolution } from "@hoffman/adapter-kit";
import type { Backend, QuadraticProgram, Solution, SolveOptions } from "@hoffman/core";
import { toForm } from "./form.ts";
import { refine } from "./refine.ts";

async function solve(program: QuadraticProgram, options?: SolveOptions): Promise<Solution> {
  return trivialSolution(program) ?? refine(toForm(program), countdown(options));
}

/** OSQP: a first-order method for linear and quadratic programs, refined by shifting and rescaling. */
export const osqp: Backend = {
  name: "osqp",
  lp: { name: "osqp", solve: (program, options) => solve(asQuadratic(program), options) },
  qp: { name: "osqp", solve },
};
