import type { Backend, Solvers, SparseMatrix } from "@hoffman/core";
import { mlMatrix } from "@hoffman/linalg-ml-matrix";
import { simd } from "@hoffman/linalg-simd";
import { builtin } from "@hoffman/solver-builtin";
import { clarabel } from "@hoffman/solver-clarabel";
import { highs } from "@hoffman/solver-highs";

/** The solvers that `auto` tries on a matrix, fastest first. */
export function autoSolvers(_matrix: SparseMatrix): Solvers {
  const order: Backend[] = [builtin, highs, clarabel, simd, mlMatrix];
  return {
    lp: order.flatMap(({ lp }) => lp ?? []),
    qp: order.flatMap(({ qp }) => qp ?? []),
    convex: order.flatMap(({ convex }) => convex ?? []),
    svd: order.flatMap(({ svd }) => svd ?? []),
  };
}
