import { asQuadratic, type Countdown, countdown, diagonal, OUT_OF_TIME, trivialSolution } from "@hoffman/adapter-kit";
import {
  type Backend,
  type QuadraticProgram,
  type Solution,
  type SolveOptions,
  type Status,
  transpose,
} from "@hoffman/core";
import { selectRows, stackRows } from "@hoffman/linalg";
import { type Osqp, type OsqpData, runtime, type Settings } from "./binding.ts";

const INFINITY = 1e30;
const STATUSES: Readonly<Record<number, Status>> = {
  1: "optimal",
  2: "stopped",
  [-2]: "stopped",
  [-6]: "stopped",
  [-3]: "infeasible",
  [-4]: "unbounded",
};

const SETTINGS: Settings = {
  verbose: 0,
  // By default the step size adapts by the clock, and answers then differ from run to run.
  adaptive_rho_interval: 100,
  eps_abs: 1e-10,
  eps_rel: 1e-10,
  eps_prim_inf: 1e-9,
  eps_dual_inf: 1e-9,
  max_iter: 50_000,
  polish: 1,
};

/** OSQP has no bounds on variables, so they follow the program's rows as rows of the identity. */
function toData(program: QuadraticProgram): OsqpData {
  const { matrix, cost, columnLower, columnUpper } = program;
  const bounded = [...cost.keys()].filter((j) => columnLower[j] > -Infinity || columnUpper[j] < Infinity);
  const identity = diagonal(new Float64Array(cost.length).fill(1));
  const sides = (ofRows: Float64Array, ofColumns: Float64Array) =>
    Float64Array.from([...ofRows, ...bounded.map((j) => ofColumns[j])], (side) =>
      Math.max(-INFINITY, Math.min(side, INFINITY)),
    );
  return {
    pTransposed: diagonal(program.curvature),
    q: cost,
    aTransposed: transpose(stackRows(matrix, selectRows(identity, bounded))),
    lower: sides(program.rowLower, columnLower),
    upper: sides(program.rowUpper, columnUpper),
  };
}

function run(osqp: Osqp, program: QuadraticProgram, secondsLeft: Countdown): Solution {
  const seconds = Math.min(secondsLeft(), 1e9);
  if (seconds === 0) return OUT_OF_TIME;
  const { code, message, x, y } = osqp.withProblem(toData(program), SETTINGS, (resume) =>
    resume({ time_limit: seconds }),
  );
  const status = STATUSES[code] ?? "failed";
  if (status !== "optimal" && status !== "stopped") return { status, message };
  return { status, message, x, rowDuals: y.slice(0, program.matrix.rows).map((value) => -value) };
}

async function solve(program: QuadraticProgram, options?: SolveOptions): Promise<Solution> {
  const secondsLeft = countdown(options);
  return trivialSolution(program) ?? runtime.solve((osqp) => run(osqp, program, secondsLeft));
}

/** OSQP: a first-order method for linear and quadratic programs. */
export const osqp: Backend = {
  name: "osqp",
  lp: { name: "osqp", solve: (program, options) => solve(asQuadratic(program), options) },
  qp: { name: "osqp", solve },
};
