// An engine built as real runtimes are, for testing the checker. It is correct unless it is given one of HEAP_FAULTS.

import { bubble } from "./bubble.js";
import { collect, collectIfDue } from "./collector.js";
import { HEAP_FAULTS } from "./faults.js";
import { follow, Heap } from "./heap.js";
import { rewrite } from "./rewrite.js";

/** A new engine with the named fault, or with none. The threshold defaults to the fault's smallest. */
export function heapEngine(fault, threshold = HEAP_FAULTS[fault]?.thresholds[0]) {
  if (fault && !Object.hasOwn(HEAP_FAULTS, fault)) throw new Error(`the heap engine has no fault "${fault}"`);
  const heap = new Heap(fault, threshold);
  const ids = new Map();
  let loads = 0;
  let allocations = 0;
  let cursor = null;

  function load(graph) {
    heap.reset();
    loads++;
    if (!heap.has("load-stamp-wraps")) ids.clear();
    if (!heap.has("budget-survives")) allocations = 0;
    const inherited = allocations % heap.limit("budget-survives");
    const stamp = loads % heap.limit("load-stamp-wraps");
    for (const [index, node] of graph.nodes.entries()) {
      if (inherited > 0 && inherited + index === heap.limit("budget-survives")) collect(heap);
      if (ids.get(node.id)?.stamp !== stamp) ids.set(node.id, { stamp, cell: heap.allocate(node.label) });
    }
    if (heap.has("budget-survives")) allocations += graph.nodes.length;
    const cellOf = (id) => ids.get(id)?.cell ?? null;
    for (const node of graph.nodes) {
      heap.setArguments(cellOf(node.id), (node.args ?? []).map(cellOf));
      if (node.id !== graph.root) heap.setDominator(cellOf(node.id), cellOf(node.dom));
    }
    heap.firstSerial = heap.top;
    heap.setRoot(cellOf(graph.root));
    return snapshot(heap);
  }

  function allocate(label) {
    if (++allocations % heap.limit("unrooted-temporaries") === 0) collect(heap);
    return heap.allocate(label);
  }

  function locate(at) {
    const cacheable = at.length >= heap.limit("cursor-survives");
    if (cacheable && heap.steps === 0 && cursor?.position === at.join()) return follow(cursor.cell);
    let cell = follow(heap.root);
    for (const index of at.slice(0, heap.limit("path-buffer"))) {
      if (!cell.args[index]) throw new Error(`cell ${cell.address} has no argument ${index}`);
      cell = follow(cell.args[index]);
    }
    cursor = cacheable ? { position: at.join(), cell } : null;
    return cell;
  }

  function step(at, take) {
    const cell = locate(at);
    heap.steps++;
    take(cell);
    collectIfDue(heap);
    return snapshot(heap);
  }

  return {
    name: fault ? `heap (${fault}, ${threshold})` : "heap",
    features: ["cycles", "choice-rules"],
    load,
    rewrite: (at, rule) => step(at, (redex) => rewrite(heap, redex, rule, allocate)),
    bubble: (at) => step(at, (choice) => bubble(heap, choice, allocate)),
  };
}

/** The reachable cells as a graph, without indirections. */
function snapshot(heap) {
  const root = follow(heap.root);
  const reached = new Set([root]);
  const nodes = [];
  for (const cell of reached) {
    const args = cell.args.map(follow);
    for (const arg of args) reached.add(arg);
    const node = { id: cell.id, label: cell.label, args: args.map((arg) => arg.id) };
    if (cell.dom) node.dom = cell.dom.id;
    nodes.push(node);
  }
  return { root: root.id, nodes };
}
