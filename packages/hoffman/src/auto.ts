import type { Backend, LpSolver, Ports, Solvers, SparseMatrix } from "@hoffman/core";
import { hasRoomForMemories } from "@hoffman/linalg/address-space";
import { mlMatrix } from "@hoffman/linalg-ml-matrix";
import { simd } from "@hoffman/linalg-simd";
import { builtin } from "@hoffman/solver-builtin";
import { clarabel } from "@hoffman/solver-clarabel";
import { highs } from "@hoffman/solver-highs";
import { messageOf } from "./failure.ts";

/** From this share of non-zeros, an interior-point method beats the simplex method. */
const DENSE = 0.1;
/** HiGHS's QP solver keeps a dense null-space basis, and ml-matrix a dense copy. Beyond these they take many minutes. */
const MOST_ACTIVE_SET_COLUMNS = 4000;
const MOST_FULL_SVD_FLOPS = 1e10;
/** With room for this many WebAssembly memories, an outside solver can count on one, whatever other workers take. */
const AMPLE_MEMORIES = 8;

/**
 * The solvers that `auto` tries on a matrix, fastest first. The built-in ones lead at every size, on dense SIMD kernels
 * or sparse factors as the flop count decides. The searches of effort `tight` use only the first.
 */
export function autoSolvers({ rows, columns, values }: SparseMatrix): Solvers {
  const general = values.length >= DENSE * rows * columns ? [clarabel, highs] : [highs, clarabel];
  const fullSvdFlops = rows * columns * Math.min(rows, columns);
  return {
    lp: providers("lp", [builtin, ...general]),
    qp: providers("qp", [builtin, ...(columns <= MOST_ACTIVE_SET_COLUMNS ? general : [clarabel])]),
    convex: providers("convex", [builtin, clarabel]),
    svd: providers("svd", fullSvdFlops <= MOST_FULL_SVD_FLOPS ? [simd, mlMatrix] : [simd]),
  };
}

function providers<Port extends keyof Ports>(port: Port, backends: readonly Backend[]): Ports[Port][] {
  return backends.flatMap((backend) => {
    const solver = (backend as Partial<Ports>)[port];
    if (!solver) return [];
    return backend === highs || backend === clarabel ? (asFallback(solver as LpSolver) as Ports[Port]) : solver;
  });
}

/**
 * A solver that may not load. That must rule out only itself, where it would end a job that had named it. A search keeps
 * to the solver that it starts with, so it is offered none that is in doubt.
 */
function asFallback(solver: LpSolver): LpSolver {
  const { solveMany } = solver;
  return {
    ...solver,
    solve: (...args) => withPlainErrors(() => solver.solve(...args)),
    solveMany: solveMany && ((...args) => withPlainErrors(() => solveMany(...args))),
    suitsWarmStarts: (program) => hasRoomForMemories(AMPLE_MEMORIES) && (solver.suitsWarmStarts?.(program) ?? true),
  };
}

async function withPlainErrors<Answer>(solve: () => Answer | Promise<Answer>): Promise<Answer> {
  try {
    return await solve();
  } catch (error) {
    throw new Error(messageOf(error));
  }
}
