import { asQuadratic } from "@hoffman/adapter-kit";
import type { Backend } from "@hoffman/core";
import { solveCentre } from "./centre.ts";
import { solveQuadratic } from "./quadratic.ts";

/** Clarabel: an interior-point method for linear and quadratic programs and the analytic centre. */
export const clarabel: Backend = {
  name: "clarabel",
  lp: { name: "clarabel", solve: (program, options) => solveQuadratic(asQuadratic(program), options) },
  qp: { name: "clarabel", solve: solveQuadratic },
  convex: { name: "clarabel", solve: solveCentre },
};
