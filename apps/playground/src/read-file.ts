import { limits, type ReadOptions, type ReadResult, readMatrix } from "@hoffman/formats";

export async function readFile(file: File, options: ReadOptions): Promise<ReadResult> {
  if (file.size > limits.bytes) throw new Error(`The file has ${file.size} bytes; the limit is ${limits.bytes}.`);
  return readMatrix(new Uint8Array(await file.arrayBuffer()), { ...options, name: file.name });
}
