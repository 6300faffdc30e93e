import { Buckets } from "../buckets.ts";
import { seededVector } from "../vector.ts";
import type { Graph } from "./graph.ts";

/** A node is on side 0, on side 1, or here. No edge joins the two sides. */
export const SEPARATOR: number = 2;
const COARSEST = 100;
const STARTS = 6;
/** Neither side may have more than this share of the weight. */
const LARGEST_SIDE = 0.62;
const MOST_PASSES = 10;
/** Moves that a pass makes beyond its best separator, in search of a better one. */
const MOST_IDLE_MOVES = 300;

/** Each node and edge stands for this many of the original graph. */
interface Weighted extends Graph {
  readonly weights: Int32Array;
  readonly edgeWeights: Int32Array;
}

/** A small separator with balanced sides, found on a coarse graph and refined on each finer one (Karypis and Kumar, 1998). */
export function separate({ starts, neighbours }: Graph): Uint8Array {
  const ones = (length: number): Int32Array => new Int32Array(length).fill(1);
  const size = starts.length - 1;
  return multilevel({ starts, neighbours, weights: ones(size), edgeWeights: ones(neighbours.length) }, size).sides;
}

function multilevel(graph: Weighted, total: number): Separation {
  const size = graph.weights.length;
  const coarse = size > COARSEST ? coarsen(graph, (1.5 * total) / COARSEST) : undefined;
  if (coarse && coarse.graph.weights.length < 0.9 * size) {
    const coarseSides = multilevel(coarse.graph, total).sides;
    const sides = new Uint8Array(size);
    for (let node = 0; node < size; node++) sides[node] = coarseSides[coarse.groups[node]];
    return new Separation(graph, sides).refine();
  }
  return Array.from({ length: STARTS }, (_, k) =>
    new Separation(graph, grow(graph, Math.floor((k * size) / STARTS), total)).refine(),
  ).reduce((best, other) => (other.cost < best.cost ? other : best));
}

/** Joins nodes in pairs along their heaviest edges. */
function coarsen(graph: Weighted, heaviest: number): { graph: Weighted; groups: Int32Array } {
  const { starts, neighbours, weights, edgeWeights } = graph;
  const size = weights.length;
  const mates = new Int32Array(size).fill(-1);
  for (const node of shuffled(size)) {
    if (mates[node] >= 0) continue;
    let mate = node;
    for (let k = starts[node], best = 0; k < starts[node + 1]; k++) {
      const other = neighbours[k];
      if (mates[other] >= 0 || edgeWeights[k] <= best || weights[node] + weights[other] > heaviest) continue;
      mate = other;
      best = edgeWeights[k];
    }
    mates[node] = mate;
    mates[mate] = node;
  }
  const groups = new Int32Array(size);
  let count = 0;
  for (let node = 0; node < size; node++) groups[node] = mates[node] < node ? groups[mates[node]] : count++;
  const coarse = {
    starts: new Int32Array(count + 1),
    neighbours: new Int32Array(starts[size]),
    weights: new Int32Array(count),
    edgeWeights: new Int32Array(starts[size]),
  };
  const places = new Int32Array(count).fill(-1);
  for (let first = 0, end = 0; first < size; first++) {
    if (mates[first] < first) continue;
    const group = groups[first];
    for (let node = first; ; node = mates[first]) {
      coarse.weights[group] += weights[node];
      for (let k = starts[node]; k < starts[node + 1]; k++) {
        const other = groups[neighbours[k]];
        if (other === group) continue;
        if (places[other] < coarse.starts[group]) places[other] = end++;
        coarse.neighbours[places[other]] = other;
        coarse.edgeWeights[places[other]] += edgeWeights[k];
      }
      if (node === mates[first]) break;
    }
    coarse.starts[group + 1] = end;
  }
  return { graph: coarse, groups };
}

function shuffled(size: number): Int32Array {
  const draws = seededVector(size, size);
  const order = new Int32Array(size);
  for (let k = 0; k < size; k++) {
    const place = Math.floor(Math.abs(draws[k]) * (k + 1));
    order[k] = order[place];
    order[place] = k;
  }
  return order;
}

