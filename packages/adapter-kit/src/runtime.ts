import type { Solution, SolveOptions } from "@hoffman/core";

/** Compiles the `packedWasm` of a generated runtime: base64 of gzip. */
export async function compilePacked(packed: string): Promise<WebAssembly.Module> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")).getReader();
  const chunks: BlobPart[] = [];
  for (let next = await reader.read(); !next.done; next = await reader.read()) chunks.push(next.value);
  return WebAssembly.compile(await new Blob(chunks).arrayBuffer());
}

/** Calls `load` on first use and keeps the result. A failed load is tried again next time. */
export function once<Value>(load: () => Promise<Value>): () => Promise<Value> {
  let pending: Promise<Value> | undefined;
  return () => {
    pending ??= load().catch((error) => {
      pending = undefined;
      throw error;
    });
    return pending;
  };
}

export interface Lifecycle<Instance> {
  create(): Promise<Instance>;
  memoryBytes?(instance: Instance): number;
  close?(instance: Instance): void;
}

/** WASM memory never shrinks, so an instance that has grown past this is left to the garbage collector. */
const KEPT_BYTES = 64 * 2 ** 20;

/** One solver instance, made on first use, lent to one solve at a time and replaced after a crash. */
export class Runtime<Instance> {
  private instance?: Instance;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly lifecycle: Lifecycle<Instance>) {}

  /** A solver that cannot be loaded rejects; one that crashes in `work` gives `onCrash` of a failed solution. */
  run<Answer>(
    work: (instance: Instance) => Answer | Promise<Answer>,
    onCrash: (failure: Solution) => Answer,
  ): Promise<Answer> {
    const answer = this.queue.then(async () => {
      this.instance ??= await this.lifecycle.create();
      const instance = this.instance;
      try {
        const result = await work(instance);
        if ((this.lifecycle.memoryBytes?.(instance) ?? 0) > KEPT_BYTES) this.discard(instance);
        return result;
      } catch (error) {
        this.discard(instance);
        return onCrash({ status: "failed", message: error instanceof Error ? error.message : String(error) });
      }
    });
    this.queue = answer.then(ignore, ignore);
    return answer;
  }

  solve(work: (instance: Instance) => Solution | Promise<Solution>): Promise<Solution> {
    return this.run(work, (failure) => failure);
  }

  private discard(instance: Instance): void {
    this.instance = undefined;
    this.lifecycle.close?.(instance);
  }
}

function ignore(): void {}

/** The seconds left of a time limit that starts now: never negative, and infinite when there is none. */
export type Countdown = () => number;

export function countdown({ timeLimit = Infinity }: SolveOptions = {}): Countdown {
  const end = performance.now() + 1000 * timeLimit;
  return () => Math.max(0, (end - performance.now()) / 1000);
}

export const OUT_OF_TIME: Solution = { status: "stopped", message: "time limit reached" };
