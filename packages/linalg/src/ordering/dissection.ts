import { indicesWhere } from "../vector.ts";
import { type Graph, subgraph } from "./graph.ts";
import { SEPARATOR, separate } from "./separator.ts";

/** Minimum degree does as well on the parts that are left. */
const LEVELS = 6;
const SMALLEST_PART = 200;

/** Nested dissection (George, 1973). Each node's level: `levels` in the first separator, and 0 if it is in none. */
export function dissect(graph: Graph, levels: number = LEVELS): Uint8Array {
  const size = graph.starts.length - 1;
  const result = new Uint8Array(size);
  if (levels === 0 || size < SMALLEST_PART) return result;
  const sides = separate(graph);
  result.fill(levels);
  for (let side = 0; side < SEPARATOR; side++) {
    const part = indicesWhere(size, (node) => sides[node] === side);
    const inner = dissect(subgraph(graph, part), levels - 1);
    for (let v = 0; v < part.length; v++) result[part[v]] = inner[v];
  }
  return result;
}
