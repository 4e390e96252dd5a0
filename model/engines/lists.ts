/** The two small structures under the heap. Both keep their arrays from one graph to the next. */
import { NONE, type NodeId } from "../graph.js";

/** One doubly linked list for each node. Items are integers, and each is in at most one list. */
export class Lists {
  readonly first: number[] = [];
  readonly next: number[] = [];
  private readonly previous: number[] = [];

  empty(owner: NodeId): void {
    this.first[owner] = NONE;
  }

  /** Makes room for items below `count`, so that the arrays have no holes. */
  reserve(count: number): void {
    while (this.next.length < count) {
      this.next.push(NONE);
      this.previous.push(NONE);
    }
  }

  add(owner: NodeId, item: number): void {
    const first = this.first[owner];
    this.next[item] = first;
    this.previous[item] = NONE;
    if (first !== NONE) this.previous[first] = item;
    this.first[owner] = item;
  }

  remove(owner: NodeId, item: number): void {
    const next = this.next[item];
    const previous = this.previous[item];
    if (next !== NONE) this.previous[next] = previous;
    if (previous === NONE) this.first[owner] = next;
    else this.next[previous] = next;
  }
}

/** A map from nodes to nodes that is cleared in time proportional to its size, not to the heap's. */
export class NodeMap {
  size = 0;
  /** The first `size` entries are the keys, in the order they were first set. */
  readonly keys: NodeId[] = [];
  private readonly values: NodeId[] = [];
  private readonly slots: number[] = [];

  clear(): void {
    this.size = 0;
  }

  has(key: NodeId): boolean {
    if (key === NONE || key >= this.slots.length) return false;
    const slot = this.slots[key];
    return slot < this.size && this.keys[slot] === key;
  }

  /** NONE where the map is undefined. */
  get(key: NodeId): NodeId {
    return this.has(key) ? this.values[this.slots[key]] : NONE;
  }

  set(key: NodeId, value: NodeId): void {
    if (!this.has(key)) {
      while (this.slots.length <= key) this.slots.push(0);
      this.slots[key] = this.size;
      this.keys[this.size++] = key;
    }
    this.values[this.slots[key]] = value;
  }
}
