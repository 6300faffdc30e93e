/** Below this many non-zeros, loading node:v8 costs more than it can save. */
const FEW_ENTRIES = 2000;

/** A full collection discards the solvers' optimised code, so later workers start with a heap that puts it off. */
export async function widenHeapFor(entries: number): Promise<void> {
  if (entries > FEW_ENTRIES) (await import("node:v8")).setFlagsFromString("--initial-old-space-size=64");
}
