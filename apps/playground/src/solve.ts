import type { ReadResult } from "@hoffman/formats";
import {
  bound,
  compare,
  type GlobalResult,
  HoffmanError,
  type LocalResult,
  type Progress,
  type Result,
} from "@hoffman/hoffman";
import { hasVariables } from "@hoffman/report/model-text";
import { bestBackend, type Findings as FindingsOf } from "@hoffman/report/views";
import type { Settings } from "./settings.ts";

type Answer = Result | LocalResult | GlobalResult;

export type Findings = FindingsOf<Answer>;

export interface Control {
  readonly signal: AbortSignal;
  readonly interrupt: AbortSignal;
  onProgress(backend: string, progress: Progress): void;
}

export async function solve(
  input: ReadResult,
  { backends, certify, ...settings }: Settings,
  { onProgress, ...signals }: Control,
): Promise<Findings> {
  if (backends.length === 0) throw new Error("Tick at least one backend.");
  const { matrix, rhs, homogenised, rowNames, columnNames } = input;
  const fixedVariables = hasVariables(input) && settings.constant !== "global";
  const options = { ...settings, ...signals, rhs, rowNames };
  const model = { homogenised, fixedVariables, columnNames };
  const alone = (backend: string, known?: Pick<Progress, "lower" | "upper">) =>
    bound(matrix, {
      ...options,
      ...model,
      backend,
      certify,
      onProgress: (at) => onProgress(backend, { ...at, ...known }),
    });
  if (backends.length === 1) return { result: await alone(backends[0]) };

  const comparison = await compare(matrix, { ...options, backends, onProgress: (at) => onProgress(at.backend, at) });
  const best = bestBackend(comparison);
  if (best === undefined) return { comparison };
  const result = comparison.results[best] as Answer;
  if (!certify && !fixedVariables) return { comparison, result };
  // A comparison proves nothing and says nothing of the model, so the best backend runs once more for those.
  const without = (message: string): Answer => ({
    ...result,
    ...(signals.interrupt.aborted && { interrupted: true }),
    ...(certify ? { unproved: message } : { warnings: [...result.warnings, message] }),
  });
  const again = await alone(best, { lower: result.lower, upper: result.upper }).then(
    (found) => (found.interrupted ? { ...without("The work was interrupted."), infeasible: found.infeasible } : found),
    (error: Error) => without(error.message),
  );
  return { comparison, result: again };
}

/** That a system has no solution is an answer, and not a failure. */
export function asConflict(error: unknown): Findings {
  if (error instanceof HoffmanError && error.details.infeasible) return { conflict: error.details.infeasible };
  throw error;
}
