import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { fileURLToPath, pathToFileURL } from "node:url";

/** The build puts worker.js beside every other chunk. */
export const workerUrl: string = fileURLToPath(new URL("worker.js", import.meta.url));

export const workerFindsGlpk = true;

export const processors: number = availableParallelism();

/** The URL of a file or an installed package, looked for from the working directory and then from here. */
export async function resolveModule(specifier: string): Promise<string | undefined> {
  if (statSync(specifier, { throwIfNoEntry: false })?.isFile()) return pathToFileURL(specifier).href;
  const { moduleResolve } = await import("import-meta-resolve");
  for (const parent of [pathToFileURL("./"), new URL(import.meta.url)]) {
    try {
      return moduleResolve(specifier, parent).href;
    } catch {
      // Not there; the caller says so.
    }
  }
  return undefined;
}
