import type { ReadOptions, ReadResult } from "@hoffman/formats";
import { readFile } from "./read-file.ts";

/** A file this small is read in less time than a worker takes to start. */
const LARGEST_READ_IN_PLACE = 20_000;

/** Reads a large file in a worker, so that the page stays alive and Cancel works. */
export function read(file: File, options: ReadOptions, signal: AbortSignal): Promise<ReadResult> {
  if (file.size <= LARGEST_READ_IN_PLACE) return readFile(file, options);
  const worker = new Worker(new URL("./read-worker.ts", import.meta.url), { type: "module" });
  return new Promise<ReadResult>((resolve, reject) => {
    worker.onmessage = ({ data }) => (data instanceof Error ? reject(data) : resolve(data));
    worker.onerror = () => reject(new Error("The reader could not be loaded. Reload the page."));
    signal.addEventListener("abort", () => reject(signal.reason));
    worker.postMessage([file, options]);
  }).finally(() => worker.terminate());
}
