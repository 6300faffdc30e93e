import { FACTOR_BYTES } from "../limits.ts";
import { dissect } from "./dissection.ts";
import { type EliminationTree, eliminationTree } from "./elimination-tree.ts";
import { type Graph, subgraph } from "./graph.ts";
import { minimumDegreeOrder } from "./minimum-degree.ts";

/** An entry of L takes two doubles in double-double arithmetic, and at worst as much as a third for indices. */
const MOST_ENTRIES = FACTOR_BYTES / 24;
/** The time that a factor and its solves spend on moving each entry, in SIMD flops. */
export const FLOPS_PER_ENTRY: number = 100;
/** Another order is worth seeking when a factorisation takes this many flops for each edge that the search reads. */
const FLOPS_PER_EDGE = 2000;
/** A graph with this many edges takes no memory to speak of. */
const SMALL_GRAPH = 1e6;
/** The stable order is kept unless it costs this many times more. */
const PRICE_OF_STABILITY = 2;

/** When a node of a saddle graph is eliminated, in the stable order. */
const [LEAF, FIRST_SIDE, SECOND_SIDE, DENSE] = [0, 1, 2, 3];

interface Sides {
  readonly stages: Uint8Array;
  /** How many products the first side's elimination takes. */
  readonly products: number;
  /** The same for the other side. It is what minimum degree reads while it takes the first side one node at a time. */
  readonly otherProducts: number;
}

export function costOf(tree?: Pick<EliminationTree, "flops" | "entries">): number {
  return tree ? tree.flops + FLOPS_PER_ENTRY * tree.entries : Infinity;
}

/**
 * The order for a saddle graph, or undefined when no factor fits in memory. A tiny pivot that is taken before its
 * neighbours swamps their diagonal, so the stable order takes one side first, as the normal equations do. Only its dense
 * nodes are set apart. Minimum degree on the whole graph, and nested dissection, are tried where they may repay it.
 */
export function chooseOrder(graph: Graph, columns: number, rowsFirst: boolean): EliminationTree | undefined {
  const own = sides(graph, columns, rowsFirst);
  const other = sides(graph, columns, !rowsFirst);
  const isWorthTrying = own.products < Math.min(MOST_ENTRIES, 8 * other.products + 1);
  const stable = isWorthTrying ? sideFirst(graph, own, MOST_ENTRIES, false) : undefined;
  if (costOf(stable) <= FLOPS_PER_EDGE * graph.neighbours.length) return stable;
  const most = Math.min(MOST_ENTRIES, 1.5 * (stable?.entries ?? Infinity));
  const order = minimumDegreeOrder(graph, most);
  const free = order && eliminationTree(graph, order, most);
  const isStable = costOf(stable) <= PRICE_OF_STABILITY * costOf(free);
  const best = isStable ? stable : free;
  const chosen = isStable || own.products < other.products ? own : other;
  if (!best || costOf(best) <= FLOPS_PER_EDGE * chosen.products) return best;
  const dissected = sideFirst(graph, chosen, most, true);
  return costOf(dissected) < costOf(best) ? dissected : best;
}

function sideFirst(
  graph: Graph,
  { stages, products, otherProducts }: Sides,
  most: number,
  dissects: boolean,
): EliminationTree | undefined {
  // Minimum degree is quickest on the graph that the first side leaves, unless that is much the larger.
  const order =
    dissects || products <= Math.max(graph.neighbours.length, Math.min(SMALL_GRAPH, 2 * otherProducts))
      ? reducedOrder(graph, stages, most, dissects)
      : minimumDegreeOrder(graph, most, stages);
  return order && eliminationTree(graph, order, most);
}

function reducedOrder(graph: Graph, stages: Uint8Array, most: number, dissects: boolean): Int32Array | undefined {
  const size = stages.length;
  const order = new Int32Array(size);
  const ends = new Int32Array(DENSE + 2);
  const isGone = new Uint8Array(size);
  for (let node = 0; node < size; node++) ends[stages[node] + 1]++;
  for (let stage = 1; stage <= DENSE; stage++) ends[stage] += ends[stage - 1];
  for (let node = 0; node < size; node++) {
    order[ends[stages[node]]++] = node;
    isGone[node] = Number(stages[node] === FIRST_SIDE);
  }
  const kept = order.slice(ends[FIRST_SIDE], ends[SECOND_SIDE]);
  const reduced = subgraph(graph, kept, isGone);
  const inner = minimumDegreeOrder(reduced, most, dissects ? dissect(reduced) : undefined);
  if (!inner) return undefined;
  for (let k = 0; k < inner.length; k++) order[ends[FIRST_SIDE] + k] = kept[inner[k]];
  return order;
}

function sides({ starts }: Graph, columns: number, rowsFirst: boolean): Sides {
  const size = starts.length - 1;
  const [from, to] = rowsFirst ? [columns, size] : [0, columns];
  const dense = Math.max(40, (10 * (starts[to] - starts[from])) / (to - from));
  const stages = new Uint8Array(size);
  let [products, otherProducts] = [0, 0];
  for (let node = 0; node < size; node++) {
    const degree = starts[node + 1] - starts[node];
    if (node < from || node >= to) stages[node] = degree < 2 ? LEAF : SECOND_SIDE;
    else stages[node] = degree > dense ? DENSE : FIRST_SIDE;
    if (stages[node] === FIRST_SIDE) products += degree * degree;
    if (stages[node] === SECOND_SIDE) otherProducts += degree * degree;
  }
  return { stages, products, otherProducts };
}
