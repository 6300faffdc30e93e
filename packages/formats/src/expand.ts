import { count, refuse, refuseDamaged } from "./errors.ts";
import { limits } from "./limits.ts";

/** Output beyond this is only measured on the first pass, so that a bomb is refused before it takes memory. */
const KEPT_BYTES = 2 ** 25;

/** The room that all the compressed parts of one file share. */
export class Allowance {
  private readonly total: number;
  private spent = 0;

  constructor(fileBytes: number) {
    this.total = Math.min(limits.bytes, Math.max(limits.expandedBytes, limits.expansion * fileBytes));
  }

  spend(bytes: number): void {
    this.spent += bytes;
    if (this.spent <= this.total) return;
    refuse(
      `The compressed data expands beyond ${count(this.total, "byte")}, the limit for a file of this size. ` +
        "Save the matrix in sparse form, or without compression.",
    );
  }
}

/** Decompresses with the platform's own zlib, which also verifies the checksum. */
export async function expand(bytes: Uint8Array, method: "gzip" | "deflate", allowance: Allowance): Promise<Uint8Array> {
  const kept: Uint8Array[] = [];
  let size = 0;
  await eachChunk(bytes, method, (chunk) => {
    allowance.spend(chunk.length);
    size += chunk.length;
    if (size <= KEPT_BYTES) kept.push(chunk);
    else kept.length = 0;
  });
  const whole = new Uint8Array(size);
  let filled = 0;
  const append = (chunk: Uint8Array) => {
    whole.set(chunk, filled);
    filled += chunk.length;
  };
  if (size <= KEPT_BYTES) kept.forEach(append);
  else await eachChunk(bytes, method, append);
  return whole;
}

async function eachChunk(bytes: Uint8Array, method: CompressionFormat, take: (chunk: Uint8Array) => void) {
  let at = 0;
  // Small pieces, because a browser expands each piece whole before it hands any of it over.
  const source = new ReadableStream<BufferSource>({
    pull(controller) {
      if (at >= bytes.length) return controller.close();
      controller.enqueue(new Uint8Array(bytes.subarray(at, at + 2 ** 15)));
      at += 2 ** 15;
    },
  });
  const reader = source.pipeThrough(new DecompressionStream(method)).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) take(next.value);
  } catch (error) {
    await reader.cancel().catch(() => {});
    refuseDamaged("The compressed data", error);
  }
}
