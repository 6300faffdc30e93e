// AssemblyScript.

import { indexAt } from "../vectors";

/**
 * The sizes and addresses of a supernodal factor, as src/saddle/supernodal-ldl.ts writes them. A supernode is a run of
 * columns of L with the same rows below it. Its panel is row-major: a square with D on its diagonal, then those rows.
 */
@unmanaged
export class Factor {
  size: usize;
  supernodes: usize;
  // The symbolic analysis.
  order: usize;
  firsts: usize;
  owners: usize;
  rowStarts: usize;
  rows: usize;
  panelStarts: usize;
  // The strict lower triangle of the matrix, by columns in elimination order.
  matrixStarts: usize;
  matrixRows: usize;
  matrixValues: usize;
  panels: usize;
  /** The low parts of the panels in double-double arithmetic; otherwise 0. */
  lows: usize;
  /** The diagonal to factor with, or the side to solve for, in the original order. */
  vector: usize;
  /** One number for each column. */
  work: usize;
  /** Three integers for each supernode. */
  links: usize;
  /** One integer for each row of the tallest panel. */
  places: usize;
  /** For the widest panel: a square of numbers, and a row of doubles. */
  packed: usize;
  magnitudes: usize;
}

export function panelOf(factor: Factor, supernode: usize): usize {
  return factor.panels + (indexAt(factor.panelStarts, supernode) << 3);
}
