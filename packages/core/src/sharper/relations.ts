import { accurateMultiplyTransposed, denseRow, gather, indicesWhere, maxAbs, scatter, times } from "@hoffman/linalg";
import { Span } from "./search/span.ts";
import type { Toolbox } from "./search/toolbox.ts";

/** A term this small beside the row itself is the solver's noise. */
const NOISE = 1e-9;
/** Unit normals nearer than this to dependent leave their multipliers in doubt. */
const LEAST_DISTANCE = 1e-9;
const SETTLED = 1e-9;

/**
 * Confirms that a row of N is a combination of others, apart from the row space of A_B. This has to hold exactly:
 * u is unbounded along P, so no remainder in L is small enough to ignore.
 */
export class Relations {
  private readonly span: Span;

  constructor(private readonly tools: Toolbox) {
    const { rows, rank } = tools.normals;
    this.span = new Span(rows.columns, Math.min(rank, rows.rows), tools.budget);
  }

  /**
   * Exact multipliers, to rounding, near `guess` and of the same signs; all counted within N. Rows that depend on
   * heavier ones keep their guesses, and the others are solved for.
   */
  confirm(row: number, guess: Float64Array): Float64Array | undefined {
    const { lengths } = this.tools.normals;
    const sizeOf = (k: number): number => Math.abs(guess[k]) * lengths[k];
    const support = indicesWhere(guess.length, (k) => k !== row && sizeOf(k) > NOISE * lengths[row]);
    const pivots = this.factor(support.sort((a, b) => sizeOf(b) - sizeOf(a)));
    if (pivots.length === 0) return undefined;
    const y = this.refined(row, pivots, scatter(gather(guess, support), support, guess.length));
    const keepsSigns = y !== undefined && support.every((k) => y[k] / guess[k] > 0.5);
    return keepsSigns && this.hasRank([row, ...support], pivots.length) ? y : undefined;
  }

  /** Keeps each row that is independent of those before it. */
  private factor(rows: Int32Array): Int32Array {
    const { span } = this;
    span.clear();
    return rows.filter((k) => {
      const split = span.split(this.tools.normals.units[k]);
      const isNew = span.size < span.capacity && split.distance > LEAST_DISTANCE;
      if (isNew) span.append(split);
      return isNew;
    });
  }

  /** Least squares within L, refined against the sparse rows until it stops moving. */
  private refined(row: number, pivots: Int32Array, y: Float64Array): Float64Array | undefined {
    const { geometry, normals } = this.tools;
    const { rows, lengths } = normals;
    const target = denseRow(rows, row);
    for (let pass = 0; pass < 4; pass++) {
      const remainder = accurateMultiplyTransposed(rows, times(-1, y), target);
      const steps = this.span.multiples(this.span.split(geometry.along(remainder)).coordinates);
      const changes = steps.map((step, k) => step / lengths[pivots[k]]);
      for (const [k, pivot] of pivots.entries()) y[pivot] += changes[k];
      if (pass > 0 && maxAbs(changes) <= SETTLED * maxAbs(y)) return y;
    }
    return undefined;
  }

  /** Whether some rows of N have exactly this rank within L. */
  private hasRank(rowsOfN: number[], rank: number): boolean {
    const { N, subspace } = this.tools.geometry.analysis;
    const rows = Int32Array.of(...subspace.basisRows, ...rowsOfN.map((k) => N[k]));
    const basis = this.tools.basisOf(rows);
    return basis.rows.length === subspace.rank + rank && basis.inexactRows.length === 0;
  }
}
