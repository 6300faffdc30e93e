import { sum, times } from "@hoffman/linalg";
import { type Analysis, algorithm1, angleProgram, canonicalPartition } from "../algorithm1/algorithm1.ts";
import type { Centre } from "../algorithm1/centre.ts";
import type { Split } from "../algorithm1/partition/search.ts";
import type { Spectrum } from "../algorithm1/singular-value.ts";
import { HoffmanError } from "../errors.ts";
import { FeasibleSet } from "../feasible-set.ts";
import * as homogeneous from "../homogeneous.ts";
import { Interval } from "../interval.ts";
import * as local from "../local.ts";
import { fromDefaultNorms } from "../norms.ts";
import { Polytope } from "../polytope.ts";
import type {
  BoundResult,
  Effort,
  InfeasibleResult,
  IntervalResult,
  LocalResult,
  PartitionResult,
  Witnesses,
} from "../result.ts";
import type { Run } from "../run.ts";
import type { System } from "../system.ts";
import { type EnclosedShift, shiftOverEnclosure } from "../upper/shift.ts";
import type { Part } from "./split.ts";

/** How far to take a block. */
export interface Goal {
  /** Each is a valid place to stop, and builds on those before it but the first. */
  readonly stage: "partition" | Effort;
  /** Algorithm 1 skips program (10) where B is empty, but the whole system's B may not be. */
  readonly needsZBar?: boolean;
}

/** The work on one independent block, which may be the whole system. */
export class BlockWork {
  readonly system: System;
  readonly columns: Int32Array;
  readonly run: Run;
  /** A result from exact arithmetic, which needs no further stage. */
  settled?: IntervalResult;
  infeasible?: InfeasibleResult["infeasible"];
  private split?: Split;
  private analysis?: Analysis;
  private interval?: Interval;
  private beforeTight?: EnclosedShift;
  /** What a failed stage leaves behind is not to be shown. */
  private hasFailed = false;

  constructor(
    readonly whole: System,
    readonly part: Part,
    wholeRun: Run,
    leastShare: number,
  ) {
    ({ system: this.system, columns: this.columns } = whole.subsystem(part.rows));
    const share = this.system.original.values.length / whole.original.values.length || 1;
    this.run = wholeRun.forBlock(part.rows, Math.max(leastShare, share));
  }

  /** Does in floating point what is still missing. */
  advance(goal: Goal, onChange: () => void): Promise<void> {
    return this.doStages(goal, onChange).catch((error: unknown) => {
      this.hasFailed = true;
      throw error;
    });
  }

  private async doStages(goal: Goal, onChange: () => void): Promise<void> {
    const { rhs } = this.system;
    await (rhs ? this.beginLocal(goal, onChange) : this.beginHomogeneous(goal, onChange));
    const { interval, beforeTight } = this;
    if (goal.stage === "tight" && interval && beforeTight && !interval.isClosed) {
      this.beforeTight = undefined;
      await (rhs ? local : homogeneous).tight(interval, beforeTight);
    }
    this.split?.balancer.release();
    this.split?.subspace.release();
  }

  /** Whether there is an upper bound yet. */
  get hasBound(): boolean {
    if (this.settled) return true;
    return !this.hasFailed && !this.infeasible && (this.analysis ?? this.interval) !== undefined;
  }

  get hasB(): boolean {
    return (this.settled?.partition ?? (this.split as Split)).B.length > 0;
  }

  get lacksZBar(): boolean {
    return !this.settled && this.analysis !== undefined && this.analysis.N.length > 0 && !this.analysis.zBar;
  }

  /** For the block as it was given. */
  get partition(): PartitionResult {
    if (this.settled) {
      const { rows, columns, partition, evidence, warnings, steps, seconds, witnesses } = this.settled;
      return { rows, columns, partition, evidence, warnings, steps, seconds, witnesses };
    }
    const { B, N, subspace, xHat, yHat } = this.split as Split;
    return {
      rows: this.part.rows.length,
      columns: this.columns.length,
      partition: { B: [...B], N: [...N], rankB: subspace.rank },
      evidence: "checked",
      warnings: this.run.warnings(),
      steps: [...this.run.steps],
      seconds: sum(Float64Array.from(this.run.steps, ({ seconds }) => seconds)),
      witnesses: {
        xHat: [...xHat],
        yHat: [...yHat],
        basisRows: [...subspace.basisRows],
        basisColumns: [...subspace.basisColumns],
      },
    };
  }

