// eigen's JavaScript offers OSQP at its default settings and returns x alone. But its binary exports a function table
// that holds OSQP's C interface, so this file calls that. The binary is unchanged, and the build pins its hash.
import { compilePacked, once, Runtime } from "@hoffman/adapter-kit";
import type { SparseMatrix } from "@hoffman/core";

const TABLE_SLOTS = { solve: 307, cleanup: 308, cscMatrix: 309, defaultSettings: 310, setup: 311 };

/** Byte offsets in OSQP 0.6's structs, with 32-bit integers and pointers. */
const WORKSPACE = { settings: 92, solution: 100, info: 104 };
const INFO = { iterations: 0, status: 4, statusCode: 36, polishStatus: 40 };
const INTEGER_SETTINGS = {
  scaling: 16,
  adaptive_rho: 20,
  adaptive_rho_interval: 24,
  max_iter: 48,
  polish: 112,
  polish_refine_iter: 116,
  verbose: 120,
};
const REAL_SETTINGS = {
  rho: 0,
  sigma: 8,
  eps_abs: 56,
  eps_rel: 64,
  eps_prim_inf: 72,
  eps_dual_inf: 80,
  alpha: 88,
  delta: 104,
  time_limit: 136,
};
const SETTINGS_BYTES = 144;

export type Settings = Partial<typeof INTEGER_SETTINGS & typeof REAL_SETTINGS>;

/** Minimise ½ xᵀPx + qᵀx with lower ≤ Ax ≤ upper. OSQP reads matrices by columns, so they are given transposed. */
export interface OsqpData {
  readonly pTransposed: SparseMatrix;
  readonly q: Float64Array;
  readonly aTransposed: SparseMatrix;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export interface OsqpAnswer {
  readonly code: number;
  readonly message: string;
  readonly iterations: number;
  readonly polished: boolean;
  readonly x: Float64Array;
  readonly y: Float64Array;
}

type CFunction = (...args: number[]) => number;

export class Osqp {
  readonly memory: WebAssembly.Memory;
  private readonly malloc: CFunction;
  private readonly free: CFunction;
  private readonly table: WebAssembly.Table;
  private allocations: number[] = [];

  constructor({ exports }: WebAssembly.Instance) {
    this.memory = exports.ua as WebAssembly.Memory;
    this.free = exports.wa as CFunction;
    this.malloc = exports.xa as CFunction;
    this.table = exports.ya as WebAssembly.Table;
  }

  /** Sets up a problem for the length of `work`. Each call of `resume` goes on from the last iterate. */
  withProblem<Result>(
    data: OsqpData,
    settings: Settings,
    work: (resume: (changes: Settings) => OsqpAnswer) => Result,
  ): Result {
    const { q, lower, upper } = data;
    const matrices = [data.pTransposed, data.aTransposed].map((matrix) => this.copyMatrix(matrix));
    const vectors = [q, lower, upper].map((vector) => this.copy(vector));
    const dataAt = this.copy(Int32Array.of(q.length, lower.length, ...matrices, ...vectors));
    const settingsAt = this.copy(new Uint8Array(SETTINGS_BYTES));
    this.call("defaultSettings", settingsAt);
    this.configure(settingsAt, settings);
    const workspaceAt = this.copy(Int32Array.of(0));
    const error = this.call("setup", workspaceAt, dataAt, settingsAt);
    if (error) throw new Error(`osqp_setup failed with code ${error}`);
    const workspace = this.integerAt(workspaceAt);
    for (const address of this.allocations.splice(0)) this.free(address);
    // Nothing is freed after a throw, since the whole instance is then dropped.
    const result = work((changes) => {
      this.configure(this.integerAt(workspace + WORKSPACE.settings), changes);
      this.call("solve", workspace);
      return this.answer(workspace, data);
    });
    this.call("cleanup", workspace);
    return result;
  }

  private answer(workspace: number, { q, lower }: OsqpData): OsqpAnswer {
    const info = this.integerAt(workspace + WORKSPACE.info);
    const solution = this.integerAt(workspace + WORKSPACE.solution);
    const status = new Uint8Array(this.memory.buffer, info + INFO.status, 32);
    return {
      code: this.integerAt(info + INFO.statusCode),
      message: String.fromCharCode(...status.subarray(0, status.indexOf(0))),
      iterations: this.integerAt(info + INFO.iterations),
      polished: this.integerAt(info + INFO.polishStatus) === 1,
      x: new Float64Array(this.memory.buffer, this.integerAt(solution), q.length).slice(),
      y: new Float64Array(this.memory.buffer, this.integerAt(solution + 4), lower.length).slice(),
    };
  }

  private configure(address: number, settings: Settings): void {
    const view = new DataView(this.memory.buffer, address, SETTINGS_BYTES);
    for (const [name, offset] of Object.entries(INTEGER_SETTINGS)) {
      const value = settings[name as keyof Settings];
      if (value !== undefined) view.setInt32(offset, value, true);
    }
    for (const [name, offset] of Object.entries(REAL_SETTINGS)) {
      const value = settings[name as keyof Settings];
      if (value !== undefined) view.setFloat64(offset, value, true);
    }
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

export const runtime: Runtime<Osqp> = new Runtime({ create, memoryBytes: (osqp) => osqp.memory.buffer.byteLength });
