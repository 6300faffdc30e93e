import {
  accurateMultiplyTransposed,
  type Basis,
  denseRow,
  dot,
  EPSILON,
  type Equilibrated,
  equilibratingFactors,
  filled,
  findBasis,
  gather,
  indicesWhere,
  maxAbs,
  multiplyMagnitudesTransposed,
  NullSpace,
  reciprocalPowerOfTwo,
  residuesOf,
  rowMaxima,
  rowNorms,
  type Scaling,
  type SparseMatrix,
  scale,
  selectRows,
  times,
  touchedColumns,
} from "@hoffman/linalg";
import { Rejection, type Run } from "../run.ts";
import type { System } from "../system.ts";
import { Subspace } from "./subspace.ts";

/** Independent rows must be at least this far from dependent, after equilibration, for doubles to work with them. */
const LEAST_SINGULAR_VALUE = 1e-11;
/** A row counts as computed from others when it differs from their combination by this share of the terms. */
const ROUNDING = 2 * EPSILON;
const NARROW_SPREAD = 2 ** 4;
const WIDE_SPREAD = 2 ** 12;

/** The null space of some rows of the system. Throws a Rejection that names the rows when their rank is unclear. */
export function nullSpaceOf(system: System, rows: Int32Array, run: Run): Subspace {
  try {
    return analyse(system, rows, "geometric", run);
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    // Stray tiny entries can upset the first scaling. The second could hide them, so it has to be exact.
    const second = analyse(system, rows, "largest", run);
    if (second.roundedRows.length > 0) throw error;
    return second;
  }
}

function analyse(system: System, rows: Int32Array, scaling: Scaling, run: Run): Subspace {
  const equilibrated = equilibrateIfUneven(selectRows(system.matrix, rows), scaling);
  const basis = basisOf(system, rows, equilibrated.matrix);
  const scaled = new NullSpace(selectRows(equilibrated.matrix, basis.rows));
  const basisRows = basis.rows.map((i) => rows[i]);
  const nearlyDependent = (multipliers: Float64Array, ...others: number[]): Rejection => {
    const least = 1e-3 * maxAbs(multipliers);
    const involved = [...others, ...basisRows.filter((_, i) => !(Math.abs(multipliers[i]) < least))].sort(
      (a, b) => a - b,
    );
    const message = `${run.nameRows(involved)} are nearly dependent, but not to within rounding, and H₀ jumps with the rank`;
    return new Rejection(message, involved, "rank");
  };

  if (!(scaled.weakness.amplification * LEAST_SINGULAR_VALUE <= 1)) throw nearlyDependent(scaled.weakness.combination);
  for (const i of basis.inexactRows) {
    const multipliers = beyondRounding(scaled, equilibrated, i);
    if (multipliers) throw nearlyDependent(multipliers, rows[i]);
  }
  return new Subspace(system.matrix, {
    basisRows,
    basisColumns: largeColumns(system, basisRows, equilibrated.columnFactors) ?? basis.columns,
    roundedRows: Array.from(basis.inexactRows, (i) => rows[i]),
    columnFactors: equilibrated.columnFactors,
    scaled,
  });
}

/** Columns of about one size are left so, and one factorisation then serves both the rank and the projections. */
function equilibrateIfUneven(matrix: SparseMatrix, scaling: Scaling): Equilibrated {
  const factors = equilibratingFactors(matrix, scaling);
  if (spread(matrix, factors.columnFactors) > NARROW_SPREAD) {
    return { matrix: scale(matrix, factors.rowFactors, factors.columnFactors), ...factors };
  }
  const rowFactors = rowMaxima(matrix).map(reciprocalPowerOfTwo);
  return { matrix: scale(matrix, rowFactors), rowFactors, columnFactors: filled(matrix.columns, 1) };
}

/** The ratio of the largest factor to the smallest, over the columns in use. */
function spread(matrix: SparseMatrix, columnFactors: Float64Array): number {
  const factors = gather(columnFactors, touchedColumns(matrix)).sort();
  return factors[factors.length - 1] / factors[0] || 1;
}

function basisOf(system: System, rows: Int32Array, scaled: SparseMatrix): Basis {
  const among = (sample: Int32Array): Basis => {
    const exact = selectRows(
      system.original,
      sample.map((i) => rows[i]),
    );
    const basis = findBasis(selectRows(scaled, sample), residuesOf(exact.values, system.reading));
    return { ...basis, rows: basis.rows.map((i) => sample[i]) };
  };
  // A tall dense block usually has full column rank, which a sample of its rows shows for less.
  const columns = touchedColumns(scaled).length;
  const wanted = Math.ceil(1.05 * columns) + 8;
  if (rows.length > 1.5 * wanted && scaled.values.length > 0.2 * rows.length * columns) {
    const basis = among(new Int32Array(wanted).map((_, k) => (k * rows.length) / wanted));
    if (basis.rows.length === columns) return { ...basis, inexactRows: new Int32Array(0) };
  }
  return among(indicesWhere(rows.length, () => true));
}

/**
 * Where the columns differ widely in scale, a basis among the small ones gives solutions far longer than the shortest,
 * and the projection that shortens them loses as many digits. So the columns are chosen again, by their true sizes.
 */
function largeColumns(system: System, basisRows: Int32Array, columnFactors: Float64Array): Int32Array | undefined {
  const rows = selectRows(system.matrix, basisRows);
  if (spread(rows, columnFactors) < WIDE_SPREAD || touchedColumns(rows).length === rows.rows) return undefined;
  const residues = residuesOf(selectRows(system.original, basisRows).values, system.reading);
  const { columns } = findBasis(scale(rows, rowNorms(rows).map(reciprocalPowerOfTwo)), residues);
  return columns.length === rows.rows ? columns : undefined;
}

/** The combination of the basis that is nearest to a row, unless it gives the row to within rounding. */
function beyondRounding(space: NullSpace, { matrix }: Equilibrated, row: number): Float64Array | undefined {
  const target = denseRow(matrix, row);
  const multipliers = space.multipliers(target);
  const remainder = space.project(accurateMultiplyTransposed(space.equations, times(-1, multipliers), target));
  const terms = multiplyMagnitudesTransposed(space.equations, multipliers).map((term, j) => term + Math.abs(target[j]));
  // The remainder is orthogonal to the basis, so its square is its product with the row's rounding errors.
  const allowed = ROUNDING * dot(remainder.map(Math.abs), terms);
  return dot(remainder, remainder) <= allowed ? undefined : multipliers;
}
