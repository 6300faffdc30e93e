import type { SolveOptions } from "@hoffman/core";

/** A test for whether the time limit has passed since this call. */
export function timer({ timeLimit = Infinity }: SolveOptions = {}): () => boolean {
  const deadline = performance.now() + 1000 * timeLimit;
  return () => performance.now() > deadline;
}
