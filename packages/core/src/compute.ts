import { type SparseMatrix, times } from "@hoffman/linalg";
import { type Analysis, algorithm1, canonicalPartition } from "./algorithm1.ts";
import { HoffmanError } from "./errors.ts";
import type { BoundOptions, PartitionOptions } from "./options.ts";
import type { Split } from "./partition/search.ts";
import type { BoundResult, PartitionResult } from "./result.ts";
import { Run } from "./run.ts";
import type { Interval } from "./sharper/interval.ts";
import { sharpen } from "./sharper/sharpen.ts";
import { System } from "./system.ts";

export async function computePartition(matrix: SparseMatrix, options: PartitionOptions): Promise<PartitionResult> {
  const run = new Run(options);
  const system = new System(matrix);
  return partitionResult(system, await canonicalPartition(system, run), run);
}

export async function computeBound(matrix: SparseMatrix, options: BoundOptions): Promise<BoundResult> {
  const run = new Run(options);
  const system = new System(matrix);
  const analysis = await algorithm1(system, run);
  const { effort = "quick", onInterim } = options;
  const paper = paperResult(system, analysis, run);
  const resultOf = (interval: Interval): BoundResult => sharperResult(paper, interval, run);
  const result =
    effort === "paper"
      ? paper
      : resultOf(await sharpen(system, analysis, run, effort, (interval) => onInterim?.(resultOf(interval))));
  analysis.spectrum?.inverse.release();
  analysis.subspace.release();
  return result;
}

function partitionResult({ matrix }: System, { B, N, subspace, xHat, yHat }: Split, run: Run): PartitionResult {
  return {
    rows: matrix.rows,
    columns: matrix.columns,
    partition: { B: [...B], N: [...N], rankB: subspace.rank },
    evidence: "checked",
    warnings: [...run.warnings],
    steps: [...run.steps],
    seconds: run.seconds,
    witnesses: {
      xHat: [...xHat],
      yHat: [...yHat],
      basisRows: [...subspace.basisRows],
      basisColumns: [...subspace.basisColumns],
    },
  };
}

/** Algorithm 1's result, for the matrix as it was given. */
function paperResult(system: System, analysis: Analysis, run: Run): BoundResult {
  const { unit } = system;
  const { xBar, yBar, spectrum, zBar } = analysis;
  const { bound, boundN, boundB, boundLK } = analysis.paper;
  const paper = { bound: unit * bound, boundN: unit * boundN, boundB: unit * boundB, boundLK };
  if (!(paper.bound < Infinity) || (bound > 0 && paper.bound < 2 ** -1022)) {
    throw new HoffmanError("inconclusive", "the bound is outside the range of doubles; scale the matrix");
  }
  const result = partitionResult(system, analysis, run);
  const witnesses = {
    ...result.witnesses,
    ...(xBar && { xBar: [...times(unit, xBar.x)] }),
    ...(yBar && { yBar: [...yBar] }),
    ...(spectrum && { sigma: spectrum.sigma / unit, singularVector: [...spectrum.vector] }),
    ...(zBar && { zBar: [...zBar.x] }),
  };
  return { ...result, upper: paper.bound, lower: null, paper, witnesses };
}

function sharperResult(paper: BoundResult, interval: Interval, run: Run): BoundResult {
  const { upper, lower, witnesses } = interval.report();
  return {
    ...paper,
    upper,
    lower,
    warnings: [...run.warnings],
    steps: [...run.steps],
    seconds: run.seconds,
    witnesses: { ...paper.witnesses, ...witnesses },
  };
}
