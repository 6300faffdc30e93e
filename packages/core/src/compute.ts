import { concatenate, maxAbs, RowBuilder, readingOf, type SparseMatrix } from "@hoffman/linalg";
import { BlockWork, type Goal } from "./blocks/block.ts";
import { combineBounds, combinePartitions } from "./blocks/combine.ts";
import { projectWitness } from "./blocks/projection.ts";
import { independentParts } from "./blocks/split.ts";
import { HoffmanError } from "./errors.ts";
import type { GlobalResult } from "./global/result.ts";
import { GlobalWork } from "./global/work.ts";
import { toRhs } from "./input.ts";
import { Interim, type Listeners } from "./interim.ts";
import { areDefault, normsOf } from "./norms.ts";
import {
  BOUND_OPTIONS,
  type BoundOptions,
  type GlobalOptions,
  type LocalOptions,
  PARTITION_OPTIONS,
  type PartitionOptions,
} from "./options.ts";
import { advanceInEnoughPrecision } from "./precision.ts";
import type { Shortest } from "./programs/shortest-point.ts";
import type { BoundResult, Effort, IntervalResult, LocalResult, Norms, PartitionResult } from "./result.ts";
import { Run } from "./run.ts";
import { System } from "./system.ts";

type WithRhs = PartitionOptions & Partial<Pick<LocalOptions, "rhs">>;

export async function computePartition(matrix: SparseMatrix, options: WithRhs): Promise<PartitionResult> {
  const work = new Work(matrix, options.rhs, Run.of(options, PARTITION_OPTIONS));
  await work.advance({ stage: "partition" }, "paper");
  return work.partition;
}

/** Every block gets each effort before any gets the next, so that a time limit leaves a result for all of them. */
export function computeBound(matrix: SparseMatrix, options: GlobalOptions): Promise<GlobalResult>;
export function computeBound(matrix: SparseMatrix, options: LocalOptions): Promise<LocalResult>;
export function computeBound(matrix: SparseMatrix, options: BoundOptions): Promise<BoundResult>;
export async function computeBound(
  matrix: SparseMatrix,
  options: WithRhs & (BoundOptions | LocalOptions | GlobalOptions),
): Promise<IntervalResult | GlobalResult> {
  const { effort = "quick", rhs } = options;
  const norms = normsOf(options);
  const isGlobal = "constant" in options && options.constant === "global";
  if (isGlobal && rhs) {
    throw new HoffmanError("usage", "the global constant holds for every right-hand side, so it takes no rhs");
  }
  if (effort === "paper" && (rhs || isGlobal || !areDefault(norms))) {
    throw new HoffmanError(
      "usage",
      "effort paper is Algorithm 1, which bounds H₀ only, and only with the distance in ℓ₂ and the residual in ℓ∞; " +
        `for ${rhs ? "H(A, b)" : isGlobal ? "H(A)" : "other norms"} use quick or tight`,
    );
  }
  if (isGlobal) return computeGlobal(matrix, options, norms);
  const isSharp = effort !== "paper";
  const interim: Interim<IntervalResult> = new Interim(options as Listeners<IntervalResult>, {
    result: () => work.boundSoFar(isSharp),
    hasCaveat: () => work.hasRoundedRows,
  });
  const work = new Work(matrix, rhs, Run.of(options, BOUND_OPTIONS, interim.report), norms);
  const stages: Goal["stage"][] = [rhs ? "partition" : "paper", "quick", "tight"];
  for (const stage of stages.slice(0, stages.indexOf(effort) + 1)) {
    interim.hasten();
    await work.advance({ stage }, effort, interim.changed);
  }
  return interim.finish(work.bound(isSharp, await work.projections()));
}

async function computeGlobal(matrix: SparseMatrix, options: GlobalOptions, norms: Norms): Promise<GlobalResult> {
  const interim: Interim<GlobalResult> = new Interim(options, { result: () => work.result, hasCaveat: () => false });
  const cone = new Work(matrix, undefined, Run.of(options, BOUND_OPTIONS, interim.report), norms);
  await cone.advance({ stage: "partition" }, "paper");
  const { system, partition, run } = cone;
  if (cone.hasRoundedRows)
    run.warn("only the partition takes rows as dependent; H(A) is that of the matrix read exactly");
  const work = new GlobalWork(system, partition, run, interim.changed);
  await work.advance(options.effort ?? "quick");
  return interim.finish(work.result);
}

