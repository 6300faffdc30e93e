import { type Countdown, compilePacked, diagonal, OUT_OF_TIME, once, Runtime } from "@hoffman/adapter-kit";
import { type Solution, type SparseMatrix, type Status, transpose } from "@hoffman/core";
import type { Clarabel } from "../generated/runtime.js";

/** Minimise ½ Σ curvatureⱼ xⱼ² + costᵀx with offset − matrix·x in the cones, taken in this order. */
export interface ConicProgram {
  readonly cost: Float64Array;
  readonly curvature: Float64Array;
  readonly matrix: SparseMatrix;
  readonly offset: Float64Array;
  readonly cones: { readonly zero: number; readonly nonneg: number; readonly exp: number };
}

const load = once(async () => {
  const { createClarabel, packedWasm } = await import("../generated/runtime.js");
  return { createClarabel, module: await compilePacked(packedWasm) };
});

const runtime = new Runtime<Clarabel>({
  name: "Clarabel",
  create: () => load().then(({ createClarabel, module }) => createClarabel(module)),
  memoryBytes: (clarabel) => clarabel.memory.buffer.byteLength,
});

/** This build returns a point only when it meets the gap asked for, so a miss is tried again with a wider one. */
const GAPS = [1e-11, 1e-8, 1e-5, 1e-3];
/** Clarabel's own default. Anything wider is reduced accuracy. */
const OPTIMAL_GAP = 1e-8;

const STATUSES: Readonly<Record<string, Status>> = {
  optimal: "optimal",
  infeasible: "infeasible",
  unbounded: "unbounded",
  max_iterations: "stopped",
};

const arraysOf = ({ rowStarts, columnIndices, values }: SparseMatrix) => [rowStarts, columnIndices, values] as const;

/** `rowDuals` holds Clarabel's z, one for each row of the conic matrix. */
export function solveConic(program: ConicProgram, secondsLeft: Countdown): Promise<Solution> {
  const { cost, curvature, matrix, offset } = program;
  const data = [...arraysOf(diagonal(curvature)), cost, ...arraysOf(transpose(matrix)), offset] as const;
  const cones = JSON.stringify({ ...program.cones, soc: [], power: [] });
  return runtime.solve((clarabel) => {
    let miss = OUT_OF_TIME;
    for (const gap of GAPS) {
      const seconds = Math.min(secondsLeft(), 1e9);
      if (seconds === 0) return OUT_OF_TIME;
      const settings = { verbose: false, max_iter: 200, time_limit: seconds, tol_gap_abs: gap, tol_gap_rel: gap };
      const answer = clarabel.solve(...data, matrix.columns, matrix.rows, cones, JSON.stringify(settings));
      const { x, z, status: message } = answer;
      const status = STATUSES[message] ?? "failed";
      if (status === "optimal" && x && z) {
        const point = { x: Float64Array.from(x), rowDuals: Float64Array.from(z) };
        if (gap <= OPTIMAL_GAP) return { status, message, ...point };
        return { status: "stopped", message: `${message} only to a gap of ${gap}`, ...point };
      }
      miss = { status, message };
      if (status === "infeasible" || status === "unbounded") break;
    }
    return miss;
  });
}
