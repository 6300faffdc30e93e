import type { Solution, SolveOptions } from "@hoffman/core";
import { explainLoadFailure } from "./load-failure.ts";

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
  /** The solver, as messages call it. */
  readonly name: string;
  create(): Promise<Instance>;
  memoryBytes?(instance: Instance): number;
  close?(instance: Instance): void;
}

/** WASM memory never shrinks, so an instance that has grown past this is left to the garbage collector. */
const KEPT_BYTES = 64 * 2 ** 20;

type Work<Instance, Answer> = (instance: Instance) => Answer | Promise<Answer>;

interface Slot<Instance> {
  readonly instance: Instance;
  /** False once it has crashed or been closed. */
  usable: boolean;
}

/** One solver instance, made on first use, lent to one solve at a time and replaced after a crash. */
export class Runtime<Instance> {
  private current?: Slot<Instance>;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly lifecycle: Lifecycle<Instance>) {}

  /** A solver that cannot be loaded rejects; one that crashes in `work` gives `onCrash` of a failed solution. */
  run<Answer>(work: Work<Instance, Answer>, onCrash: (failure: Solution) => Answer): Promise<Answer> {
    return this.enqueue({}, work, onCrash);
  }

  solve(work: Work<Instance, Solution>): Promise<Solution> {
    return this.run(work, (failure) => failure);
  }

  /** A `solve` that keeps to one instance however large that grows, for a model that lives in its memory. */
  pinned(): (work: Work<Instance, Solution>) => Promise<Solution> {
    const pin = {};
    return (work) => this.enqueue(pin, work, (failure) => failure);
  }

  private enqueue<Answer>(
    pin: { slot?: Slot<Instance> },
    work: Work<Instance, Answer>,
    onCrash: (failure: Solution) => Answer,
  ): Promise<Answer> {
    const answer = this.queue.then(async () => {
      if (!pin.slot?.usable) {
        this.current ??= { instance: await this.create(), usable: true };
        pin.slot = this.current;
      }
      const { slot } = pin;
      try {
        const result = await work(slot.instance);
        if ((this.lifecycle.memoryBytes?.(slot.instance) ?? 0) > KEPT_BYTES) this.retire(slot);
        return result;
      } catch (error) {
        slot.usable = false;
        this.retire(slot);
        return onCrash({ status: "failed", message: error instanceof Error ? error.message : String(error) });
      }
    });
    this.queue = answer.then(ignore, ignore);
    return answer;
  }

  private create(): Promise<Instance> {
    return this.lifecycle.create().catch((error) => explainLoadFailure(this.lifecycle.name, error));
  }

  private retire(slot: Slot<Instance>): void {
    if (this.current === slot) this.current = undefined;
    if (!this.lifecycle.close) return;
    slot.usable = false;
    this.lifecycle.close(slot.instance);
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
