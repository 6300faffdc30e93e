import type { SparseMatrix } from "../sparse.ts";

/** An undirected graph: the neighbours of node v are `neighbours[starts[v]]` up to `neighbours[starts[v + 1]]`. */
export interface Graph {
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
}

/** The pattern of [0 Mᵀ; M 0]. */
export function saddleGraph({ rows, columns, rowStarts, columnIndices }: SparseMatrix): Graph {
  const count = rowStarts[rows];
  const starts = new Int32Array(columns + rows + 1);
  const neighbours = new Int32Array(2 * count);
  for (let k = 0; k < count; k++) starts[columnIndices[k] + 1]++;
  for (let j = 0; j < columns; j++) starts[j + 1] += starts[j];
  const next = starts.slice(0, columns);
  for (let i = 0; i < rows; i++) {
    starts[columns + i + 1] = count + rowStarts[i + 1];
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) neighbours[next[columnIndices[k]]++] = columns + i;
  }
  neighbours.set(columnIndices.subarray(0, count), count);
  return { starts, neighbours };
}

/** The graph on `nodes`, renumbered, that is left by eliminating the nodes in `isGone`. No two of those may be adjacent. */
export function subgraph({ starts, neighbours }: Graph, nodes: Int32Array, isGone?: Uint8Array): Graph {
  const places = new Int32Array(starts.length - 1).fill(-1);
  let room = 0;
  for (let v = 0; v < nodes.length; v++) {
    places[nodes[v]] = v;
    for (let k = starts[nodes[v]]; k < starts[nodes[v] + 1]; k++)
      room += isGone?.[neighbours[k]] ? starts[neighbours[k] + 1] - starts[neighbours[k]] : 1;
  }
  const ownStarts = new Int32Array(nodes.length + 1);
  const own = new Int32Array(room);
  const seen = new Int32Array(nodes.length).fill(-1);
  let count = 0;
  for (let v = 0; v < nodes.length; v++) {
    seen[v] = v;
    for (let k = starts[nodes[v]]; k < starts[nodes[v] + 1]; k++) {
      const isPath = isGone?.[neighbours[k]];
      const end = isPath ? starts[neighbours[k] + 1] : k + 1;
      for (let at = isPath ? starts[neighbours[k]] : k; at < end; at++) {
        const other = places[neighbours[at]];
        if (other < 0 || seen[other] === v) continue;
        seen[other] = v;
        own[count++] = other;
      }
    }
    ownStarts[v + 1] = count;
  }
  return { starts: ownStarts, neighbours: own.subarray(0, count) };
}
