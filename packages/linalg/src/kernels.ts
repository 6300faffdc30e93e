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
  clearColumn(
    open: number,
    count: number,
    row: number,
    at: number,
    length: number,
    ...pivot: [number, number, number]
  ): void;
  largestRow(open: number, count: number): number;
  solveBlock(z: number, total: number, size: number, ...factor: [number, number, number, number]): void;
  subtractBlockProduct(r: number, z: number, size: number, ...matrix: [number, number, number, number]): void;
  blockMaxima(z: number, size: number, weights: number, maxima: number): void;
}

export const GRAM_SCRATCH_WIDTH: number = 132;

export function padded(length: number): number {
  return (length + 3) & ~3;
}

interface Instance {
  readonly kernels: Kernels;
  readonly buffer: ArrayBuffer;
}

export interface Workspace {
  readonly kernels: Kernels;
  /** Lets a later workspace have this memory. Optional, since it is collected with its arrays; they must not be used after. */
  release(): void;
}

/** Touching fresh pages can cost more than the factorisation in them, so a few small memories are kept for reuse. */
const MOST_SPARES = 8;
const LARGEST_SPARE_BYTES = 8e6;
const spares: Instance[] = [];
let compiled: WebAssembly.Module | undefined;

/** Zeroed arrays of the given lengths, in a memory that the kernels can address. */
export function workspace<Name extends string>(lengths: Record<Name, number>): Workspace & Record<Name, Float64Array> {
  const entries = Object.entries<number>(lengths);
  const bytes = 8 * entries.reduce((sum, [, length]) => sum + padded(length), 0);
  if (bytes > FACTOR_BYTES) throw new TooLargeError("a dense block");
  let instance: Instance | undefined = takeSpare(bytes) ?? instantiate(bytes);
  const arrays: Record<string, Float64Array> = {};
  let offset = 0;
  for (const [name, length] of entries) {
    arrays[name] = new Float64Array(instance.buffer, offset, length);
    offset += 8 * padded(length);
  }
  const release = (): void => {
    if (instance && bytes <= LARGEST_SPARE_BYTES && spares.push(instance) > MOST_SPARES) spares.shift();
    instance = undefined;
  };
  return { kernels: instance.kernels, release, ...(arrays as Record<Name, Float64Array>) };
}

function takeSpare(bytes: number): Instance | undefined {
  const size = (spare: Instance): number => spare.buffer.byteLength;
  const [best] = spares.filter((spare) => size(spare) >= bytes).sort((a, b) => size(a) - size(b));
  if (!best) return undefined;
  spares.splice(spares.indexOf(best), 1);
  new Uint8Array(best.buffer, 0, bytes).fill(0);
  return best;
}

function instantiate(bytes: number): Instance {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(kernelsBase64), (letter) => letter.charCodeAt(0)));
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / 65536) + 1 });
  const kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
  return { kernels, buffer: memory.buffer };
}
