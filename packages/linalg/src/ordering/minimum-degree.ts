import { Buckets } from "../buckets.ts";
import type { Graph } from "./graph.ts";

/**
 * An elimination order with little fill, by approximate minimum degree (Amestoy, Davis and Duff, 1996). Gives up as soon
 * as the factor is sure to have more than `mostEntries`. A node waits until those of lower `stages` are gone.
 */
export function minimumDegreeOrder(
  graph: Graph,
  mostEntries: number,
  stages: Uint8Array = new Uint8Array(graph.starts.length - 1),
): Int32Array | undefined {
  return new QuotientGraph(graph, stages).eliminateAll(mostEntries);
}

/** An eliminated node becomes an element: the clique of its neighbours. Each list holds elements, then nodes. */
class QuotientGraph {
  private readonly size: number;
  private readonly starts: Int32Array;
  private readonly lists: Int32Array;
  private readonly listLengths: Int32Array;
  private readonly elementCounts: Int32Array;
  /** How many nodes with the same neighbours this one stands for; 0 once it is gone. */
  private readonly weights: Int32Array;
  private readonly nextTwin: Int32Array;
  private readonly lastTwin: Int32Array;
  private readonly degrees: Int32Array;
  private readonly queue: Buckets;
  private members: Int32Array;
  private membersUsed = 0;
  private readonly memberStarts: Int32Array;
  private readonly memberEnds: Int32Array;
  /** 0 once an element is absorbed. */
  private readonly elementWeights: Int32Array;
  private readonly outside: Int32Array;
  private readonly marks: Int32Array;
  private stamp = 0;
  private readonly hashes: Int32Array;
  private readonly hashHeads: Int32Array;
  private readonly hashNext: Int32Array;
  private readonly order: Int32Array;
  private ordered = 0;
  private stage = -1;
  private lastStage = 0;

  constructor(
    { starts, neighbours }: Graph,
    private readonly stages: Uint8Array,
  ) {
    const size = starts.length - 1;
    const perNode = (): Int32Array => new Int32Array(size);
    this.size = size;
    this.starts = starts;
    this.lists = neighbours.slice();
    this.listLengths = perNode().map((_, node) => starts[node + 1] - starts[node]);
    this.elementCounts = perNode();
    this.weights = perNode().fill(1);
    this.nextTwin = perNode().fill(-1);
    this.lastTwin = perNode().map((_, node) => node);
    this.degrees = this.listLengths.slice();
    this.queue = new Buckets(size, size);
    this.members = new Int32Array(4 * size);
    this.memberStarts = perNode();
    this.memberEnds = perNode();
    this.elementWeights = perNode();
    this.outside = perNode();
    this.marks = perNode();
    this.hashes = perNode();
    this.hashHeads = perNode().fill(-1);
    this.hashNext = perNode();
    this.order = perNode();
  }

  eliminateAll(mostEntries: number): Int32Array | undefined {
    // Very dense nodes would make every step slow, and belong last anyway.
    const dense = 16 + 10 * Math.sqrt(this.size);
    for (let node = this.size - 1, last = this.size; node >= 0; node--) {
      if (this.degrees[node] > dense) {
        this.weights[node] = 0;
        this.order[--last] = node;
      } else this.lastStage = Math.max(this.lastStage, this.stages[node]);
    }
    let entries = 0;
    for (let pivot = this.nextPivot(); pivot >= 0; pivot = this.nextPivot()) {
      const before = this.ordered;
      this.emit(pivot);
      this.formElement(pivot);
      this.measureOverlaps(pivot);
      this.pruneLists(pivot);
      this.mergeTwins(pivot);
      this.requeue(pivot);
      const clique = this.elementWeights[pivot];
      entries += (this.ordered - before) * clique;
      if (entries + (clique * (clique - 1)) / 2 > mostEntries) return undefined;
    }
    return this.order;
  }

  private nextPivot(): number {
    for (;;) {
      const pivot = this.queue.pop();
      if (pivot >= 0 || this.stage === this.lastStage) return pivot;
      this.stage++;
      for (let node = this.size - 1; node >= 0; node--) {
        if (this.stages[node] === this.stage && this.weights[node] > 0) this.queue.insert(node, this.degrees[node]);
      }
    }
  }

  private emit(node: number): void {
    for (let twin = node; twin >= 0; twin = this.nextTwin[twin]) this.order[this.ordered++] = twin;
    this.weights[node] = 0;
  }

