/** A priority queue of items 0 … size − 1 with small integer keys, as doubly linked lists. */
export class Buckets {
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private readonly keys: Int32Array;
  private lowest = 0;

  constructor(size: number, largestKey: number) {
    this.heads = new Int32Array(largestKey + 1).fill(-1);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size);
    this.keys = new Int32Array(size).fill(-1);
  }

  insert(item: number, key: number): void {
    const head = this.heads[key];
    this.next[item] = head;
    this.previous[item] = -1;
    if (head >= 0) this.previous[head] = item;
    this.heads[key] = item;
    this.keys[item] = key;
    if (key < this.lowest) this.lowest = key;
  }

  remove(item: number): void {
    if (this.keys[item] < 0) return;
    const next = this.next[item];
    const previous = this.previous[item];
    if (next >= 0) this.previous[next] = previous;
    if (previous >= 0) this.next[previous] = next;
    else this.heads[this.keys[item]] = next;
    this.keys[item] = -1;
  }

  /** Removes and returns an item with the least key, or −1 when there is none. */
  pop(): number {
    while (this.lowest < this.heads.length && this.heads[this.lowest] < 0) this.lowest++;
    if (this.lowest === this.heads.length) return -1;
    const item = this.heads[this.lowest];
    this.remove(item);
    return item;
  }
}
