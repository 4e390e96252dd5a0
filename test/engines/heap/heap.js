// The cell heap. Cells lie in an arena that is reused from load to load, and are freed by reference counts onto a free
// list. Each knows its predecessors and the cells that store it as their dominator. A cell whose node has collapsed is
// an indirection, with one argument; no correct dominator is one.

export const INDIRECTION = Symbol("indirection");
const FREE = Symbol("free");

export const isFree = (cell) => cell.label === FREE;

/** The cell that stands for this one, past any indirections. */
export function follow(start) {
  let cell = start;
  let slow = start;
  for (let hops = 1; cell.label === INDIRECTION; hops++) {
    cell = cell.args[0];
    if (hops % 2 === 0) slow = slow.args[0];
    if (cell === slow) throw new Error(`the indirection in cell ${cell.address} leads to itself`);
  }
  if (isFree(cell)) throw new Error(`cell ${cell.address} is used after it was freed`);
  return cell;
}

export class Heap {
  arena = [];
  top = 0;
  freeList = [];

  /** `limit(name)` is the threshold of the engine's fault if it has that name, and otherwise Infinity. */
  constructor(fault, threshold) {
    this.has = (name) => name === fault;
    this.limit = (name) => (name === fault ? threshold : Number.POSITIVE_INFINITY);
  }

  reset() {
    if (this.freeList.length < this.limit("free-list-survives")) this.freeList = [];
    this.dirty = this.top >= this.limit("arena-not-cleared");
    this.top = 0;
    this.root = null;
    this.steps = 0;
    this.collections = 0;
    this.serials = 0;
    this.leaked = 0;
    this.calls = new Map();
  }

  cells() {
    return this.arena.slice(0, this.top).filter((cell) => !isFree(cell));
  }

  allocate(label) {
    const address = this.freeList.pop() ?? this.top++;
    this.arena[address] ??= { address };
    const cell = this.arena[address];
    const loading = this.root === null;
    cell.label = label;
    cell.args = [];
    cell.count = 0;
    cell.predecessors = new Map();
    cell.dom = null;
    if (!(loading && this.dirty && cell.dominated)) cell.dominated = new Set();
    cell.id = loading ? address : this.firstSerial + (this.serials++ % this.limit("serial-wraps"));
    cell.stamp = 0;
    cell.born = this.steps;
    cell.written = this.steps;
    return cell;
  }

  /** Puts a cell on the free list, once its edges are unlinked. */
  free(cell) {
    if (isFree(cell)) throw new Error(`cell ${cell.address} is freed twice`);
    this.setDominator(cell, null);
    for (const below of cell.dominated) if (below.dom === cell) below.dom = null;
    if (cell.label === INDIRECTION && this.has("indirections-leak")) this.leaked++;
    else this.freeList.push(cell.address);
    cell.label = FREE;
    cell.args = [];
    if (this.leaked >= this.limit("indirections-leak")) throw new Error("out of memory");
  }

  count(cell, change) {
    cell.count = (cell.count + change) % this.limit("count-wraps");
    if (cell.count < 0 && this.has("count-wraps")) cell.count += this.limit("count-wraps");
  }

  link(from, to) {
    this.count(to, 1);
    const edges = to.predecessors.get(from) ?? 0;
    if (edges > 0 || to.predecessors.size < this.limit("predecessors-dropped")) to.predecessors.set(from, edges + 1);
  }

  unlink(from, to) {
    this.count(to, -1);
    const edges = to.predecessors.get(from);
    if (edges > 1) to.predecessors.set(from, edges - 1);
    else to.predecessors.delete(from);
  }

  /** Replaces a cell's edges, and returns their old targets for `reclaim`. */
  setArguments(cell, args) {
    const old = cell.args;
    for (const arg of old) this.unlink(cell, arg);
    cell.args = args;
    for (const arg of args) this.link(cell, arg);
    return old;
  }

  setRoot(cell) {
    if (this.root) this.count(this.root, -1);
    this.root = cell;
    this.count(cell, 1);
  }

  setDominator(cell, dom) {
    cell.dom?.dominated.delete(cell);
    cell.dom = dom;
    if (dom && dom.dominated.size < this.limit("dominated-dropped")) dom.dominated.add(cell);
  }

  /** Gives a cell new contents in place, so that no edge into it need change. */
  overwrite(cell, label, args) {
    cell.label = label;
    cell.written = this.steps;
    this.reclaim(this.setArguments(cell, args));
  }

  /** Frees those of the cells that nothing refers to, and whatever that leaves without a reference. */
  reclaim(cells) {
    const pending = cells.map((cell) => [cell, 1]);
    while (pending.length > 0) {
      const [cell, depth] = pending.pop();
      if (cell.count !== 0 || isFree(cell)) continue;
      if (depth > this.limit("recursive-release")) throw new RangeError("stack overflow");
      for (const arg of this.setArguments(cell, [])) pending.push([arg, depth + 1]);
      this.free(cell);
    }
  }
}
