import { FACTOR_BYTES } from "../limits.ts";
import { indicesWhere } from "../vector.ts";
import { DISSECTION_LEVELS, dissect } from "./dissection.ts";
import { type EliminationTree, eliminationTree } from "./elimination-tree.ts";
import { type Graph, subgraph } from "./graph.ts";
import { minimumDegreeOrder } from "./minimum-degree.ts";

/** An entry of L takes two indices and, in double-double arithmetic, two doubles. */
const MOST_ENTRIES = FACTOR_BYTES / 24;
/** The time that a factor and its solves spend on moving each entry, in SIMD flops. */
export const FLOPS_PER_ENTRY: number = 100;
/** Another order is worth seeking when a factorisation takes this many flops for each edge that the search reads. */
const FLOPS_PER_EDGE = 2000;
/** The stable order is kept unless it costs this many times more. */
const PRICE_OF_STABILITY = 2;

/** When a node of a saddle graph is eliminated. The levels of a dissection come between the last two. */
const [LEAF, FIRST_SIDE, SECOND_SIDE] = [0, 1, 2];
const DENSE = SECOND_SIDE + DISSECTION_LEVELS + 1;

export function costOf(tree?: Pick<EliminationTree, "flops" | "entries">): number {
  return tree ? tree.flops + FLOPS_PER_ENTRY * tree.entries : Infinity;
}

/**
 * The order for a saddle graph, or undefined when no factor fits in memory. A tiny pivot that is taken before its
 * neighbours swamps their diagonal, so the stable order takes one side first, as the normal equations do. Only its dense
 * nodes are set apart. Minimum degree on the whole graph, and nested dissection, are tried where they may repay it.
 */
export function chooseOrder(graph: Graph, columns: number, rowsFirst: boolean): EliminationTree | undefined {
  const treeOf = (stages?: Uint8Array, rival?: EliminationTree): EliminationTree | undefined => {
    const most = Math.min(MOST_ENTRIES, rival ? 1.5 * rival.entries : Infinity);
    const order = minimumDegreeOrder(graph, most, stages);
    return order && eliminationTree(graph, order, most);
  };
  const own = sideFirst(graph, columns, rowsFirst);
  const other = sideFirst(graph, columns, !rowsFirst);
  const stable = own.products < Math.min(MOST_ENTRIES, 8 * other.products + 1) ? treeOf(own.stages) : undefined;
  if (costOf(stable) <= FLOPS_PER_EDGE * graph.neighbours.length) return stable;
  const free = treeOf(undefined, stable);
  const isStable = costOf(stable) <= PRICE_OF_STABILITY * costOf(free);
  const best = isStable ? stable : free;
  const { stages, products } = isStable || own.products < other.products ? own : other;
  if (!best || costOf(best) <= FLOPS_PER_EDGE * products) return best;
  const kept = indicesWhere(stages.length, (node) => stages[node] === SECOND_SIDE);
  const isGone = stages.map((stage) => Number(stage === FIRST_SIDE));
  const levels = dissect(subgraph(graph, kept, isGone));
  for (let v = 0; v < kept.length; v++) stages[kept[v]] += levels[v];
  const dissected = treeOf(stages, best);
  return costOf(dissected) < costOf(best) ? dissected : best;
}

/** The stages, and how many products the first side's elimination takes. */
function sideFirst({ starts }: Graph, columns: number, rowsFirst: boolean): { stages: Uint8Array; products: number } {
  const size = starts.length - 1;
  const [from, to] = rowsFirst ? [columns, size] : [0, columns];
  const dense = Math.max(40, (10 * (starts[to] - starts[from])) / (to - from));
  const stages = new Uint8Array(size);
  let products = 0;
  for (let node = 0; node < size; node++) {
    const degree = starts[node + 1] - starts[node];
    if (node < from || node >= to) stages[node] = degree < 2 ? LEAF : SECOND_SIDE;
    else stages[node] = degree > dense ? DENSE : FIRST_SIDE;
    if (stages[node] === FIRST_SIDE) products += degree * degree;
  }
  return { stages, products };
}
