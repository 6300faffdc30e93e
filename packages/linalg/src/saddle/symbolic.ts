import { chooseOrder } from "../ordering/choice.ts";
import { type EliminationTree, inverted, regrouped } from "../ordering/elimination-tree.ts";
import { type Graph, saddleGraph } from "../ordering/graph.ts";
import type { SparseMatrix } from "../sparse.ts";

/** The packed part of a panel this wide stays in the fastest cache. */
export const WIDEST_PANEL: number = 64;
/** A few short columns take less time alone. */
const SMALLEST_PANEL = 12;
/** Columns join a supernode while at most this share of its entries are zeros. */
const MOST_ZEROS = 0.1;

/** The shape of the factor L of a saddle matrix, whose nodes are M's columns and then its rows. */
export interface Symbolic {
  readonly order: Int32Array;
  /** Supernode s has the columns from `firsts[s]` up to `firsts[s + 1]`, and these rising rows below them. */
  readonly firsts: Int32Array;
  readonly rowStarts: Int32Array;
  readonly rows: Int32Array;
  readonly panelStarts: Int32Array;
  readonly entries: number;
  readonly tallest: number;
  readonly flops: number;
}

type Analysed = { rowStarts: Int32Array; columns: number; rowsFirst: boolean; symbolic?: Symbolic };

/** Scaled copies of a matrix share its index arrays, and so its analysis. */
const known = new WeakMap<Int32Array, Analysed>();

/** Undefined when the factor would not fit in memory. `rowsFirst` says that the small pivots are the columns'. */
export function analyse(matrix: SparseMatrix, rowsFirst: boolean = false): Symbolic | undefined {
  const { rowStarts, columnIndices, columns } = matrix;
  const earlier = known.get(columnIndices);
  if (earlier?.rowStarts === rowStarts && earlier.columns === columns && earlier.rowsFirst === rowsFirst)
    return earlier.symbolic;
  const graph = saddleGraph(matrix);
  const tree = chooseOrder(graph, columns, rowsFirst);
  const symbolic = tree && supernodes(graph, regrouped(tree));
  known.set(columnIndices, { rowStarts, columns, rowsFirst, symbolic });
  return symbolic;
}

function supernodes(graph: Graph, tree: EliminationTree): Symbolic {
  const { order, counts, flops } = tree;
  const firsts = firstColumns(tree);
  const rowStarts = new Int32Array(firsts.length);
  const panelStarts = new Int32Array(firsts.length);
  let tallest = 0;
  for (let s = 1; s < firsts.length; s++) {
    const width = firsts[s] - firsts[s - 1];
    const below = counts[firsts[s] - 1];
    rowStarts[s] = rowStarts[s - 1] + below;
    panelStarts[s] = panelStarts[s - 1] + width * (width + below);
    tallest = Math.max(tallest, width + below);
  }
  const rows = rowsBelow(graph, tree, firsts, rowStarts);
  return { order, firsts, rowStarts, rows, panelStarts, entries: panelStarts[firsts.length - 1], tallest, flops };
}

/** Cuts the chains of the tree into supernodes, which may hold a few zeros (Ashcraft and Grimes, 1989). */
function firstColumns({ parents, counts }: EliminationTree): Int32Array {
  const size = parents.length;
  const firsts = new Int32Array(size + 1);
  let count = 0;
  for (let j = 0, width = 0, entries = 0; j < size; j++) {
    width++;
    entries += counts[j];
    const stored = width * counts[j] + (width * (width - 1)) / 2;
    const joins =
      j > 0 &&
      parents[j - 1] === j &&
      width <= WIDEST_PANEL &&
      stored - entries <= MOST_ZEROS * stored &&
      stored > SMALLEST_PANEL;
    if (joins) continue;
    firsts[count++] = j;
    width = 1;
    entries = counts[j];
  }
  firsts[count] = size;
  return firsts.slice(0, count + 1);
}

/** The walk of `eliminationTree` again, a supernode at a time. */
function rowsBelow(
  { starts, neighbours }: Graph,
  { order, parents }: EliminationTree,
  firsts: Int32Array,
  rowStarts: Int32Array,
): Int32Array {
  const count = firsts.length - 1;
  const owners = new Int32Array(order.length);
  for (let s = 0; s < count; s++) for (let j = firsts[s]; j < firsts[s + 1]; j++) owners[order[j]] = s;
  const above = new Int32Array(count);
  for (let s = 0; s < count; s++)
    above[s] = parents[firsts[s + 1] - 1] < 0 ? count : owners[order[parents[firsts[s + 1] - 1]]];
  const rows = new Int32Array(rowStarts[count]);
  const next = rowStarts.slice();
  const visited = new Int32Array(count);
  for (let row = 0; row < order.length; row++) {
    const own = owners[order[row]];
    for (let k = starts[order[row]], end = starts[order[row] + 1]; k < end; k++) {
      for (let s = owners[neighbours[k]]; s < own && visited[s] !== row; s = above[s]) {
        visited[s] = row;
        rows[next[s]++] = row;
      }
    }
  }
  return rows;
}

/** Writes the strict lower triangle of the saddle matrix, in elimination order and by columns, into zeroed arrays. */
export function lowerTriangle(
  { rows, columns, rowStarts, columnIndices, values }: SparseMatrix,
  order: Int32Array,
  { rowStarts: starts, columnIndices: indices, values: entries }: Omit<SparseMatrix, "rows" | "columns">,
): void {
  const positions = inverted(order);
  for (let i = 0; i < rows; i++) {
    const own = positions[columns + i];
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) starts[Math.min(own, positions[columnIndices[k]])]++;
  }
  for (let j = 0; j < order.length; j++) starts[j + 1] += starts[j];
  for (let i = 0; i < rows; i++) {
    const own = positions[columns + i];
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      const other = positions[columnIndices[k]];
      const place = --starts[Math.min(own, other)];
      indices[place] = Math.max(own, other);
      entries[place] = values[k];
    }
  }
}
