import { accurateMultiply, filled, indicesWhere, norm, rowNorms, selectColumns, selectRows } from "@hoffman/linalg";
import type { Run } from "../run.ts";
import type { Ascent } from "./ascent.ts";
import { feasibleBases } from "./exact-bases.ts";
import type { Interval } from "./interval.ts";
import { ActiveSet } from "./search/active-set.ts";
import { Normals } from "./search/normals.ts";
import type { Toolbox } from "./search/toolbox.ts";
import { ownStep } from "./stages.ts";

/** Enumeration is not tried on more than this many rows times their rank. */
const MOST_ENTRIES = 1500;

/** Closes the interval of a small system. */
export function offerExactValue(tools: Toolbox, interval: Interval, ascent: Ascent, run: Run): void {
  if (tools.geometry.analysis.matrix.rows * tools.basis.columns.length > MOST_ENTRIES) return;
  ownStep(run, "vertices", () => {
    const worst = worstBasis(tools, run);
    if (!worst) return;
    interval.offerUpper(worst.value, () => ({ kind: "vertices" }));
    ascent.climb(worst.x);
  });
}

/** Theorem 9: H₀ is the largest, over the feasible bases J, length of the shortest x with A_J x ≥ 1. */
function worstBasis(tools: Toolbox, run: Run): { value: number; x: Float64Array } | undefined {
  const { system } = tools.geometry;
  const { columns, inexactRows } = tools.basis;
  const lengths = rowNorms(system.matrix);
  const rows = indicesWhere(lengths.length, (i) => lengths[i] > 0);
  // Rows taken as dependent up to rounding are not so in exact arithmetic, which would answer another question.
  if (inexactRows.length + tools.geometry.analysis.subspace.roundedRows.length > 0) return undefined;
  const bases = feasibleBases(selectColumns(selectRows(system.original, rows), columns), system.reading);
  if (!bases) return undefined;

  const matrix = selectRows(system.matrix, rows);
  const activeSet = new ActiveSet(new Normals(matrix, columns.length), tools.budget);
  let worst: { value: number; x: Float64Array } | undefined;
  for (const basis of bases) {
    run.limits();
    const sides = filled(rows.length, -Infinity);
    for (const row of basis) sides[row] = 1;
    const { x } = activeSet.shortest(sides);
    const values = accurateMultiply(matrix, x);
    const least = Math.min(...basis.map((row) => values[row]));
    if (!(least > 0)) return undefined;
    const value = (norm(x) / least) * (1 + 1e-14);
    if (!worst || !(value <= worst.value)) worst = { value, x };
  }
  return worst;
}
