// Batch schedulers limit a process's address space (ulimit -v), which counts what is reserved and not only what is used.

/** V8 reserves this much around each WebAssembly memory, however small, so that it need not check bounds. */
const MEMORY_RESERVATION = 10 * 2 ** 30;
/** For JavaScript's own arrays and heaps. */
const HEADROOM = 4 * 2 ** 30;

/** With this flag Node checks bounds, and reserves no more than a memory can grow to. */
export const SMALL_RESERVATIONS_FLAG = "--disable-wasm-trap-handler";

interface Process {
  readonly env: Record<string, string | undefined>;
  getBuiltinModule?(name: "node:fs"): { readFileSync(path: string, encoding: "utf8"): string };
}

const host = (globalThis as { process?: Process }).process;

/** A file of Linux's /proc/self. It is empty on other systems, in browsers, and where reading is not allowed. */
function readOwn(name: string): string {
  try {
    return host?.getBuiltinModule?.("node:fs").readFileSync(`/proc/self/${name}`, "utf8") ?? "";
  } catch {
    return "";
  }
}

let limit: number | undefined;

/** In bytes; infinite where none is known. */
export function addressSpaceLimit(): number {
  limit ??= Number(/^Max address space +(\d+)/m.exec(readOwn("limits"))?.[1] ?? Infinity);
  return limit;
}

export function addressSpaceLeft(): number {
  if (addressSpaceLimit() === Infinity) return Infinity;
  return addressSpaceLimit() - 1024 * Number(/^VmSize:\s+(\d+)/m.exec(readOwn("status"))?.[1] ?? 0);
}

/** The command line is read from /proc because a worker has an `execArgv` of its own. */
export function hasSmallReservations(): boolean {
  return `${readOwn("cmdline")} ${host?.env.NODE_OPTIONS}`.includes(SMALL_RESERVATIONS_FLAG);
}

/** Whether this many more WebAssembly memories would fit, and leave room to work. */
export function hasRoomForMemories(count: number): boolean {
  return addressSpaceLeft() >= count * MEMORY_RESERVATION + HEADROOM || hasSmallReservations();
}
