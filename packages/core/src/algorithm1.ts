import { filled, rowNorms, type SparseMatrix, selectRows, times } from "@hoffman/linalg";
import { warnIfRoundingMatters } from "./decimals.ts";
import { PartitionSearch, type Split } from "./partition/search.ts";
import type { Subspace } from "./partition/subspace.ts";
import type { PaperBound } from "./result.ts";
import type { Run } from "./run.ts";
import { analyticCentre } from "./steps/centre.ts";
import { type LeastNormSolution, leastNorm } from "./steps/least-norm.ts";
import { type Spectrum, smallestSingularValue } from "./steps/singular-value.ts";
import type { System } from "./system.ts";

/** What Algorithm 1 finds, all for `matrix`, which is the system's scaled one. */
export interface Analysis extends Split {
  readonly matrix: SparseMatrix;
  readonly paper: PaperBound;
  readonly xBar?: LeastNormSolution;
  readonly yBar?: Float64Array;
  readonly spectrum?: Spectrum;
  readonly zBar?: LeastNormSolution;
}

/** Lines 2 and 3: the canonical partition B, N. */
export async function canonicalPartition(system: System, run: Run): Promise<Split> {
  const search = new PartitionSearch(system, run);
  const split = await run.step("partition", "lp", (solver) => search.with(solver));
  const { roundedRows } = split.subspace;
  if (roundedRows.length > 0) {
    run.warn(
      `${run.nameRows(roundedRows)} of B ${roundedRows.length > 1 ? "are" : "is"} dependent on the others only up to rounding, ` +
        "and taken as dependent; read exactly, the matrix may have a far larger H₀",
    );
  }
  return split;
}

/** Algorithm 1 of Peña (2023), with that paper's line and equation numbers. */
export async function algorithm1(system: System, run: Run): Promise<Analysis> {
  const { matrix } = system;
  const split = await canonicalPartition(system, run);
  const { B, N, subspace } = split;
  const rowsOfN = selectRows(matrix, N);
  const shortest = async (step: string, rhs: Float64Array, within?: Subspace): Promise<LeastNormSolution> => {
    const solution = await leastNorm(
      { rows: rowsOfN, rhs, subspace: within, interior: times(-1, split.xHat) },
      step,
      run,
    );
    warnIfRoundingMatters(system, rowsOfN, rhs, solution.x, run);
    return solution;
  };

  // Lines 4 to 6, program (8): H₀(A_N) ≤ ‖x̄‖.
  const xBar = N.length > 0 ? await shortest("boundN", filled(N.length, 1)) : undefined;
  const boundN = xBar?.norm ?? 0;

  // Lines 7 to 9, program (9), and inequality (3): H₀(A_B) ≤ 2 / σ⁺min(A_Bᵀ Ȳ).
  const yBar = subspace.rank > 0 ? await analyticCentre(split, run) : undefined;
  split.balancer.release();
  const spectrum = yBar && (await smallestSingularValue(matrix, split, yBar, run));
  const boundB = spectrum ? 2 / spectrum.sigma : 0;

  // Lines 14 and 15, program (10), with z̄ in L in place of a basis Q: ℋ(L, K) ≤ 1 + 2‖z̄‖.
  const zBar = B.length > 0 && N.length > 0 ? await shortest("boundLK", rowNorms(rowsOfN), subspace) : undefined;
  const boundLK = 1 + 2 * (zBar?.norm ?? 0);

  // Lines 10 to 13 and 16: Theorem 1.
  const paper = { bound: boundLK * Math.max(boundN, boundB), boundN, boundB, boundLK };
  return { ...split, matrix, paper, xBar, yBar, spectrum, zBar };
}
