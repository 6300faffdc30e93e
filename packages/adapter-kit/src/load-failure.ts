import { HoffmanError } from "@hoffman/core";
import { addressSpaceLimit, hasSmallReservations, SMALL_RESERVATIONS_FLAG } from "@hoffman/linalg/address-space";

/** Rethrows what stopped a solver from loading, with advice if it was a lack of memory. */
export function explainLoadFailure(solver: string, cause: unknown): never {
  // By its words, since Emscripten wraps the engine's RangeError in an error of its own.
  if (!/out of memory|(could not|cannot) allocate/i.test(String(cause))) throw cause;
  const message = `${solver} cannot load: ${reasonAndAdvice()} The built-in solvers need no such memory.`;
  throw Object.assign(new HoffmanError("too-large", message), { cause });
}

function reasonAndAdvice(): string {
  const noRoom = "there is no room for a WebAssembly memory";
  if (addressSpaceLimit() === Infinity) return `${noRoom}. Run fewer jobs at once.`;
  const limit = `the limit of ${(addressSpaceLimit() / 2 ** 30).toFixed(1)} GB on address space (ulimit -v)`;
  const remedy = hasSmallReservations() ? "Run fewer jobs at once" : `Set NODE_OPTIONS=${SMALL_RESERVATIONS_FLAG}`;
  return `under ${limit}, ${noRoom}. ${remedy}, or raise the limit.`;
}
