import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Case } from "./cases.ts";

export const BASELINE = "python";
/** Native HiGHS on the sparse partition LP, which is only the first step of Algorithm 1. */
export const PARTITION_LP = "partition-lp";
/** The baseline holds the matrix and a square basis densely. */
const MOST_DENSE_ENTRIES = 2e8;

export interface Answer {
  /** Missing where only the partition was sought. */
  readonly bound?: number;
  readonly B: number[];
  readonly seconds: number;
  readonly megabytes?: number;
}

export type Outcome =
  Answer | { readonly failure: "timeout" | "refused" | "too large" | "failed" | "wrong" | "unconfirmed" };

interface Line {
  readonly paper?: { bound: number };
  readonly partition?: { B: number[] };
  readonly seconds: number;
  readonly error?: { code: string };
}

const beside = (path: string): URL => new URL(path, import.meta.url);

export const COMMAND: string = fileURLToPath(beside("../../../dist/cli.js"));

export function needsPython(contestant: string): boolean {
  return contestant === BASELINE || contestant === PARTITION_LP;
}

export function hasBaseline(): boolean {
  return spawnSync("python3", ["-c", "import scipy"]).status === 0;
}

/** Solves twice in a fresh process, on one thread, and keeps the faster. `timeLimit` is for both together. */
export function measure(contestant: string, { file, rows, columns }: Case, timeLimit: number): Outcome {
  if (contestant === BASELINE && rows * columns > MOST_DENSE_ENTRIES) return { failure: "too large" };
  const hoffman = [process.execPath, "--import", beside("../peak-memory.js").href, COMMAND];
  const [command, ...args] = needsPython(contestant)
    ? ["python3", fileURLToPath(beside("../baseline.py")), file, contestant]
    : [...hoffman, "bound", file, file, "--backend", contestant, "--effort", "paper", "--jobs", "1", "--json"];
  const { stdout, stderr, signal } = spawnSync(command, args, {
    encoding: "utf8",
    env: { ...process.env, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1" },
    timeout: 1000 * timeLimit,
    killSignal: "SIGKILL",
    maxBuffer: 2 ** 28,
  });
  const lines = stdout
    .split("\n")
    .slice(0, -1)
    .map((line): Line => JSON.parse(line));
  const [first] = lines;
  if (!first) return { failure: signal === "SIGKILL" ? "timeout" : "failed" };
  if (!first.partition) return { failure: first.error?.code === "too-large" ? "too large" : "refused" };
  const peaks = [...stderr.matchAll(/peak kB (\d+)/g)].map(([, kilobytes]) => Number(kilobytes) / 1000);
  return {
    bound: first.paper?.bound,
    B: first.partition.B,
    seconds: Math.min(...lines.filter(({ partition }) => partition).map(({ seconds }) => seconds)),
    megabytes: peaks.length > 0 ? Math.max(...peaks) : undefined,
  };
}