  private formElement(pivot: number): void {
    if (this.membersUsed + this.size > this.members.length) {
      const larger = new Int32Array(2 * this.members.length);
      larger.set(this.members);
      this.members = larger;
    }
    this.stamp++;
    this.memberStarts[pivot] = this.membersUsed;
    for (let k = 0; k < this.listLengths[pivot]; k++) {
      const item = this.lists[this.starts[pivot] + k];
      if (k >= this.elementCounts[pivot]) this.addMember(item);
      else if (this.elementWeights[item] > 0) {
        for (let at = this.memberStarts[item]; at < this.memberEnds[item]; at++) this.addMember(this.members[at]);
        this.elementWeights[item] = 0;
      }
    }
    this.memberEnds[pivot] = this.membersUsed;
  }

  private addMember(node: number): void {
    if (this.weights[node] === 0 || this.marks[node] === this.stamp) return;
    this.marks[node] = this.stamp;
    this.members[this.membersUsed++] = node;
    this.queue.remove(node);
  }

  /** For each element that meets the new one, the weight of its members outside it. */
  private measureOverlaps(pivot: number): void {
    const { lists, marks, outside, stamp } = this;
    for (let at = this.memberStarts[pivot]; at < this.memberEnds[pivot]; at++) {
      const node = this.members[at];
      for (let k = this.starts[node], end = k + this.elementCounts[node]; k < end; k++) {
        const element = lists[k];
        if (marks[element] !== stamp) outside[element] = this.elementWeights[element];
        marks[element] = stamp;
        outside[element] -= this.weights[node];
      }
    }
  }

  private pruneLists(pivot: number): void {
    const { lists, outside, weights } = this;
    for (let at = this.memberStarts[pivot]; at < this.memberEnds[pivot]; at++) {
      const node = this.members[at];
      const start = this.starts[node];
      const firstNode = start + this.elementCounts[node];
      let kept = start;
      let degree = 0;
      let hash = 0;
      for (let k = start; k < firstNode; k++) {
        const element = lists[k];
        if (outside[element] > 0) {
          degree += outside[element];
          hash += element;
          lists[kept++] = element;
        } else this.elementWeights[element] = 0;
      }
      const elementsEnd = kept;
      for (let k = firstNode, end = start + this.listLengths[node]; k < end; k++) {
        const other = lists[k];
        if (weights[other] === 0 || this.marks[other] === this.stamp) continue;
        degree += weights[other];
        hash += other;
        lists[kept++] = other;
      }
      if (kept === start) {
        this.emit(node);
        continue;
      }
      // The list lost the pivot or an element that it absorbed, so there is room for the new element.
      lists[kept] = lists[elementsEnd];
      lists[elementsEnd] = pivot;
      this.elementCounts[node] = elementsEnd - start + 1;
      this.listLengths[node] = kept - start + 1;
      this.degrees[node] = Math.min(this.degrees[node], degree);
      this.hashes[node] = hash % this.size;
      this.hashNext[node] = this.hashHeads[this.hashes[node]];
      this.hashHeads[this.hashes[node]] = node;
    }
  }

  private mergeTwins(pivot: number): void {
    for (let at = this.memberStarts[pivot]; at < this.memberEnds[pivot]; at++) {
      const hash = this.hashes[this.members[at]];
      for (let node = this.hashHeads[hash]; node >= 0; node = this.hashNext[node]) {
        if (this.weights[node] > 0 && this.hashNext[node] >= 0) this.absorbTwinsOf(node);
      }
      this.hashHeads[hash] = -1;
    }
  }

  private absorbTwinsOf(node: number): void {
    const { lists, marks, starts } = this;
    const length = this.listLengths[node];
    const stamp = ++this.stamp;
    for (let k = 0; k < length; k++) marks[lists[starts[node] + k]] = stamp;
    for (let other = this.hashNext[node]; other >= 0; other = this.hashNext[other]) {
      let same =
        this.weights[other] > 0 && this.listLengths[other] === length && this.stages[other] === this.stages[node];
      for (let k = 0; same && k < length; k++) same = marks[lists[starts[other] + k]] === stamp;
      if (!same) continue;
      this.weights[node] += this.weights[other];
      this.weights[other] = 0;
      this.nextTwin[this.lastTwin[node]] = other;
      this.lastTwin[node] = this.lastTwin[other];
    }
  }

  private requeue(pivot: number): void {
    const { members, weights } = this;
    let kept = this.memberStarts[pivot];
    let total = 0;
    for (let at = kept; at < this.memberEnds[pivot]; at++) {
      total += weights[members[at]];
      if (weights[members[at]] > 0) members[kept++] = members[at];
    }
    this.memberEnds[pivot] = kept;
    this.membersUsed = kept;
    this.elementWeights[pivot] = total;
    for (let at = this.memberStarts[pivot]; at < kept; at++) {
      const node = members[at];
      this.degrees[node] = Math.min(this.degrees[node] + total, this.size - this.ordered) - weights[node];
      if (this.stages[node] === this.stage) this.queue.insert(node, this.degrees[node]);
    }
  }
}
