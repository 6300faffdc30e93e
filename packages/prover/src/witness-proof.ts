import {
  type Block,
  type Cone,
  lowerBound,
  type Sparse,
  type UpperProof,
  upperBound,
  zeros,
} from "@hoffman/certificate/internal";
import type { BoundResult, Witnesses } from "@hoffman/core";
import { placeShifts, proveCone } from "./cone-proof.ts";
import { sizeOf, vectorOf } from "./convert.ts";
import type { Draft } from "./draft.ts";
import { proveBySimplex, simplexOf } from "./simplex-proof.ts";

/** Refines the floating-point witnesses of a result into a proof. */
export function proveFromWitnesses(A: Sparse, { partition, witnesses }: BoundResult): Draft {
  const { cone, proof } = proveCone(A, partition, {
    basis: witnesses.basisRows.toSorted((a, b) => a - b),
    interior: vectorOf(witnesses.zBar ?? witnesses.xBar ?? Array(A.columns).fill(0)),
    implied: { rows: [], multipliers: zeros(0, A.rows.length) },
  });
  const upper = upperProof(cone, witnesses);
  const lower = witnesses.lower ? { u: vectorOf(witnesses.lower.u), y: vectorOf(witnesses.lower.y) } : null;
  return { proof: { ...proof, upper, lower }, upper: upperBound(cone, upper), lower: lower && lowerBound(A, lower) };
}

function upperProof(cone: Cone, witnesses: Witnesses): UpperProof<Block> {
  const origin = zeros(1, cone.A.columns);
  if (cone.frame.rank === 0) {
    const shift = witnesses.xBar ? vectorOf(witnesses.xBar) : origin;
    return { method: "shift", shift: placeShifts(cone, shift, sizeOf(shift)) };
  }
  return proveBySimplex(
    cone,
    simplexOf(cone, vectorOf(witnesses.yBar ?? witnesses.yHat)),
    origin,
    cone.B.map(() => 0),
  );
}
