import { statSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { fileURLToPath, pathToFileURL } from "node:url";

/**
 * The build puts the worker beside every other chunk, under a name that no file beside a user's bundle will have.
 * Throws in a CommonJS bundle, which has no `import.meta`.
 */
export function workerUrl(): string {
  return fileURLToPath(new URL("hoffman-worker.js", import.meta.url));
}

export const workerFindsGlpk = true;

export const processors: number = availableParallelism();

const MEMORY_SHARE = 0.8;
const MEMORY_CHECK_MILLISECONDS = 100;

/**
 * Calls `onFull` when the process grows past most of the machine's or container's memory, so that a job can be ended
 * before the system kills the whole process. Typed arrays and WASM memory count against no other limit.
 */
export function watchMemory(onFull: (limitBytes: number) => void): () => void {
  const limit = MEMORY_SHARE * Math.min(totalmem(), process.constrainedMemory() || Infinity);
  let before = Infinity;
  const timer = setInterval(() => {
    const now = process.memoryUsage.rss();
    if (now > limit && now > before) onFull(limit);
    before = now;
  }, MEMORY_CHECK_MILLISECONDS);
  return () => clearInterval(timer);
}

/** The URL of a file or an installed package, looked for from the working directory and then from here. */
export async function resolveModule(specifier: string): Promise<string | undefined> {
  if (statSync(specifier, { throwIfNoEntry: false })?.isFile()) return pathToFileURL(specifier).href;
  const { moduleResolve } = await import("import-meta-resolve");
  for (const parent of [pathToFileURL("./"), import.meta.url]) {
    try {
      return moduleResolve(specifier, new URL(parent)).href;
    } catch {
      // Not there; the caller says so.
    }
  }
  return undefined;
}