  get bound(): IntervalResult {
    return this.settled ?? (this.system.rhs ? this.localBound : this.homogeneousBound);
  }

  private async beginHomogeneous({ stage, needsZBar }: Goal, onChange: () => void): Promise<void> {
    const { system, run } = this;
    if (stage === "partition") {
      this.split = await canonicalPartition(system, run);
      return;
    }
    this.analysis ??= await algorithm1(system, run);
    if (needsZBar && this.lacksZBar)
      this.analysis = { ...this.analysis, zBar: await angleProgram(system, this.analysis, run) };
    const { analysis } = this;
    this.split = analysis;
    requireInRange(system.unit, analysis.paper.bound);
    if (stage === "paper" || this.interval) return;
    const P = new FeasibleSet(
      new Polytope(system, analysis, analysis.centre, analysis.spectrum),
      analysis.N,
      analysis.xHat,
    );
    this.interval = new Interval(P, analysis.paper.bound, run, onChange);
    this.beforeTight = await homogeneous.quick(this.interval, analysis);
  }

  private async beginLocal({ stage }: Goal, onChange: () => void): Promise<void> {
    const { system, run } = this;
    const found = this.split ?? (await local.partition(system, run));
    if ("infeasible" in found) this.infeasible = found.infeasible;
    else this.split = found;
    if (stage === "partition" || !this.split || this.interval) return;
    const { interval, enclosure } = await local.begin(system, this.split, run, onChange);
    const beforeTight = await shiftOverEnclosure(interval, enclosure);
    requireInRange(system.unit, interval.upper);
    [this.interval, this.beforeTight] = [interval, beforeTight];
    onChange();
    await homogeneous.ascend(interval, beforeTight.starts);
  }

  private get localBound(): LocalResult {
    const { partition, interval } = this;
    const { upper, lower, witnesses } = (interval as Interval).report();
    const { centre, spectrum } = (interval as Interval).P.W;
    const { norms, unit } = this.system;
    return {
      ...partition,
      constant: "local",
      norms,
      upper,
      lower,
      witnesses: { ...partition.witnesses, ...witnessesOfW(unit, centre, spectrum), ...witnesses },
    };
  }

  private get homogeneousBound(): BoundResult {
    const { unit, norms, matrix } = this.system;
    const { xBar, centre, spectrum, zBar, paper: scaled } = this.analysis as Analysis;
    const paper = { ...scaled, bound: unit * scaled.bound, boundN: unit * scaled.boundN, boundB: unit * scaled.boundB };
    const { upper, lower, witnesses } = this.interval?.report() ?? {
      upper: fromDefaultNorms(paper.bound, norms, matrix.columns),
      lower: null,
    };
    const { partition } = this;
    return {
      ...partition,
      norms,
      upper,
      lower,
      paper,
      witnesses: {
        ...partition.witnesses,
        ...(xBar && { xBar: [...times(unit, xBar.x)] }),
        ...witnessesOfW(unit, centre, spectrum),
        ...(zBar && { zBar: [...zBar.x] }),
        ...witnesses,
      },
    };
  }
}

function witnessesOfW(
  unit: number,
  centre?: Centre,
  spectrum?: Spectrum,
): Pick<Witnesses, "yBar" | "sigma" | "singularVector"> {
  return centre && spectrum
    ? { yBar: [...centre.weights], sigma: spectrum.sigma / unit, singularVector: [...spectrum.vector] }
    : {};
}

export function requireInRange(unit: number, bound: number): void {
  if (unit * bound < Infinity && (bound === 0 || unit * bound >= 2 ** -1022)) return;
  throw new HoffmanError("inconclusive", "the bound is outside the range of doubles; scale the matrix");
}
