import { type Certificate, verify } from "@hoffman/certificate";
import {
  checkRankAtMost,
  MAX_WORK,
  Rejection,
  readSystem,
  type Sparse,
  withBudget,
} from "@hoffman/certificate/internal";
import type { BoundResult, SparseMatrix } from "@hoffman/core";
import { type Draft, writeProof } from "./draft.ts";
import { isSmall, proveExactly } from "./exact-proof.ts";
import { NoProof } from "./failure.ts";
import { outwards } from "./outward.ts";
import { EXACT_SOLVER } from "./settle.ts";
import { proveFromWitnesses } from "./witness-proof.ts";

/** How far a proved bound may lie from the checked one. */
const MAX_LOSS = 1e-3;
/** Rows × rank × rows of B: the largest product in a proof. Beyond this the checker's budget could not cover it. */
const MAX_PRODUCT = 4e9;

export type Certification =
  | { readonly proved: true; readonly result: BoundResult; readonly certificate: Certificate }
  /** `rows` are the rows at fault, counted from 0. */
  | { readonly proved: false; readonly reason: string; readonly rows: number[] };

export interface CertifyOptions {
  /** Reasons name rows by these, and otherwise count them from 1. */
  readonly rowNames?: readonly string[];
}

/** Proves the partition, the rank and the bounds of a result. A certificate is returned only after the checker accepts it. */
export function certify(matrix: SparseMatrix, result: BoundResult, options: CertifyOptions = {}): Certification {
  const started = performance.now();
  try {
    const certificate = findCertificate(matrix, result);
    const seconds = (performance.now() - started) / 1000;
    const proved: BoundResult = {
      ...result,
      upper: certificate.upper,
      lower: certificate.lower,
      evidence: "proved",
      steps: [...result.steps, { step: "certify", solver: "prover", seconds }],
      seconds: result.seconds + seconds,
    };
    return { proved: true, result: proved, certificate };
  } catch (error) {
    if (!isFailure(error)) throw error;
    const name = (text: string, row: string): string =>
      options.rowNames?.[Number(row) - 1] ? `row ${options.rowNames[Number(row) - 1]}` : text;
    return { proved: false, reason: error.message.replace(/\brow (\d+)/g, name), rows: error.rows };
  }
}

function isFailure(error: unknown): error is NoProof | Rejection {
  return error instanceof NoProof || error instanceof Rejection;
}

function findCertificate(matrix: SparseMatrix, result: BoundResult): Certificate {
  const { B, rankB } = result.partition;
  if (Math.max(matrix.rows, matrix.columns) * rankB * B.length > MAX_PRODUCT) {
    const size = `${matrix.rows} × ${matrix.columns} matrix whose ${B.length} rows of B have rank ${rankB}`;
    throw new NoProof(`a proof for a ${size} takes more arithmetic than the checker allows`);
  }
  const { A, description } = readSystem(matrix);
  const conclude = (draft: Draft): Certificate => checked(matrix, description, result, draft);
  let failure: NoProof | Rejection | undefined;
  if (!result.steps.some((step) => step.solver === EXACT_SOLVER)) {
    try {
      return conclude(withBudget(3 * MAX_WORK, () => proveFromWitnesses(A, result)));
    } catch (error) {
      if (!isFailure(error)) throw error;
      requireExactDependence(A, result, description.reading);
      failure = error;
    }
  }
  // Witnesses in doubles can be too coarse for a system that is very ill conditioned.
  const exact = isSmall(matrix) ? proveExactly(A, result.lower !== null) : undefined;
  if (!exact) throw failure ?? new NoProof("the exact proof takes more arithmetic than its budget allows");
  const inB = new Set(exact.algorithm1.partition.B);
  const moved = [...B.filter((i) => !inB.has(i)), ...result.partition.N.filter((i) => inB.has(i))];
  if (moved.length > 0) {
    throw new NoProof(`in exact arithmetic, row ${moved[0] + 1} is in ${inB.has(moved[0]) ? "B" : "N"}`, moved);
  }
  if (failure && exact.upper.approximate() > result.upper * (1 + MAX_LOSS)) throw failure;
  return conclude(exact);
}

/** The usual cause of a failure, whichever step met it first. */
function requireExactDependence(A: Sparse, { partition, witnesses }: BoundResult, reading: string): void {
  try {
    withBudget(MAX_WORK, () => checkRankAtMost(A, partition.B, witnesses.basisRows));
  } catch (error) {
    if (!(error instanceof Rejection) || error.cause !== "rank") throw error;
    throw new NoProof(
      `row ${error.rows[0] + 1} depends on the other rows of B only up to rounding: with the entries read as ` +
        `${reading === "decimal" ? "decimals" : "doubles"}, their rank is above ${partition.rankB}, and H₀ may be far larger`,
      error.rows,
    );
  }
}

function checked(
  matrix: SparseMatrix,
  description: Certificate["matrix"],
  result: BoundResult,
  draft: Draft,
): Certificate {
  const upper = outwards(Math.max(result.upper, draft.upper.approximate()), 1);
  if (!(upper <= result.upper * (1 + MAX_LOSS))) {
    throw new NoProof(`the best proof found gives the upper bound ${upper}, more than 0.1% above ${result.upper}`);
  }
  const lower = result.lower === null ? null : outwards(Math.min(result.lower, draft.lower?.approximate() ?? 0), -1);
  if (lower !== null && result.lower !== null && !(lower >= result.lower * (1 - MAX_LOSS))) {
    throw new NoProof(`the best proof found gives the lower bound ${lower}, more than 0.1% below ${result.lower}`);
  }
  const { B, N, rankB } = result.partition;
  const certificate: Certificate = {
    format: "hoffman-certificate",
    version: 1,
    upper,
    lower,
    matrix: description,
    partition: { B, N, rankB },
    proof: writeProof(draft.proof),
  };
  const verdict = verify(matrix, JSON.stringify(certificate, null, 1));
  if (verdict.status !== "proved") throw new NoProof(`the checker rejects the proof: ${verdict.message}`);
  return certificate;
}
