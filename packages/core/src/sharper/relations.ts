import { accurateMultiplyTransposed, denseRow, indicesWhere, maxAbs, scatter, times } from "@hoffman/linalg";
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

  /** The exact multipliers, to rounding, on other rows that `guess` uses; all counted within N. Signs are kept. */
  confirm(row: number, guess: Float64Array): Float64Array | undefined {
    const { lengths } = this.tools.normals;
    const sizeOf = (k: number): number => Math.abs(guess[k]) * lengths[k];
    const used = indicesWhere(guess.length, (k) => k !== row && sizeOf(k) > NOISE * lengths[row]);
    const support = this.factor(used.sort((a, b) => sizeOf(b) - sizeOf(a)));
    if (support.length === 0) return undefined;
    const y = this.refined(row, support);
    const keepsSigns = y !== undefined && support.every((k) => y[k] / guess[k] > 1e-3);
    return keepsSigns && this.isExact(row, support) ? y : undefined;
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
  private refined(row: number, support: Int32Array): Float64Array | undefined {
    const { geometry, normals } = this.tools;
    const { rows, lengths } = normals;
    const target = denseRow(rows, row);
    const y = new Float64Array(support.length);
    for (let pass = 0; pass < 4; pass++) {
      const remainder = accurateMultiplyTransposed(rows, scatter(times(-1, y), support, rows.rows), target);
      const steps = this.span.multiples(this.span.split(geometry.along(remainder)).coordinates);
      const changes = steps.map((step, k) => step / lengths[support[k]]);
      for (let k = 0; k < y.length; k++) y[k] += changes[k];
      if (pass > 0 && maxAbs(changes) <= SETTLED * maxAbs(y)) return scatter(y, support, rows.rows);
    }
    return undefined;
  }

  private isExact(row: number, support: Int32Array): boolean {
    const { N, subspace } = this.tools.geometry.analysis;
    const rows = Int32Array.of(...subspace.basisRows, ...support.map((k) => N[k]), N[row]);
    const basis = this.tools.basisOf(rows);
    this.tools.budget.spent += 2000 * rows.length;
    return basis.rows.length === rows.length - 1 && basis.inexactRows.length === 0;
  }
}
