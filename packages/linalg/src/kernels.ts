import { kernelsBase64 } from "../generated/kernels.ts";
import { FACTOR_BYTES, TooLargeError } from "./limits.ts";

/** See assembly/. Arrays are passed as their `byteOffset`. */
export interface Kernels {
  gram(c: number, t: number, size: number, depth: number, roots: number, scratch: number): void;
  cholesky(c: number, size: number, floors: number): number;
  householder(c: number, t: number, size: number, depth: number, roots: number, diagonal: number, work: number): void;
  solveFactored(c: number, size: number, x: number): void;
  multiply(t: number, size: number, depth: number, x: number, y: number): void;
  multiplyTransposed(t: number, size: number, depth: number, x: number, y: number): void;
  subtractPairs(row: number, pivot: number, length: number, factor: number, residue: number, prime: number): number;
  solveBlock(z: number, total: number, size: number, ...factor: [number, number, number, number]): void;
  subtractBlockProduct(r: number, z: number, size: number, ...matrix: [number, number, number, number]): void;
  blockMaxima(z: number, size: number, weights: number, maxima: number): void;
}

export const GRAM_SCRATCH_WIDTH: number = 132;

export function padded(length: number): number {
  return (length + 3) & ~3;
}

let compiled: WebAssembly.Module | undefined;

/** Zeroed arrays of the given lengths in a memory of their own, which is collected with them. */
export function workspace<Name extends string>(
  lengths: Record<Name, number>,
): { kernels: Kernels } & Record<Name, Float64Array> {
  const entries = Object.entries<number>(lengths);
  const bytes = 8 * entries.reduce((sum, [, length]) => sum + padded(length), 0);
  if (bytes > FACTOR_BYTES) throw new TooLargeError("a dense block");
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(kernelsBase64), (letter) => letter.charCodeAt(0)));
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / 65536) + 1 });
  const kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
  const arrays: Record<string, Float64Array> = {};
  let offset = 0;
  for (const [name, length] of entries) {
    arrays[name] = new Float64Array(memory.buffer, offset, length);
    offset += 8 * padded(length);
  }
  return { kernels, ...(arrays as Record<Name, Float64Array>) };
}
