import type { Comparison, Result } from "./types.ts";

export type Kind = "solved" | "failed" | "timeout" | "interrupted";

export function kindOf(outcome: Comparison["results"][string]): Kind {
  if (!("error" in outcome)) return "interrupted" in outcome ? "interrupted" : "solved";
  if (outcome.error.code === "aborted") return "interrupted";
  return outcome.error.code === "time-limit" ? "timeout" : "failed";
}

export function isBlamed({ disagreements }: Comparison, backend: string): boolean {
  return disagreements.some(({ culprits }) => culprits.includes(backend));
}

export function answersOf({ results }: Comparison): { backend: string; result: Result }[] {
  return Object.entries(results).flatMap(([backend, result]) => ("error" in result ? [] : { backend, result }));
}

/** How one backend did on one file. */
export interface Attempt {
  readonly backend: string;
  readonly kind: Kind;
  readonly blamed: boolean;
  readonly seconds: number;
}

export function attemptsOf(comparison: Comparison): Attempt[] {
  return Object.entries(comparison.results).map(([backend, outcome]) => ({
    backend,
    kind: kindOf(outcome),
    blamed: isBlamed(comparison, backend),
    seconds: "error" in outcome ? 0 : outcome.seconds,
  }));
}

export function backendsOf(files: readonly (readonly Attempt[])[]): string[] {
  return [...new Set(files.flat().map(({ backend }) => backend))];
}

/**
 * The backend with the least upper bound, or if none has one the greatest lower bound. Undefined after a disagreement,
 * when no bound can be put forward.
 */
export function bestBackend(comparison: Comparison): string | undefined {
  if (comparison.verdict === "disagree") return undefined;
  const answers = answersOf(comparison);
  const hasUpper = answers.some(({ result }) => result.upper !== null);
  const rank = ({ lower, upper }: Result): number => (hasUpper ? (upper ?? Infinity) : -(lower ?? 0));
  return answers.sort((a, b) => rank(a.result) - rank(b.result))[0]?.backend;
}
