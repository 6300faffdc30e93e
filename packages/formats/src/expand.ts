import { count, refuse, refuseDamaged } from "./errors.ts";
import { limits, mostExpandedBytes } from "./limits.ts";

/** The room that all the compressed parts of one file share. */
export class Allowance {
  private readonly total: number;
  private spent = 0;

  constructor(fileBytes: number) {
    this.total = mostExpandedBytes(fileBytes);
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

/**
 * Decompresses with the platform's own zlib, which also verifies the checksum. Output beyond an ordinary size is only
 * measured on the first pass, so that a bomb is refused before it takes memory.
 */
export async function expand(bytes: Uint8Array, method: "gzip" | "deflate", allowance: Allowance): Promise<Uint8Array> {
  // gzip ends with the expanded size, which is only a hint.
  const likely =
    method === "gzip" ? bytes.subarray(-4).reduceRight((size, byte) => 256 * size + byte, 0) : 2 * bytes.length;
  let content = new Uint8Array(Math.min(likely, 2 ** 24 + 8 * bytes.length, limits.bytes));
  let size = 0;
  const append = (chunk: Uint8Array) => {
    if (size + chunk.length <= content.length) content.set(chunk, size);
    size += chunk.length;
  };
  await eachChunk(bytes, method, (chunk) => {
    allowance.spend(chunk.length);
    append(chunk);
  });
  if (size > content.length) {
    content = new Uint8Array(size);
    size = 0;
    await eachChunk(bytes, method, append);
  }
  return content.subarray(0, size);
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
