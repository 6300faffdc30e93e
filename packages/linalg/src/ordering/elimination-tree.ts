import type { Graph } from "./graph.ts";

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

/** The same factor with each subtree in one run, and each column just after its child with the most rows. */
export function inPostorder({ order, parents, counts, entries, flops }: EliminationTree): EliminationTree {
  const size = order.length;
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
  const result = {
    order: new Int32Array(size),
    parents: new Int32Array(size),
    counts: new Int32Array(size),
    entries,
    flops,
  };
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
    result.order[places[j]] = order[j];
    result.parents[places[j]] = parent < 0 ? -1 : places[parent];
    result.counts[places[j]] = counts[j];
  }
  return result;
}
