import type { ErrorCode } from "@hoffman/core";

export const CONTRADICTION = 1;
export const BAD_INPUT = 2;
export const NO_ANSWER = 3;
/** As shells report a process that SIGINT has ended. It stands above the others. */
export const INTERRUPTED = 130;

export function statusOf(code: ErrorCode): number {
  return code === "input" || code === "usage" ? BAD_INPUT : NO_ANSWER;
}

/** Over several files the gravest status stands, and the lower number is the graver. */
export function raiseStatus(status: number): void {
  process.exitCode = Math.min(Number(process.exitCode) || status, status);
}
