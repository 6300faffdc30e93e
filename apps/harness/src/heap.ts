import type { SparseMatrix } from "@hoffman/core";

/** Below this many non-zeros, loading node:v8 costs more than it can save. */
const FEW_ENTRIES = 2000;
/** With this many rows and columns a solve takes seconds, so the memory matters more than compiling again. */
const MANY_LINES = 10_000;

/** A full collection discards the solvers' optimised code, so later workers start with a heap that puts it off. */
export async function widenHeapFor({ rows, columns, values }: SparseMatrix): Promise<void> {
  if (values.length > FEW_ENTRIES && rows + columns < MANY_LINES)
    (await import("node:v8")).setFlagsFromString("--initial-old-space-size=64");
}
