import type { Graph } from "./graph.ts";

const SHORT_COLUMN = 3;
/** The levels of the tree that count as its foot. */
const FOOT = 2;

/** For each column of L in this order: its first row below the diagonal, or −1, and how many it has. */
export interface EliminationTree {
  readonly order: Int32Array;
  readonly parents: Int32Array;
  readonly counts: Int32Array;
  readonly entries: number;
  readonly flops: number;
}

export function inverted(order: Int32Array): Int32Array {
  const positions = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) positions[order[i]] = i;
  return positions;
}

/** Row i of L is the paths up the tree from the entries of row i of the matrix. */
export function eliminationTree(
  { starts, neighbours }: Graph,
  order: Int32Array,
  mostEntries: number,
): EliminationTree | undefined {
  const size = order.length;
  const positions = inverted(order);
  const parents = new Int32Array(size).fill(-1);
  const visited = new Int32Array(size);
  const counts = new Int32Array(size);
  let entries = 0;
  for (let row = 0; row < size; row++) {
    for (let k = starts[order[row]], end = starts[order[row] + 1]; k < end; k++) {
      for (let node = positions[neighbours[k]]; node < row && visited[node] !== row; node = parents[node]) {
        if (parents[node] < 0) parents[node] = row;
        visited[node] = row;
        counts[node]++;
        entries++;
      }
    }
    if (entries > mostEntries) return undefined;
  }
  let flops = 0;
  for (let j = 0; j < size; j++) flops += counts[j] * counts[j];
  return { order, parents, counts, entries, flops };
}

/** The same factor, with the columns of each supernode side by side. */
export function regrouped(tree: EliminationTree): EliminationTree {
  const { order, parents, counts, entries, flops } = tree;
  const size = order.length;
  const places = leavesFirst(tree, inverted(postorderPlaces(tree)));
  const result = {
    order: new Int32Array(size),
    parents: new Int32Array(size),
    counts: new Int32Array(size),
    entries,
    flops,
  };
  for (let j = 0; j < size; j++) {
    result.order[places[j]] = order[j];
    result.parents[places[j]] = parents[j] < 0 ? -1 : places[parents[j]];
    result.counts[places[j]] = counts[j];
  }
  return result;
}

/** Puts each subtree in one run, and each column just after its child with the most rows. */
function postorderPlaces({ parents, counts }: EliminationTree): Int32Array {
  const size = parents.length;
  const sizes = new Int32Array(size).fill(1);
  const fullest = new Int32Array(size).fill(-1);
  for (let j = 0; j < size; j++) {
    const parent = parents[j];
    if (parent < 0) continue;
    sizes[parent] += sizes[j];
    if (fullest[parent] < 0 || counts[j] >= counts[fullest[parent]]) fullest[parent] = j;
  }
  const places = new Int32Array(size);
  // Where the next of a column's other subtrees ends.
  const ends = new Int32Array(size);
  for (let j = size - 1, rootEnd = size; j >= 0; j--) {
    const parent = parents[j];
    if (parent < 0) {
      places[j] = rootEnd - 1;
      rootEnd -= sizes[j];
    } else if (fullest[parent] === j) places[j] = places[parent] - 1;
    else {
      places[j] = ends[parent] - 1;
      ends[parent] -= sizes[j];
    }
    ends[j] = places[j] - (fullest[j] < 0 ? 0 : sizes[fullest[j]]);
  }
  return places;
}

/** Short columns at the foot of the tree are most of a very sparse factor. Together, their loops are predictable. */
function leavesFirst({ parents, counts }: EliminationTree, postorder: Int32Array): Int32Array {
  const size = parents.length;
  const heights = new Uint8Array(size);
  const next = new Int32Array(FOOT + 2);
  for (let j = 0; j < size; j++) {
    if (counts[j] > SHORT_COLUMN) heights[j] = FOOT;
    if (parents[j] >= 0) heights[parents[j]] = Math.max(heights[parents[j]], Math.min(FOOT, heights[j] + 1));
    next[heights[j] + 1]++;
  }
  for (let height = 1; height <= FOOT; height++) next[height] += next[height - 1];
  const places = new Int32Array(size);
  for (let k = 0; k < size; k++) places[postorder[k]] = next[heights[postorder[k]]]++;
  return places;
}
