// Results go to standard output; messages and the progress line to standard error.
import type { Progress } from "@hoffman/core";
import { harmless } from "@hoffman/report/text";

export type ProgressListener = (progress: Progress & { backend?: string }) => void;

const REDRAW_MILLISECONDS = 250;
const CLEAR_LINE = "\r\x1b[K";

const activities = new Map<object, string>();
let timer: NodeJS.Timeout | undefined;
let drawn = false;

function erase(): void {
  if (drawn) process.stderr.write(CLEAR_LINE);
  drawn = false;
}

function draw(): void {
  const line = harmless([`${Math.round(process.uptime())} s`, ...activities.values()].join("  |  "));
  process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  drawn = true;
}

/** Prints lines of text. Control characters that came from a file or a solver are escaped. */
export function print(lines: readonly string[]): void {
  erase();
  process.stdout.write(lines.map((line) => `${harmless(line).trimEnd()}\n`).join(""));
}

/** Prints one file's lines, set apart under `heading` when there is one. */
export function printBlock(heading: string | undefined, lines: readonly string[]): void {
  print(heading === undefined ? lines : [heading, ...lines, ""]);
}

/** Escapes are valid JSON too, so this changes no value. */
export function printJson(value: unknown): void {
  print([JSON.stringify(value)]);
}

export function tell(message: string): void {
  erase();
  process.stderr.write(`${message.split("\n").map(harmless).join("\n  ")}\n`);
}

/** Runs `work` and, on a terminal, keeps what it reports on the progress line until it ends. */
export async function withProgress<T>(label: string, work: (onProgress: ProgressListener) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return work(() => {});
  const key = {};
  activities.set(key, label);
  timer ??= setInterval(draw, REDRAW_MILLISECONDS);
  try {
    return await work(({ backend, step, done, total }) => {
      activities.set(key, `${label}: ${backend ? `${backend} ` : ""}${step}${total ? ` ${done ?? 0}/${total}` : ""}`);
    });
  } finally {
    activities.delete(key);
    if (activities.size === 0) {
      clearInterval(timer);
      timer = undefined;
      erase();
    }
  }
}
