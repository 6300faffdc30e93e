import type { Solvers } from "./ports.ts";
import type { BoundResult, Effort, Progress } from "./result.ts";

export interface PartitionOptions {
  readonly solvers: Solvers;
  /** `compact` (the default), or the paper's LP (7). */
  readonly partitionLp?: "compact" | "paper";
  /** Seconds. Core looks at this and at `signal` between solves; only a worker can stop a solver in mid-solve. */
  readonly timeLimit?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Messages name rows by these, and otherwise count them from 1. */
  readonly rowNames?: readonly string[];
}

export interface BoundOptions extends PartitionOptions {
  /** `quick` by default. */
  readonly effort?: Effort;
  /** Receives each valid result on the way to the final one, so that a caller who cuts the work short keeps it. */
  readonly onInterim?: (result: BoundResult) => void;
}
