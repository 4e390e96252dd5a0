/**
 * How the heap lies in memory, much as a compiled back end's would. It is one array of integers. A node is a record,
 * known by its address, and is followed by one record for each of its edges. Both inverse relations are doubly linked
 * lists threaded through these records, so adding or removing a member takes constant time.
 */
import { type FlatGraph, NONE } from "../graph.js";

// biome-ignore-start lint/suspicious/noConstEnum: compiled to literals, on which the speed of the search depends
export const enum Node {
  /** An index into the table of labels. */
  Label,
  Arity,
  State,
  Dominator,
  FirstEdgeIn,
  FirstDominated,
  NextDominated,
  PreviousDominated,
  Size,
}

export const enum Edge {
  Target,
  Source,
  NextIn,
  PreviousIn,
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
export class Image {
  readonly cells: Int32Array;
  readonly labels: readonly string[];
  readonly addresses: readonly number[];
  readonly root: number;

  constructor(graph: FlatGraph) {
    const addresses: number[] = [];
    for (let n = 0; n < graph.size; n++) addresses.push(n * Node.Size + graph.firstEdge[n] * Edge.Size);
    const cells = new Int32Array(graph.size * Node.Size + graph.edgeCount * Edge.Size).fill(NONE);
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
  }
}

export function edgeOf(node: number, index: number): number {
  return node + Node.Size + index * Edge.Size;
}

export function linkEdge(cells: Int32Array, edge: number, target: number): void {
  const first = cells[target + Node.FirstEdgeIn];
  cells[edge + Edge.Target] = target;
  cells[edge + Edge.NextIn] = first;
  cells[edge + Edge.PreviousIn] = NONE;
  if (first >= 0) cells[first + Edge.PreviousIn] = edge;
  cells[target + Node.FirstEdgeIn] = edge;
}

export function unlinkEdge(cells: Int32Array, edge: number): void {
  const next = cells[edge + Edge.NextIn];
  const previous = cells[edge + Edge.PreviousIn];
  if (next >= 0) cells[next + Edge.PreviousIn] = previous;
  cells[previous >= 0 ? previous + Edge.NextIn : cells[edge + Edge.Target] + Node.FirstEdgeIn] = next;
}

export function linkDominated(cells: Int32Array, node: number, dominator: number): void {
  const first = cells[dominator + Node.FirstDominated];
  cells[node + Node.Dominator] = dominator;
  cells[node + Node.NextDominated] = first;
  cells[node + Node.PreviousDominated] = NONE;
  if (first >= 0) cells[first + Node.PreviousDominated] = node;
  cells[dominator + Node.FirstDominated] = node;
}

/** Takes a node out of its dominator's list. It still names that dominator. */
export function unlinkDominated(cells: Int32Array, node: number): void {
  const next = cells[node + Node.NextDominated];
  const previous = cells[node + Node.PreviousDominated];
  if (next >= 0) cells[next + Node.PreviousDominated] = previous;
  cells[previous >= 0 ? previous + Node.NextDominated : cells[node + Node.Dominator] + Node.FirstDominated] = next;
}

export function grown(cells: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(length).fill(NONE);
  larger.set(cells);
  return larger;
}
