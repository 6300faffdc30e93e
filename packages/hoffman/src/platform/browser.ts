// Vite bundles the worker from source for the playground; the package's build swaps in the URL of a prebuilt one.
// @ts-expect-error A bundler's query has no types.
import url from "../worker.ts?worker&url";

/** Throws in a bundle that is no module, and so cannot tell where it is. */
export function workerUrl(): string {
  if (!url) throw new Error("The worker's address is unknown.");
  return url;
}

declare const PREBUILT_WORKER: true | undefined;

/** GLPK is never bundled, so only the user's own bundler can find it, and that does not look inside a prebuilt worker. */
export const workerFindsGlpk: boolean = typeof PREBUILT_WORKER === "undefined";

export const processors: number = globalThis.navigator?.hardwareConcurrency ?? 1;

/** Browsers do not tell a page how much memory is left. */
export function watchMemory(_onFull: (limitBytes: number) => void): () => void {
  return () => {};
}

/** Browsers load modules by URL only. */
export async function resolveModule(specifier: string): Promise<string | undefined> {
  return /^(\.{0,2}\/|[a-z]+:)/.test(specifier) ? new URL(specifier, globalThis.location?.href).href : undefined;
}
