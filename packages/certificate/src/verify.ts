import type { Block } from "./block.ts";
import { MAX_WORK, withBudget } from "./budget.ts";
import { checkCone } from "./cone.ts";
import type { Certificate, Matrix, Partition, Reading } from "./format.ts";
import { checkFrame } from "./frame.ts";
import { lowerBound } from "./lower.ts";
import { parse } from "./parse.ts";
import { checkRankAtMost } from "./rank.ts";
import { binaryValue, decimalValue, type Ratio } from "./ratio.ts";
import { type Claim, Rejection } from "./rejection.ts";
import { readSystem, type Sparse } from "./system.ts";
import { upperBound } from "./upper.ts";

export type Verdict =
  | {
      readonly status: "proved";
      readonly upper: number;
      readonly lower: number | null;
      readonly reading: Reading;
      readonly partition: Partition;
    }
  /** The certificate does not establish this claim about this matrix. */
  | { readonly status: "false"; readonly claim: Claim; readonly message: string }
  | { readonly status: "malformed" | "oversized"; readonly message: string };

/** Checks a certificate, given as parsed JSON or as its text, in exact arithmetic. */
export function verify(matrix: Matrix, certificate: unknown): Verdict {
  try {
    const parsed = parse(certificate);
    withBudget(MAX_WORK, () => check(matrix, parsed));
    const { upper, lower, partition } = parsed;
    return { status: "proved", upper, lower, reading: parsed.matrix.reading, partition };
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    const { cause, message } = error;
    if (cause === "malformed" || cause === "oversized") return { status: cause, message };
    return { status: "false", claim: cause, message };
  }
}

function check(matrix: Matrix, { upper, lower, matrix: described, partition, proof }: Certificate<Block>): void {
  const A = checkMatrix(matrix, described);
  checkLists(matrix.rows, partition, proof.basis);

  if ((lower === null) !== (proof.lower === null)) {
    throw new Rejection("malformed", "lower and proof.lower must both be given, or both be null");
  }
  if (lower !== null && proof.lower !== null) {
    const proved = lowerBound(A, proof.lower);
    if (readings(lower).some((claimed) => proved.below(claimed))) {
      throw new Rejection("lower", `the proof gives the lower bound ${proved.approximate()}, not ${lower}`);
    }
  }

  const frame = checkFrame(A, proof.basis, proof.frame);
  checkRankAtMost(A, partition.B, proof.basis);
  const proved = upperBound(checkCone(A, partition, frame, proof.interior), proof.upper);
  if (readings(upper).some((claimed) => claimed.below(proved))) {
    throw new Rejection("upper", `the proof gives the upper bound ${proved.approximate()}, not ${upper}`);
  }
}

/** A bound must hold both for the double and for the decimal that is printed for it. */
function readings(bound: number): Ratio[] {
  return [binaryValue(bound), decimalValue(bound)];
}

function checkMatrix(matrix: Matrix, described: Certificate["matrix"]): Sparse {
  if (described.rows !== matrix.rows || described.columns !== matrix.columns) {
    const sizes = `${described.rows} × ${described.columns} matrix, and this one is ${matrix.rows} × ${matrix.columns}`;
    throw new Rejection("matrix", `the certificate is about a ${sizes}`);
  }
  const { A, description } = readSystem(matrix);
  if (described.sha256 !== description.sha256) {
    throw new Rejection("matrix", "the certificate is about another matrix: the hashes differ");
  }
  if (described.reading !== description.reading) {
    throw new Rejection("matrix", `the reading of this matrix is ${description.reading}, not ${described.reading}`);
  }
  return A;
}

function checkLists(rows: number, { B, N, rankB }: Partition, basis: number[]): void {
  const rising = (list: number[]): boolean => list.every((i, k) => i > (list[k - 1] ?? -1) && i < rows);
  const inB = new Set(B);
  if (!rising(B) || !rising(N) || B.length + N.length !== rows || N.some((i) => inB.has(i))) {
    throw new Rejection("partition", "B and N must be rising lists that hold each row once");
  }
  if (basis.length !== rankB || !rising(basis) || !basis.every((i) => inB.has(i))) {
    throw new Rejection("rank", `the basis must be a rising list of ${rankB} rows of B`);
  }
}
