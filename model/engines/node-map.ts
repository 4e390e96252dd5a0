import type { NodeId } from "../graph.js";
import * as graph from "../graph.js";
import { emptyCells, grown } from "./cells.js";

// V8 reads an imported name again at each use, but compiles a module's own constant into the code.
const { NONE } = graph;

/**
 * A map from nodes to nodes, or to other integers that are not negative. It is cleared in time proportional to its own
 * size, not to the heap's.
 */
export class NodeMap {
  size = 0;
  private order: Int32Array = emptyCells();
  private values: Int32Array = emptyCells();

  clear(): void {
    const { size, order, values } = this;
    for (let i = 0; i < size; i++) values[order[i]] = NONE;
    this.size = 0;
  }

  /** The keys are in the order in which they were first set. */
  keyAt(index: number): NodeId {
    return this.order[index];
  }

  keys(): NodeId[] {
    const keys: NodeId[] = [];
    for (let i = 0; i < this.size; i++) keys.push(this.order[i]);
    return keys;
  }

  has(key: NodeId): boolean {
    return this.values[key] >= 0;
  }

  /** NONE where the map is undefined. */
  get(key: NodeId): NodeId {
    return this.values[key] ?? NONE;
  }

  /** Gives a new value to the key at `index`. */
  setAt(index: number, value: NodeId): void {
    this.values[this.order[index]] = value;
  }

  set(key: NodeId, value: NodeId): void {
    if (key >= this.values.length) this.grow(2 * key);
    if (this.values[key] < 0) this.order[this.size++] = key;
    this.values[key] = value;
  }

  private grow(length: number): void {
    this.order = grown(this.order, length);
    this.values = grown(this.values, length);
  }
}