/** A row with no finite side becomes 0 ≤ a positive number, which keeps the rows' numbers. */
export function systemOf(matrix: SparseMatrix, given?: ArrayLike<number>, norms?: Norms): System {
  if (!given) return new System(matrix, { norms });
  const rhs = toRhs(given, matrix.rows);
  const finite = rhs.filter(Number.isFinite);
  const reading = readingOf(concatenate(matrix.values, finite));
  if (finite.length === rhs.length) return new System(matrix, { rhs, reading, norms });
  const builder = new RowBuilder(matrix.columns);
  for (const [i, side] of rhs.entries()) {
    if (side < Infinity) builder.addRowOf(matrix, i);
    builder.endRow();
  }
  const positive = maxAbs(finite) || 1;
  return new System(builder.build(), { rhs: rhs.map((side) => (side < Infinity ? side : positive)), reading, norms });
}

/** The work on a system, block by block. */
class Work {
  readonly system: System;
  private readonly blocks: BlockWork[];

  constructor(
    matrix: SparseMatrix,
    rhs: WithRhs["rhs"],
    readonly run: Run,
    norms?: Norms,
  ) {
    this.system = systemOf(matrix, rhs, norms);
    const parts = independentParts(this.system.original);
    this.blocks = parts.map((part) => new BlockWork(this.system, part, this.run, 1 / parts.length));
  }

  private get isSplit(): boolean {
    return this.blocks.length > 1;
  }

  get hasRoundedRows(): boolean {
    return this.blocks.some(({ settled, run }) => !settled && run.roundedRows.length > 0);
  }

  private get hasBound(): boolean {
    return this.blocks.every(({ hasBound }) => hasBound) && !this.lacksZBar;
  }

  get partition(): PartitionResult {
    const placed = this.blocks.map(({ part, columns, partition }) => ({ rows: part.rows, columns, result: partition }));
    return this.finished(this.isSplit ? combinePartitions(this.system.original, placed) : placed[0].result);
  }

  /** With the distance in ℓ₁, the blocks' distances add, and their witnesses do not say where their projections are. */
  async projections(): Promise<(Shortest | undefined)[]> {
    const { rhs, norms } = this.system;
    const found: (Shortest | undefined)[] = [];
    if (!rhs || !this.isSplit || norms.distance !== "1" || norms.residual === "1") return found;
    for (const { system, bound, run } of this.blocks) found.push(await projectWitness(system, bound, run));
    return found;
  }

  bound(isSharp: boolean, projections: readonly (Shortest | undefined)[] = []): IntervalResult {
    const placed = this.blocks.map(({ part, columns, bound }, k) => ({
      rows: part.rows,
      columns,
      result: bound,
      projection: projections[k],
    }));
    const { rhs, norms } = this.system;
    const result = this.isSplit ? combineBounds(this.system, placed, isSharp) : placed[0].result;
    return this.finished({ ...result, constant: rhs ? "local" : "homogeneous", norms: { ...norms } });
  }

  /** Before its search, a block has only the lower bound 0. */
  boundSoFar(isSharp: boolean): IntervalResult | undefined {
    if (!this.hasBound) return undefined;
    const result = this.bound(isSharp);
    return isSharp ? { ...result, lower: result.lower ?? 0 } : result;
  }

  async advance(goal: Goal, effort: Effort, onChange: () => void = () => {}): Promise<void> {
    for (let place = 0; place < this.blocks.length; ) {
      const blocks = await advanceInEnoughPrecision(this.blocks[place], goal, effort, onChange);
      this.blocks.splice(place, 1, ...blocks);
      place += blocks.length;
      // The final result follows at once, so an interim one would only be made twice.
      if (goal.stage !== effort || place < this.blocks.length) onChange();
    }
    this.requireSolution();
    if (this.lacksZBar) await this.advance({ ...goal, needsZBar: true }, effort, onChange);
  }

  private get lacksZBar(): boolean {
    return this.blocks.some(({ lacksZBar }) => lacksZBar) && this.blocks.some(({ hasB }) => hasB);
  }

  /** The least violation of the whole is that of its worst block. */
  private requireSolution(): void {
    const [worst] = this.blocks
      .flatMap(({ infeasible, run }) => (infeasible ? { ...infeasible, rows: run.inWhole(infeasible.rows) } : []))
      .sort((a, b) => b.violation - a.violation);
    if (!worst) return;
    const { violation, rows } = worst;
    const message =
      `the system has no solution, and so no Hoffman constant: ${this.run.nameRows(rows)} cannot ` +
      `${rows.length > 1 ? "hold together" : "hold"}, and the least possible violation is about ${Number(violation.toPrecision(3))}`;
    throw new HoffmanError("input", message, { rows, infeasible: worst });
  }

  private finished<Result>(result: Result): Result & { warnings: string[]; seconds: number } {
    const runs = this.blocks.filter(({ settled }) => !settled).map(({ run }) => run);
    return { ...result, warnings: this.run.warnings(runs), seconds: this.run.seconds };
  }
}
