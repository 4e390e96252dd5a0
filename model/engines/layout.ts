/**
 * How the heap lies in memory, much as a compiled back end's would. It is one array of integers. A node is a record,
 * known by its address, and is followed by one record for each of its edges. The edges into a node, and the nodes that
 * store it as their dominator, are doubly linked lists threaded through these records. So adding or removing a member
 * takes constant time.
 *
 * Neither end of a list needs a test. At the front: a member's back link is the address of the cell that points to it,
 * whether that cell is in the member before or in the list's owner. At the back: the last member is followed by NONE,
 * and a write to a field of NONE lands in a spare record at the start of the array.
 */
import type { FlatGraph } from "../graph.js";
import { pooledCells } from "./cells.js";

// biome-ignore-start lint/suspicious/noConstEnum: compiled to literals, on which the speed of the search depends
/** The fields of a node's record, as offsets from its address. `Size` is the length of the record. */
export const enum Node {
  /** An index into the table of labels. */
  Label,
  Arity,
  State,
  Dominator,
  FirstEdgeIn,
  FirstDominated,
  NextDominated,
  /** The cell that points to this node in its dominator's list. */
  BackDominated,
  Size,
}

export const enum Edge {
  Target,
  Source,
  NextIn,
  /** The cell that points to this edge in its target's list. */
  BackIn,
  Size,
}

export const enum State {
  /** Known to be on no cycle, so counting references tells when it is garbage. */
  Acyclic,
  MayCycle,
  Erased,
}
// biome-ignore-end lint/suspicious/noConstEnum: as above

/** A graph's structure as the heap holds it, without dominators. Loading it is one copy. */
export class HeapImage {
  readonly cells: Int32Array;
  readonly labels: readonly string[];
  /** The address of each node of the graph. */
  readonly addresses: readonly number[];
  readonly root: number;
  readonly hasCycles: boolean;

  constructor(graph: FlatGraph) {
    const addresses: number[] = [];
    for (let n = 0; n < graph.size; n++) addresses.push((n + 1) * Node.Size + graph.firstEdge[n] * Edge.Size);
    const cells = pooledCells((graph.size + 1) * Node.Size + graph.edgeCount * Edge.Size);
    const cyclic = graph.cyclicNodes();
    for (let n = 0; n < graph.size; n++) {
      const address = addresses[n];
      cells[address + Node.Label] = n;
      cells[address + Node.Arity] = graph.arity(n);
      cells[address + Node.State] = cyclic.size > 0 && cyclic.has(n) ? State.MayCycle : State.Acyclic;
      for (let i = 0; i < graph.arity(n); i++) {
        cells[edgeOf(address, i) + Edge.Source] = address;
        linkEdge(cells, edgeOf(address, i), addresses[graph.arg(n, i)]);
      }
    }
    this.cells = cells;
    this.addresses = addresses;
    this.labels = graph.labels.slice(0, graph.size);
    this.root = addresses[graph.root];
    this.hasCycles = cyclic.size > 0;
  }
}

/** The address of an edge. With the node's arity as `index`, it is the address of the next node. */
export function edgeOf(node: number, index: number): number {
  return node + Node.Size + index * Edge.Size;
}

export function linkEdge(cells: Int32Array, edge: number, target: number): void {
  const head = target + Node.FirstEdgeIn;
  const first = cells[head];
  cells[edge + Edge.Target] = target;
  cells[edge + Edge.NextIn] = first;
  cells[edge + Edge.BackIn] = head;
  cells[first + Edge.BackIn] = edge + Edge.NextIn;
  cells[head] = edge;
}

export function unlinkEdge(cells: Int32Array, edge: number): void {
  const next = cells[edge + Edge.NextIn];
  const back = cells[edge + Edge.BackIn];
  cells[next + Edge.BackIn] = back;
  cells[back] = next;
}

export function linkDominated(cells: Int32Array, node: number, dominator: number): void {
  const head = dominator + Node.FirstDominated;
  const first = cells[head];
  cells[node + Node.Dominator] = dominator;
  cells[node + Node.NextDominated] = first;
  cells[node + Node.BackDominated] = head;
  cells[first + Node.BackDominated] = node + Node.NextDominated;
  cells[head] = node;
}

/** Takes a node out of its dominator's list. Its `Dominator` field is left as it is. */
export function unlinkDominated(cells: Int32Array, node: number): void {
  const next = cells[node + Node.NextDominated];
  const back = cells[node + Node.BackDominated];
  cells[next + Node.BackDominated] = back;
  cells[back] = next;
}
