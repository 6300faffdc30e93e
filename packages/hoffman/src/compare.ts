import { HoffmanError, type MatrixInput, toSparse } from "@hoffman/core";
import { type Comparison, crosscheck, type Outcome } from "@hoffman/crosscheck";
import { select } from "./choice.ts";
import { toFailure } from "./failure.ts";
import type { BackendChoice, CompareOptions } from "./options.ts";
import { bound } from "./solve.ts";

export const DEFAULT_BACKENDS = ["builtin", "highs", "glpk", "osqp", "clarabel"];

/** Runs one matrix on several backends and judges their agreement. A backend's failure is an outcome, not an error. */
export async function compare(input: MatrixInput, options: CompareOptions = {}): Promise<Comparison> {
  const matrix = toSparse(input);
  const { backends, effort, partitionLp, timeLimit, jobs, rowNames, onProgress } = options;
  const choices = backends ?? DEFAULT_BACKENDS;
  await checkBackends(choices);

  const finished = new AbortController();
  const { signal } = finished;
  options.signal?.addEventListener("abort", () => finished.abort(), { signal });
  if (options.signal?.aborted) finished.abort();
  const run = async (backend: BackendChoice): Promise<[string, Outcome][]> => {
    const name = nameOf(backend);
    const settings = { backend, effort, partitionLp, timeLimit, jobs, rowNames, signal };
    try {
      return [[name, await bound(matrix, { ...settings, onProgress: (at) => onProgress?.({ ...at, backend: name }) })]];
    } catch (error) {
      const failure = toFailure(error);
      const { code } = failure.error;
      // GLPK is optional: unless it was asked for, its absence is nobody's mistake.
      if (code === "usage" && !backends && name === "glpk") return [];
      if (code === "usage" || code === "aborted") throw error;
      return [[name, failure]];
    } finally {
      if (!signal.aborted) onProgress?.({ backend: name, step: "finished", done: 1, total: 1 });
    }
  };
  try {
    const outcomes = await Promise.all(choices.map(run));
    return crosscheck(matrix, Object.fromEntries(outcomes.flat()), { rowNames });
  } finally {
    finished.abort();
  }
}

export async function checkBackends(backends: readonly BackendChoice[]): Promise<void> {
  if (backends.length === 0 || new Set(backends.map(nameOf)).size < backends.length) {
    throw new HoffmanError("usage", "Name the backends to compare, each of them once.");
  }
  for (const backend of backends) await select({ backend });
}

function nameOf(backend: BackendChoice): string {
  return typeof backend === "string" || backend instanceof URL ? String(backend) : backend?.name;
}
