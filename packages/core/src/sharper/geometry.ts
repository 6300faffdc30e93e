import {
  accurateMultiply,
  entrywiseProduct,
  multiplyTransposed,
  plusMultiple,
  type SparseMatrix,
  scatter,
  selectRows,
  times,
} from "@hoffman/linalg";
import type { Analysis } from "../algorithm1.ts";
import type { LeastNormProblem } from "../steps/least-norm-bracket.ts";
import type { System } from "../system.ts";

/** Algorithm 1's findings, with the operations that every sharper bound uses. */
export class Geometry {
  readonly rowsOfB: SparseMatrix;
  readonly rowsOfN: SparseMatrix;

  constructor(
    readonly system: System,
    readonly analysis: Analysis,
  ) {
    this.rowsOfB = analysis.balancer.rowsOfB;
    this.rowsOfN = selectRows(analysis.matrix, analysis.N);
  }

  /** The part of v in L. */
  along(v: Float64Array): Float64Array {
    const { subspace } = this.analysis;
    return subspace.rank > 0 ? subspace.project(v) : v;
  }

  /** The part of v that is orthogonal to L. */
  across(v: Float64Array): Float64Array {
    const { subspace } = this.analysis;
    return subspace.rank > 0 ? subspace.nullSpace.offset(v) : new Float64Array(v.length);
  }

  /** The same, refined to the last digits. */
  finelyAcross(v: Float64Array): Float64Array {
    const first = this.across(v);
    const inRowSpace = plusMultiple(first, -1, this.along(first));
    return plusMultiple(inRowSpace, 1, this.across(plusMultiple(v, -1, inRowSpace)));
  }

  /** The shortest x in L with rows · x ≥ rhs, for some rows of N. */
  shiftProblem(rows: SparseMatrix, rhs: Float64Array): LeastNormProblem {
    const { subspace, xHat } = this.analysis;
    return { rows, rhs, subspace: subspace.rank > 0 ? subspace : undefined, interior: times(-1, xHat) };
  }

  /** y ≥ 0 on B with Aᵀy = v, for v orthogonal to L: least squares, plus just enough of ȳ. It needs no solver. */
  multipliersOnB(v: Float64Array): Float64Array {
    const { matrix, B, yBar, spectrum } = this.analysis;
    if (!yBar || !spectrum) return new Float64Array(matrix.rows);
    const shares = spectrum.inverse.applyTransposed(v);
    const least = shares.reduce((low, share) => Math.min(low, share), 0);
    const raised = shares.map((share) => share - least);
    return scatter(entrywiseProduct(raised, yBar), B, matrix.rows);
  }

  /** y ≥ 0 with Aᵀy = w + x, for w orthogonal to L and x the part in L of A_Nᵀ · onN. */
  multipliersFor(w: Float64Array, onN: Float64Array): Float64Array {
    const { matrix, N } = this.analysis;
    const rest = plusMultiple(w, -1, this.across(multiplyTransposed(this.rowsOfN, onN)));
    return plusMultiple(this.multipliersOnB(rest), 1, scatter(onN, N, matrix.rows));
  }

  /** u, moved along P until it satisfies the rows of N. */
  pastRowsOfN(u: Float64Array): Float64Array {
    const { xHat } = this.analysis;
    const rates = accurateMultiply(this.rowsOfN, xHat);
    const step = accurateMultiply(this.rowsOfN, u).reduce((most, value, i) => Math.max(most, -value / rates[i]), 0);
    return plusMultiple(u, step, xHat);
  }
}
