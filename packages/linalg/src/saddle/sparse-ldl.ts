import type { Factorisation, Pair } from "./factorisation.ts";
import { type FactorPattern, permute, safePivot, unpermute } from "./symbolic.ts";

const PIVOT_NOISE = 1e-15;

/** Sparse LDLᵀ without pivoting, a row at a time. */
export class SparseLdl implements Factorisation {
  readonly regularisation = { p: 1e-11, q: 1e-11 };
  readonly entries: Float64Array;
  readonly inversePivots: Float64Array;

  constructor(readonly pattern: FactorPattern) {
    this.entries = new Float64Array(pattern.rowIndices.length);
    this.inversePivots = new Float64Array(pattern.order.length);
  }

  factor(p: Float64Array, q: Float64Array): void {
    const { lower, rowStarts, columnIndices, columnStarts, rowIndices } = this.pattern;
    const { entries, inversePivots } = this;
    const diagonal = permute(this.pattern, p, q, -1);
    const work = new Float64Array(diagonal.length);
    const ends = columnStarts.slice();
    for (let row = 0; row < diagonal.length; row++) {
      for (let k = lower.rowStarts[row]; k < lower.rowStarts[row + 1]; k++)
        work[lower.columnIndices[k]] = lower.values[k];
      let pivot = diagonal[row];
      let magnitude = 0;
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
        const j = columnIndices[at];
        const value = work[j];
        const end = ends[j]++;
        work[j] = 0;
        for (let k = columnStarts[j]; k < end; k++) work[rowIndices[k]] -= entries[k] * value;
        const entry = value * inversePivots[j];
        entries[end] = entry;
        pivot -= entry * value;
        magnitude += Math.abs(entry * value);
      }
      inversePivots[row] = 1 / safePivot(pivot, diagonal[row], PIVOT_NOISE * magnitude);
    }
  }

  solve(f: Float64Array, g: Float64Array): Pair {
    const { columnStarts, rowIndices } = this.pattern;
    const { entries, inversePivots } = this;
    const z = permute(this.pattern, f, g);
    for (let j = 0; j < z.length; j++) {
      const value = z[j];
      if (value === 0) continue;
      for (let k = columnStarts[j], end = columnStarts[j + 1]; k < end; k++) z[rowIndices[k]] -= entries[k] * value;
    }
    for (let j = z.length - 1; j >= 0; j--) {
      let value = z[j] * inversePivots[j];
      for (let k = columnStarts[j], end = columnStarts[j + 1]; k < end; k++) value -= entries[k] * z[rowIndices[k]];
      z[j] = value;
    }
    return unpermute(this.pattern, z);
  }
}
