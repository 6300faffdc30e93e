import { type BoundResult, judgePartition, type SparseMatrix } from "@hoffman/core";
import { blameFaults, names, type Side } from "./sides.ts";
import type { Disagreement } from "./types.ts";

const ROWS_NAMED = 8;

function differingRows(a: BoundResult, b: BoundResult): number[] {
  const [inA, inB] = [new Set(a.partition.B), new Set(b.partition.B)];
  return Array.from({ length: a.rows }, (_, row) => row).filter((row) => inA.has(row) !== inB.has(row));
}

export function samePartition(a: BoundResult, b: BoundResult): boolean {
  return a.partition.rankB === b.partition.rankB && differingRows(a, b).length === 0;
}

export function partitionDisagreement(
  matrix: SparseMatrix,
  a: Side,
  b: Side,
  rowNames?: readonly string[],
): Disagreement {
  const rows = differingRows(a.result, b.result);
  const { culprits, reason } = blameFaults([a, b], ({ result }) =>
    judgePartition(matrix, result.partition, result.witnesses),
  ) ?? { culprits: [], reason: "Both sides' witnesses hold to within rounding, so the rows are nearly dependent." };
  const backends = [...a.backends, ...b.backends];
  if (rows.length === 0) {
    const [rankA, rankB] = [a.result.partition.rankB, b.result.partition.rankB];
    const message = `The rank of A_B is ${rankA} by ${names(a)} and ${rankB} by ${names(b)}. ${reason}`;
    return { step: "rank", backends, rows, difference: Math.abs(rankA - rankB), culprits, message };
  }
  const listed = rows.slice(0, ROWS_NAMED).map((row) => rowNames?.[row] ?? row + 1);
  const more = rows.length > ROWS_NAMED ? ` and ${rows.length - ROWS_NAMED} more` : "";
  const where = `${rows.length === 1 ? "Row" : "Rows"} ${listed.join(", ")}${more}`;
  const message = `${where} fell on one side of the partition by ${names(a)} and on the other by ${names(b)}. ${reason}`;
  return { step: "partition", backends, rows, difference: rows.length, culprits, message };
}