/** Side 0 by breadth-first search from a node, until it and its frontier have half the weight. */
function grow({ starts, neighbours, weights }: Weighted, root: number, total: number): Uint8Array {
  const sides = new Uint8Array(weights.length).fill(1);
  const queue: number[] = [];
  let rest = total;
  const reach = (node: number): void => {
    sides[node] = SEPARATOR;
    rest -= weights[node];
    queue.push(node);
  };
  for (let head = 0; 2 * rest > total; head++) {
    while (head === queue.length) {
      if (sides[root] === 1) reach(root);
      root = (root + 1) % weights.length;
    }
    const node = queue[head];
    sides[node] = 0;
    for (let k = starts[node]; k < starts[node + 1]; k++) if (sides[neighbours[k]] === 1) reach(neighbours[k]);
  }
  return sides;
}

/** Moves nodes out of the separator, which pulls their neighbours on the other side into it (Fiduccia and Mattheyses). */
class Separation {
  private readonly totals = new Int32Array(3);
  private readonly heaviest: number;
  private readonly queue: Buckets;
  /** For a node of the separator, the weight that its move would pull in. */
  private readonly pulls: Int32Array;

  constructor(
    private readonly graph: Weighted,
    readonly sides: Uint8Array,
  ) {
    let heaviest = 0;
    for (let node = 0; node < sides.length; node++) {
      this.totals[sides[node]] += graph.weights[node];
      heaviest = Math.max(heaviest, graph.weights[node]);
    }
    this.heaviest = heaviest;
    this.queue = new Buckets(sides.length, 16 * heaviest);
    this.pulls = new Int32Array(sides.length);
  }

  /** The separator's weight, with ties broken by balance. */
  get cost(): number {
    const { totals } = this;
    return totals[SEPARATOR] + Math.abs(totals[0] - totals[1]) / (totals[0] + totals[1] + 1);
  }

  refine(): this {
    const lighter = this.totals[0] < this.totals[1] ? 0 : 1;
    for (let pass = 0, idle = 0; pass < MOST_PASSES && idle < 2; pass++)
      idle = this.moveTo((lighter + pass) % 2) ? 0 : idle + 1;
    return this;
  }

  /** One pass, which is undone back to its best point. Says whether that is better than its start. */
  private moveTo(side: number): boolean {
    const { sides, totals, queue } = this;
    const { starts, neighbours, weights } = this.graph;
    const largest = LARGEST_SIDE * (totals[0] + totals[1] + totals[SEPARATOR]);
    for (let node = 0; node < sides.length; node++) if (sides[node] === SEPARATOR) this.enter(node, 1 - side);
    const changed: number[] = [];
    let [least, kept, idle] = [this.cost, 0, 0];
    for (let node = queue.pop(); node >= 0; node = queue.pop()) {
      if (idle > MOST_IDLE_MOVES || totals[side] + weights[node] > largest) continue;
      this.put(node, side);
      changed.push(node);
      for (let k = starts[node]; k < starts[node + 1]; k++) {
        const pulled = neighbours[k];
        if (sides[pulled] !== 1 - side) continue;
        this.put(pulled, SEPARATOR);
        changed.push(pulled);
        this.enter(pulled, 1 - side);
        for (let at = starts[pulled]; at < starts[pulled + 1]; at++) {
          if (sides[neighbours[at]] === SEPARATOR)
            this.rank(neighbours[at], this.pulls[neighbours[at]] - weights[pulled]);
        }
      }
      idle++;
      if (this.cost < least) [least, kept, idle] = [this.cost, changed.length, 0];
    }
    for (let k = changed.length - 1; k >= kept; k--)
      this.put(changed[k], sides[changed[k]] === side ? SEPARATOR : 1 - side);
    return kept > 0;
  }

  private put(node: number, side: number): void {
    this.totals[this.sides[node]] -= this.graph.weights[node];
    this.totals[side] += this.graph.weights[node];
    this.sides[node] = side;
  }

  private enter(node: number, otherSide: number): void {
    const { starts, neighbours, weights } = this.graph;
    let pull = 0;
    for (let k = starts[node]; k < starts[node + 1]; k++)
      if (this.sides[neighbours[k]] === otherSide) pull += weights[neighbours[k]];
    this.rank(node, pull);
  }

  private rank(node: number, pull: number): void {
    this.pulls[node] = pull;
    this.queue.remove(node);
    this.queue.insert(node, Math.min(16 * this.heaviest, this.heaviest + pull - this.graph.weights[node]));
  }
}
