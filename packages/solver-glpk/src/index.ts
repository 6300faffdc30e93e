import { countdown, OUT_OF_TIME, trivialSolution } from "@hoffman/adapter-kit";
import type { Backend, LinearProgram, Solution, SolveOptions, Status } from "@hoffman/core";
import type { LP, Result } from "glpk.js";
import { runtime } from "./runtime.ts";

const MINIMISE = 1;
const BOUND_TYPES = { free: 1, lower: 2, upper: 3, both: 4, fixed: 5 };
const STATUSES: Readonly<Record<number, readonly [Status, string]>> = {
  1: ["failed", "solution is undefined"],
  2: ["stopped", "solution is feasible"],
  3: ["failed", "solution is infeasible"],
  4: ["infeasible", "no feasible solution exists"],
  5: ["optimal", "solution is optimal"],
  6: ["unbounded", "solution is unbounded"],
};

function bounds(lb: number, ub: number): { type: number; lb: number; ub: number } {
  if (lb === -Infinity)
    return ub === Infinity ? { type: BOUND_TYPES.free, lb: 0, ub: 0 } : { type: BOUND_TYPES.upper, lb: 0, ub };
  if (ub === Infinity) return { type: BOUND_TYPES.lower, lb, ub: 0 };
  return { type: lb === ub ? BOUND_TYPES.fixed : BOUND_TYPES.both, lb, ub };
}

/** glpk.js knows rows and variables by name only, so each is named by its index. */
function toModel({ cost, matrix, rowLower, rowUpper, columnLower, columnUpper }: LinearProgram): LP {
  const names = Array.from(cost, (_, j) => String(j));
  const termsOf = (row: number) => {
    const terms = [];
    for (let k = matrix.rowStarts[row]; k < matrix.rowStarts[row + 1]; k++) {
      terms.push({ name: names[matrix.columnIndices[k]], coef: matrix.values[k] });
    }
    return terms;
  };
  return {
    name: "program",
    objective: { name: "cost", direction: MINIMISE, vars: names.map((name, j) => ({ name, coef: cost[j] })) },
    subjectTo: Array.from(rowLower, (lower, i) => ({
      name: String(i),
      vars: termsOf(i),
      bnds: bounds(lower, rowUpper[i]),
    })),
    bounds: names.map((name, j) => ({ name, ...bounds(columnLower[j], columnUpper[j]) })),
  };
}

function toSolution({ result }: Result, { matrix }: LinearProgram): Solution {
  const [status, message] = STATUSES[result.status];
  if (status !== "optimal" && status !== "stopped") return { status, message };
  const x = Float64Array.from({ length: matrix.columns }, (_, j) => result.vars[j]);
  const rowDuals = Float64Array.from({ length: matrix.rows }, (_, i) => result.dual?.[i] ?? 0);
  return { status, message, x, rowDuals };
}

/** GLPK counts milliseconds in 32 bits. */
const MAX_SECONDS = 2e6;

async function solve(program: LinearProgram, options?: SolveOptions): Promise<Solution> {
  const trivial = trivialSolution(program);
  if (trivial) return trivial;
  const secondsLeft = countdown(options);
  const model = toModel(program);
  const attempt = (presol: boolean) =>
    runtime.solve(async (glpk) => {
      const tmlim = Math.min(secondsLeft(), MAX_SECONDS);
      if (tmlim === 0) return OUT_OF_TIME;
      return toSolution(await glpk.solve(model, { msglev: 0, presol, tmlim }), program);
    });
  // Only the presolver scales the program, but it reports every outcome other than an optimum as undefined.
  const presolved = await attempt(true);
  if (presolved.status === "optimal") return presolved;
  const plain = await attempt(false);
  return plain.status === "failed" && secondsLeft() < 0.002 ? OUT_OF_TIME : plain;
}

/** GLPK's simplex method. It needs the optional peer glpk.js, which is loaded on first use. */
export const glpk: Backend = { name: "glpk", lp: { name: "glpk", solve } };
