// eigen's JavaScript offers OSQP from a cold start at its default settings, and returns x alone. But its binary exports
// a function table that holds OSQP's C interface, so this file calls that. The binary is unchanged; the build pins it.
import { compilePacked, once, Runtime } from "@hoffman/adapter-kit";
import type { SparseMatrix } from "@hoffman/core";

const TABLE_SLOTS = { solve: 307, cleanup: 308, cscMatrix: 309, defaultSettings: 310, setup: 311 };

/** Byte offsets in OSQP 0.6's structs, with 32-bit integers and pointers. */
const WORKSPACE = { x: 24, y: 28, z: 32, settings: 92 };
const INTEGER_SETTINGS = { scaling: 16, adaptiveRho: 20, maxIterations: 48, verbose: 120 };
const REAL_SETTINGS = { rho: 0, sigma: 8, absolute: 56, relative: 64, infeasible: 72, unbounded: 80 };
const SETTINGS_BYTES = 144;

/** Minimise ½ xᵀPx + qᵀx with lower ≤ Ax ≤ upper. OSQP reads matrices by columns, so they are given transposed. */
export interface OsqpData {
  readonly pTransposed: SparseMatrix;
  readonly q: Float64Array;
  readonly aTransposed: SparseMatrix;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** OSQP's state: the point x, the multipliers y, and z, which is within the bounds and tends to Ax. */
export type Iterate = Readonly<Record<"x" | "y" | "z", Float64Array>>;

type CFunction = (...args: number[]) => number;

export class Osqp {
  readonly memory: WebAssembly.Memory;
  private readonly malloc: CFunction;
  private readonly free: CFunction;
  private readonly table: WebAssembly.Table;
  private readonly allocations: number[] = [];

  constructor({ exports }: WebAssembly.Instance) {
    this.memory = exports.ua as WebAssembly.Memory;
    this.free = exports.wa as CFunction;
    this.malloc = exports.xa as CFunction;
    this.table = exports.ya as WebAssembly.Table;
  }

  /** Runs OSQP from `start` at ρ = 1 with its own scaling off. After a throw the instance must be dropped. */
  iterate(data: OsqpData, start: Iterate, sigma: number, iterations: number): Iterate {
    const workspace = this.setUp(data, sigma);
    const settings = this.settingsAt(this.integerAt(workspace + WORKSPACE.settings));
    settings.setInt32(INTEGER_SETTINGS.maxIterations, iterations, true);
    // Setup would reject zero tolerances. The tests for a ray must be off: they misfire on cones, and erase the state.
    for (const test of ["absolute", "relative", "infeasible", "unbounded"] as const) {
      settings.setFloat64(REAL_SETTINGS[test], 0, true);
    }
    const vector = (name: keyof Iterate) =>
      new Float64Array(this.memory.buffer, this.integerAt(workspace + WORKSPACE[name]), start[name].length);
    for (const name of ["x", "y", "z"] as const) vector(name).set(start[name]);
    this.call("solve", workspace);
    const end = { x: vector("x").slice(), y: vector("y").slice(), z: vector("z").slice() };
    this.call("cleanup", workspace);
    return end;
  }

  private setUp({ pTransposed, q, aTransposed, lower, upper }: OsqpData, sigma: number): number {
    const matrices = [pTransposed, aTransposed].map((matrix) => this.copyMatrix(matrix));
    const vectors = [q, lower, upper].map((vector) => this.copy(vector));
    const data = this.copy(Int32Array.of(q.length, lower.length, ...matrices, ...vectors));
    const settingsAddress = this.copy(new Uint8Array(SETTINGS_BYTES));
    this.call("defaultSettings", settingsAddress);
    const settings = this.settingsAt(settingsAddress);
    for (const off of ["scaling", "adaptiveRho", "verbose"] as const) settings.setInt32(INTEGER_SETTINGS[off], 0, true);
    settings.setFloat64(REAL_SETTINGS.rho, 1, true);
    settings.setFloat64(REAL_SETTINGS.sigma, sigma, true);
    const result = this.copy(Int32Array.of(0));
    const error = this.call("setup", result, data, settingsAddress);
    if (error) throw new Error(`osqp_setup failed with code ${error}`);
    const workspace = this.integerAt(result);
    for (const address of this.allocations.splice(0)) this.free(address);
    return workspace;
  }

  private settingsAt(address: number): DataView {
    return new DataView(this.memory.buffer, address, SETTINGS_BYTES);
  }

  private call(name: keyof typeof TABLE_SLOTS, ...args: number[]): number {
    return this.table.get(TABLE_SLOTS[name])(...args);
  }

  private integerAt(address: number): number {
    return new DataView(this.memory.buffer).getInt32(address, true);
  }

  private own(address: number): number {
    if (address === 0) throw new Error("out of memory");
    this.allocations.push(address);
    return address;
  }

  private copy({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.own(this.malloc(byteLength));
    new Uint8Array(this.memory.buffer).set(new Uint8Array(buffer, byteOffset, byteLength), address);
    return address;
  }

  private copyMatrix({ rows, columns, rowStarts, columnIndices, values }: SparseMatrix): number {
    const arrays = [values, columnIndices, rowStarts].map((array) => this.copy(array));
    return this.own(this.call("cscMatrix", columns, rows, values.length, ...arrays));
  }
}

const PAGE_BYTES = 65_536;

const load = once(async () => compilePacked((await import("../generated/runtime.js")).packedWasm));

/** Of the binary's imports OSQP needs four. It reaches the others only to print an error or to abort. */
async function create(): Promise<Osqp> {
  const module = await load();
  const needed: Record<string, (...args: number[]) => unknown> = {
    // memcpy, resize_heap, get_now and get_now_is_monotonic, under their minified names.
    ia: (to, from, length) => new Uint8Array(osqp.memory.buffer).copyWithin(to, from, from + length),
    fa: (bytes) => osqp.memory.grow(Math.ceil(((bytes >>> 0) - osqp.memory.buffer.byteLength) / PAGE_BYTES)),
    ga: () => performance.now(),
    ha: () => 1,
  };
  const abort = () => {
    throw new Error("OSQP stopped with an internal error");
  };
  const imports = WebAssembly.Module.imports(module).map(({ name }) => [name, needed[name] ?? abort]);
  const osqp: Osqp = new Osqp(await WebAssembly.instantiate(module, { a: Object.fromEntries(imports) }));
  return osqp;
}

export const runtime: Runtime<Osqp> = new Runtime({
  name: "OSQP",
  create,
  memoryBytes: (osqp) => osqp.memory.buffer.byteLength,
});
