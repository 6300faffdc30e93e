import type { Norms, SparseMatrix } from "@hoffman/core";
import { DEFAULT_NORMS } from "@hoffman/core/internal";
import { RowBuilder } from "@hoffman/linalg";

/** Ax ≤ b. Without `rhs` it is the cone Ax ≤ 0. */
export interface System {
  readonly matrix: SparseMatrix;
  readonly rhs?: ArrayLike<number>;
  readonly rowNames?: readonly string[];
}

/** [A −b; 0 −1], whose points (x, 1) are the solutions. A row with no finite side becomes a copy of t ≥ 0. */
export function homogenised({ matrix, rhs }: System): SparseMatrix {
  const builder = new RowBuilder(matrix.columns + 1);
  for (let row = 0; row <= matrix.rows; row++) {
    const side = row < matrix.rows ? (rhs?.[row] ?? 0) : Infinity;
    if (side < Infinity) builder.addRowOf(matrix, row);
    builder.add(matrix.columns, side < Infinity ? -side : -1);
    builder.endRow();
  }
  return builder.build();
}

/** A result that states no norms is for the default ones. */
export function normsOf({ norms }: { readonly norms?: Norms }): Norms {
  return norms ?? DEFAULT_NORMS;
}
