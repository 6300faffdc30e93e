import { kernelsBase64 } from "../generated/kernels.ts";
import { plainKernels } from "../generated/plain-kernels.js";
import { hasRoomForMemories } from "./address-space.ts";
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
    ...pivot: [value: number, inverseResidue: number, prime: number, reduces: number]
  ): void;
  reducePairs(row: number, length: number, prime: number): void;
  largestRow(open: number, count: number): number;
  factorSupernodes(factor: number): void;
  solveSupernodes(factor: number): void;
  solveBlock(factor: number, z: number, total: number): void;
  subtractBlockProduct(factor: number, r: number, z: number, diagonal: number): void;
  blockMaxima(z: number, size: number, weights: number, maxima: number): void;
}

export const GRAM_SCRATCH_WIDTH: number = 132;

export function padded(length: number): number {
  return (length + 3) & ~3;
}

export interface Workspace {
  readonly kernels: Kernels;
  /** Lets a later workspace have this memory. Optional, since it is collected with its arrays; they must not be used after. */
  release(): void;
}

/**
 * Each WebAssembly memory reserves gigabytes of address space, and touching fresh pages can cost more than the
 * factorisation in them. So small workspaces share one memory, until those that were never released have filled it.
 */
const SHARED_BYTES = 2 ** 25;
const LARGEST_SHARE = SHARED_BYTES / 4;
let shared: Heap | undefined;
/** The large memory that was last released. It waits for the next large workspace, while the thread stays busy. */
let spare: Heap | undefined;
let compiled: WebAssembly.Module | undefined;

/** Zeroed arrays of the given lengths, in a memory that the kernels can address. */
export function workspace<Name extends string>(lengths: Record<Name, number>): Workspace & Record<Name, Float64Array> {
  const entries = Object.entries<number>(lengths);
  const bytes = 8 * entries.reduce((sum, [, length]) => sum + padded(length), 0);
  if (bytes > FACTOR_BYTES) throw new TooLargeError("a dense block");
  const heap = heapFor(bytes);
  const extent = heap.allocate(bytes);
  const arrays: Record<string, Float64Array> = {};
  let offset = extent.start;
  for (const [name, length] of entries) {
    arrays[name] = new Float64Array(heap.buffer, offset, length);
    offset += 8 * padded(length);
  }
  return { kernels: heap.kernels, release: () => heap.free(extent), ...(arrays as Record<Name, Float64Array>) };
}

/** The same bytes as twice as many integers. */
export function asIntegers({ buffer, byteOffset, length }: Float64Array): Int32Array {
  return new Int32Array(buffer, byteOffset, 2 * length);
}

function heapFor(bytes: number): Heap {
  if (shared && shared.firstGap(bytes) >= 0) return shared;
  if (bytes > LARGEST_SHARE) {
    const fitting = spare && spare.bytes >= bytes && spare.bytes <= 4 * bytes ? spare : undefined;
    spare = undefined;
    // Room that is never touched costs nothing, and lets a slightly larger workspace follow.
    return fitting ?? new Heap(Math.min(FACTOR_BYTES, 1.25 * bytes), false);
  }
  shared = new Heap(SHARED_BYTES, true);
  return shared;
}

function dropSpare(): void {
  spare = undefined;
}

const PAGE_BYTES = 65_536;

/** Undefined where address space is short. Room for one more is left to the solvers that have no JavaScript form. */
function reserveMemory(pages: number): WebAssembly.Memory | undefined {
  if (!hasRoomForMemories(2)) return undefined;
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function simdKernels(memory: WebAssembly.Memory): unknown {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(kernelsBase64), (letter) => letter.charCodeAt(0)));
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports;
}

interface Extent {
  readonly start: number;
  readonly end: number;
}

/** A memory with its kernels, handed out by first fit. The JavaScript kernels are slower, and give the same bits. */
class Heap {
  readonly kernels: Kernels;
  readonly buffer: ArrayBuffer;
  /** In rising order. */
  private readonly taken: Extent[] = [];
  /** The bytes from here on are still zero. */
  private touched = 0;

  constructor(
    readonly bytes: number,
    private readonly isShared: boolean,
  ) {
    const pages = Math.ceil(bytes / PAGE_BYTES) + 1;
    const memory = reserveMemory(pages);
    this.buffer = memory?.buffer ?? new ArrayBuffer(pages * PAGE_BYTES);
    this.kernels = (memory ? simdKernels(memory) : plainKernels(this.buffer)) as Kernels;
  }

  /** How many extents lie before the first gap of this size; −1 when there is none. */
  firstGap(bytes: number): number {
    const { taken } = this;
    let start = 0;
    for (let k = 0; k < taken.length; start = taken[k++].end) if (taken[k].start - start >= bytes) return k;
    return this.bytes - start >= bytes ? taken.length : -1;
  }

  allocate(bytes: number): Extent {
    const place = this.firstGap(bytes);
    const start = place > 0 ? this.taken[place - 1].end : 0;
    const extent = { start, end: start + bytes };
    this.taken.splice(place, 0, extent);
    new Uint8Array(this.buffer).fill(0, start, Math.min(extent.end, this.touched));
    this.touched = Math.max(this.touched, extent.end);
    return extent;
  }

  free(extent: Extent): void {
    const place = this.taken.lastIndexOf(extent);
    if (place < 0) return;
    this.taken.splice(place, 1);
    if (this.isShared) return;
    spare = this;
    setTimeout(dropSpare);
  }
}
