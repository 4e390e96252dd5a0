import { NONE, type NodeId } from "../graph.js";
import { grown } from "./layout.js";

/** A map from nodes to nodes that is cleared in time proportional to its size, not to the heap's. */
export class NodeMap {
  size = 0;
  private readonly order: NodeId[] = [];
  private values: Int32Array = new Int32Array(0);

  clear(): void {
    for (let i = 0; i < this.size; i++) this.values[this.order[i]] = NONE;
    this.size = 0;
  }

  /** The keys are in the order in which they were first set. */
  keyAt(index: number): NodeId {
    return this.order[index];
  }

  keys(): NodeId[] {
    return this.order.slice(0, this.size);
  }

  has(key: NodeId): boolean {
    return this.get(key) >= 0;
  }

  /** NONE where the map is undefined. */
  get(key: NodeId): NodeId {
    return key < 0 || key >= this.values.length ? NONE : this.values[key];
  }

  set(key: NodeId, value: NodeId): void {
    if (key >= this.values.length) this.values = grown(this.values, 2 * key + 64);
    if (this.values[key] < 0) this.order[this.size++] = key;
    this.values[key] = value;
  }
}
