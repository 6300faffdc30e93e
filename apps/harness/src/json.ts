import type { PartitionResult } from "@hoffman/hoffman";
import type { Input } from "./input.ts";

export function inputFields({ file, matrix, format, notes, rowNames }: Input): object {
  return { file, rows: matrix.rows, columns: matrix.columns, format, notes, rowNames };
}

/** Witnesses are as long as the matrix is wide and tall, so they come only when asked for. */
export function resultFields({ witnesses, ...rest }: PartitionResult, withWitnesses?: boolean): object {
  return withWitnesses ? { ...rest, witnesses } : rest;
}
