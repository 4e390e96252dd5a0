// The tracing collector, which frees the cycles that reference counts cannot. It first takes indirections out of all
// edges, then marks and sweeps, and last moves the highest cell into a hole.

import { follow, INDIRECTION, isFree } from "./heap.js";

const PERIOD = 16;
const FAULTS_WITH_PERIOD = ["root-not-forwarded", "sweep-releases-twice", "move-forgets-dominated"];

export function collectIfDue(heap) {
  const fault = FAULTS_WITH_PERIOD.find(heap.has);
  if (heap.steps % (fault ? heap.limit(fault) : PERIOD) !== 0) return;
  collect(heap);
  moveHighest(heap);
}

export function collect(heap) {
  heap.collections++;
  const stamp = heap.collections % heap.limit("mark-stamp-wraps");
  if (heap.root) mark(heap, stamp);
  const dead = heap.cells().filter((cell) => cell.stamp !== stamp);
  for (const cell of dead) {
    const targets = heap.setArguments(cell, []);
    if (heap.has("sweep-releases-twice") && cell.label !== INDIRECTION) {
      for (const target of targets) heap.count(target, -1);
    }
  }
  for (const cell of dead) heap.free(cell);
}

function mark(heap, stamp) {
  const root = follow(heap.root);
  if (!heap.has("root-not-forwarded")) heap.setRoot(root);
  root.stamp = stamp;
  const stack = [root];
  while (stack.length > 0) {
    const cell = stack.pop();
    if (cell.args.some((arg) => arg.label === INDIRECTION)) heap.setArguments(cell, cell.args.map(follow));
    const unremembered = cell.written - cell.born > heap.limit("no-write-barrier");
    for (const arg of cell.args) {
      if (arg.stamp === stamp || (unremembered && arg.born >= cell.written)) continue;
      arg.stamp = stamp;
      if (stack.length < heap.limit("mark-stack-overflows")) stack.push(arg);
    }
  }
}

function moveHighest(heap) {
  const cell = heap.cells().at(-1);
  if (!cell || !(heap.freeList.at(-1) < cell.address)) return;
  const copy = heap.allocate(cell.label);
  Object.assign(copy, { stamp: cell.stamp, born: cell.born, written: cell.written });
  heap.setArguments(copy, heap.setArguments(cell, []));
  for (const from of [...cell.predecessors.keys()]) {
    if (isFree(from)) continue;
    const args = from.args.map((arg) => (arg === cell ? copy : arg));
    heap.setArguments(from, args);
  }
  if (heap.root === cell) heap.setRoot(copy);
  heap.setDominator(copy, cell.dom);
  if (!heap.has("move-forgets-dominated")) for (const below of [...cell.dominated]) heap.setDominator(below, copy);
  heap.free(cell);
}
